// One thread a voxel, cell or vertex. A scan gives every vertex and face its place in the output,
// in an order that no scheduling can change.
#include <thrust/scan.h>

#include "cuda/kernels/stage_kernels.cuh"
#include "cuda/mesh/nets/stages.h"
#include "cuda/runtime/thrust.cuh"
#include "cuda/volume/stages.h"

namespace craton::gpu {

CRATON_VOLUME_STAGES(CRATON_GRID_KERNEL)

void launch_stage(const NumberCells& stage, const Stream& stream, Scratch& scratch) {
  stream.zero(stage.starts + stage.cells, 1);
  run_thrust("number cells", stream, scratch, [&](const auto& policy) {
    thrust::exclusive_scan(policy, stage.starts, stage.starts + stage.cells + 1, stage.starts);
  });
}

}  // namespace craton::gpu
