// The CPU's counterpart of cuda/kernels/drainage.cu, compiled once for each instruction set.
#include "cuda/drainage/query.h"
#include "host/device/cpu/loops.h"

namespace craton::CRATON_INSTRUCTION_SET {

CRATON_DRAINAGE_STAGES(CRATON_GRID_LOOP)

}  // namespace craton::CRATON_INSTRUCTION_SET
