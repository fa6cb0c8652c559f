// The CPU's counterpart of cuda/kernels/area.cu, compiled once for each instruction set.
#include "cuda/terrain/area_stages.h"
#include "host/device/cpu/loops.h"

namespace craton::CRATON_INSTRUCTION_SET {

CRATON_AREA_STAGES(CRATON_GRID_LOOP)

}  // namespace craton::CRATON_INSTRUCTION_SET
