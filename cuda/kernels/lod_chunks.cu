// The kernels that make chunks for drawing: one thread block a chunk.
#include "cuda/kernels/stage_kernels.cuh"
#include "cuda/mesh/lod/stages.h"

namespace craton::gpu {

CRATON_CHUNK_STAGES(CRATON_TEAM_KERNEL)

}  // namespace craton::gpu
