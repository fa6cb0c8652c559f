// The kernels that make tiles of the river network, one thread a node, and that read them.
#include "cuda/drainage/query.h"
#include "cuda/kernels/stage_kernels.cuh"

namespace craton::gpu {

CRATON_DRAINAGE_STAGES(CRATON_GRID_KERNEL)

}  // namespace craton::gpu
