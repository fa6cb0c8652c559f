// One thread for each point of each patch.
#include "cuda/kernels/stage_kernels.cuh"
#include "cuda/scatter/placement.h"

namespace craton::gpu {

CRATON_SCATTER_STAGES(CRATON_GRID_KERNEL)

}  // namespace craton::gpu
