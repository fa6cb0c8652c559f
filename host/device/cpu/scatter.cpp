// The CPU's counterpart of cuda/kernels/scatter.cu, compiled once for each instruction set.
#include "cuda/scatter/placement.h"
#include "host/device/cpu/loops.h"

namespace craton::CRATON_INSTRUCTION_SET {

CRATON_SCATTER_STAGES(CRATON_GRID_LOOP)

}  // namespace craton::CRATON_INSTRUCTION_SET
