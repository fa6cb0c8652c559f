// Small kernels, some with a planted bug, that show what the stand-in does and what it catches.
#pragma once

#include <vector>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/scratch.h"
#include "cuda/runtime/stream.h"

namespace craton::specimen {

/// Each thread writes one word of output.
enum class Kernel {
  index,   ///< Its index in the grid.
  mirror,  ///< The index of the opposite thread, passed through shared memory.
  mirror_with_no_barrier,
  warp_sum,             ///< The sum of its warp's thread indices.
  warp_prefix_sum,      ///< The sum of the lane numbers up to its own.
  half_warp_ballot,     ///< Which lanes of its half of the warp are multiples of 3.
  count_after_returns,  ///< How many threads reach a barrier that the odd ones skip.
  ticket,               ///< Its turn at an atomic counter.
  divergent_shuffle,    ///< Half of a warp shuffles with the whole, while half waits at a barrier.
};

struct Shape {
  unsigned blocks = 1;
  unsigned threads = 64;
};

void enqueue(Kernel kernel, const Shape& shape, const gpu::Stream& stream, unsigned* output);

void enqueue_exclusive_scan(const gpu::Stream& stream, gpu::Scratch& scratch, unsigned* values,
                            size_t count);

std::vector<unsigned> read(const gpu::Stream& stream, const gpu::DeviceBuffer<unsigned>& buffer);

/// Launches into a buffer of the right size, and reads it back.
std::vector<unsigned> run(Kernel kernel, const Shape& shape = {});

}  // namespace craton::specimen
