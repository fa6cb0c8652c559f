// One thread a sample.
#include "cuda/kernels/stage_kernels.cuh"
#include "cuda/terrain/area_stages.h"

namespace craton::gpu {

CRATON_AREA_STAGES(CRATON_GRID_KERNEL)

}  // namespace craton::gpu
