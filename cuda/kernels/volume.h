// A volume's steps on a GPU.
#pragma once

#include "cuda/runtime/scratch.h"
#include "cuda/runtime/stream.h"
#include "cuda/volume/batch.h"
#include "cuda/volume/program.h"

namespace craton::gpu {

/// Enqueues the step, and does not wait. All pointers are device pointers, and the batch has fewer
/// than 2^32 entries.
void enqueue_volume_step(VolumeStep step, const VolumeView& volume, const VoxelBatch& batch,
                         const Stream& stream, Scratch& scratch);

}  // namespace craton::gpu
