// The terrain's stages on a GPU.
#pragma once

#include "cuda/runtime/stream.h"
#include "cuda/terrain/batch.h"
#include "cuda/terrain/program.h"

namespace craton::gpu {

/// Enqueues one launch for each stage that the batch's buffers call for, whatever its size.
/// All pointers are device pointers, and the batch has fewer than 2^32 entries.
void enqueue_stages(const ProgramView& program, const BatchView& batch, const Stream& stream);

}  // namespace craton::gpu
