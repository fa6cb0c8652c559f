// Starts any stage of cuda/terrain/stage_table.h on a GPU.
#pragma once

#include "cuda/runtime/scratch.h"
#include "cuda/runtime/stream.h"
#include "cuda/terrain/channels.h"

namespace craton::gpu {

// Each queues its kernels and returns without waiting. The stage's pointers are device pointers.
#define CRATON_ROW(Stage, name) \
  void launch_stage(const Stage& stage, const Stream& stream, Scratch& scratch);
CRATON_STAGES(CRATON_ROW)
#undef CRATON_ROW

/// Does in one launch what it can of a stage whose Program is plain. Returns the channels of the
/// per-sample stages that it stood in for.
ChannelSet launch_plain(const SampleTerrain& stage, const Stream& stream);

}  // namespace craton::gpu
