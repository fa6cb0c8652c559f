// Runs the threads of one block, and lets them meet.
#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include <vector_types.h>

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.
inline uint3 threadIdx;
inline uint3 blockIdx;
inline dim3 blockDim;
inline dim3 gridDim;
inline constexpr int warpSize = 32;
// NOLINTEND(readability-identifier-naming)

namespace craton::standin {

/// Calls `kernel` as each of `blockDim` threads. A thread runs until it waits, and a warp until all
/// of it waits, so threads drift as far apart as their barriers let them.
void run_block(const std::function<void()>& kernel, bool reverse);

struct BlockVote {
  int in_favor = 0;
  int voters = 0;
};

/// Waits for every thread of the block that has not returned.
BlockVote meet_block(bool vote);

struct WarpMeeting {
  unsigned present = 0;  ///< A bit for each lane that came.
  std::array<uint64_t, warpSize> values{};
};

/// Waits for every lane in `mask` that has not returned. The result lasts until this lane's next.
const WarpMeeting& meet_warp(unsigned mask, uint64_t value);

int current_lane();

}  // namespace craton::standin
