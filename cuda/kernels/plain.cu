// The kernels for a Program of plain layers: one thread a sample, and all stages in one launch.
#include "cuda/kernels/stage_kernels.cuh"
#include "cuda/terrain/plain.h"

namespace craton::gpu {
namespace {

/// Five thread blocks to a multiprocessor, which leaves a thread 96 registers.
#define CRATON_PLAIN_KERNEL __global__ void __launch_bounds__(stage_threads, 5)

CRATON_PLAIN_KERNEL plain_height_kernel(const __grid_constant__ SamplePlain<false> stage) {
  run_own_item(stage);
}

CRATON_PLAIN_KERNEL plain_surface_kernel(const __grid_constant__ SamplePlain<true> stage) {
  run_own_item(stage);
}

}  // namespace

ChannelSet launch_plain(const SampleTerrain& stage, const Stream& stream) {
  const LaunchShape samples = cover(stage.batch.shape.entries(), stage_threads);
  if (runs_stage(stage.channels, SampleStage::height)) {
    launch("plain_height", plain_height_kernel, samples, stream,
           SamplePlain<false>{stage.program, stage.batch});
    return channels_written_by(SampleStage::height);
  }
  SamplePlain<true> plain{stage.program, stage.batch};
  if (!stage.channels.has(Channel::vertices)) plain.batch.samples.vertices = nullptr;
  launch("plain_surface", plain_surface_kernel, samples, stream, plain);
  ChannelSet written;
  for (const SampleStage done :
       {SampleStage::surface, SampleStage::displacement, SampleStage::color}) {
    written.add(channels_written_by(done));
  }
  return written;
}

}  // namespace craton::gpu
