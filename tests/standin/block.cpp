#include "tests/standin/block.h"

#include <algorithm>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "tests/standin/fiber.h"
#include "tests/standin/state.h"

namespace craton::standin {
namespace {

enum class Doing { running, waiting_for_warp, waiting_for_block, returned };

struct Thread {
  Doing doing = Doing::running;
  Fiber* fiber = nullptr;  ///< Only from its start to its return, so most kernels need just one.
  unsigned mask = 0;
  uint64_t offered = 0;
  WarpMeeting meeting;
};

struct Block {
  const std::function<void()>* kernel = nullptr;
  std::vector<Thread> threads;
  Thread* current = nullptr;
  BlockVote vote;
  std::vector<std::unique_ptr<Fiber>> fibers;
  std::vector<Fiber*> idle_fibers;
};

Block running_block;

void serve_threads(Fiber& fiber) {
  for (;;) {
    (*running_block.kernel)();
    running_block.current->doing = Doing::returned;
    fiber.pause();
  }
}

Fiber* take_fiber() {
  Block& block = running_block;
  if (block.idle_fibers.empty()) {
    return block.fibers.emplace_back(std::make_unique<Fiber>(serve_threads)).get();
  }
  Fiber* fiber = block.idle_fibers.back();
  block.idle_fibers.pop_back();
  return fiber;
}

void run_until_it_waits(Thread& thread) {
  Block& block = running_block;
  const auto index = static_cast<unsigned>(&thread - block.threads.data());
  threadIdx = {index % blockDim.x, index / blockDim.x % blockDim.y,
               index / blockDim.x / blockDim.y};
  block.current = &thread;
  if (thread.fiber == nullptr) thread.fiber = take_fiber();
  thread.fiber->resume();
  if (thread.doing == Doing::returned) {
    block.idle_fibers.push_back(std::exchange(thread.fiber, nullptr));
  }
}

/// Lets the lanes in `mask` go on, if they have all come.
bool release_lanes(std::span<Thread> warp, unsigned mask) {
  WarpMeeting meeting;
  for (size_t lane = 0; lane < warp.size(); ++lane) {
    const Thread& thread = warp[lane];
    if ((mask >> lane & 1) == 0 || thread.doing == Doing::returned) continue;
    if (thread.doing != Doing::waiting_for_warp || thread.mask != mask) return false;
    meeting.present |= 1U << lane;
    meeting.values[lane] = thread.offered;
  }
  for (size_t lane = 0; lane < warp.size(); ++lane) {
    if ((meeting.present >> lane & 1) == 0) continue;
    warp[lane].meeting = meeting;
    warp[lane].doing = Doing::running;
  }
  return true;
}

void run_warp(std::span<Thread> warp, bool reverse) {
  for (bool released = true; released;) {
    for (size_t turn = 0; turn < warp.size(); ++turn) {
      Thread& thread = warp[reverse ? warp.size() - 1 - turn : turn];
      if (thread.doing == Doing::running) run_until_it_waits(thread);
    }
    released = false;
    for (const Thread& thread : warp) {
      if (thread.doing == Doing::waiting_for_warp) released |= release_lanes(warp, thread.mask);
    }
  }
  if (std::ranges::count(warp, Doing::waiting_for_warp, &Thread::doing) > 0) {
    report_misuse("deadlock: a lane waits for another in its mask that will never come");
  }
}

void wait_as(Doing doing, uint64_t offered) {
  Thread& thread = *running_block.current;
  thread.doing = doing;
  thread.offered = offered;
  thread.fiber->pause();
}

}  // namespace

void run_block(const std::function<void()>& kernel, bool reverse) {
  Block& block = running_block;
  block.kernel = &kernel;
  const size_t count = size_t{blockDim.x} * blockDim.y * blockDim.z;
  block.threads.resize(count);
  for (Thread& thread : block.threads) thread.doing = Doing::running;

  const size_t warps = (count + warpSize - 1) / warpSize;
  do {
    for (size_t turn = 0; turn < warps; ++turn) {
      const size_t first = (reverse ? warps - 1 - turn : turn) * warpSize;
      run_warp({&block.threads[first], std::min<size_t>(warpSize, count - first)}, reverse);
    }
    block.vote = {};
    for (Thread& thread : block.threads) {
      if (thread.doing != Doing::waiting_for_block) continue;
      thread.doing = Doing::running;
      block.vote.in_favor += static_cast<int>(thread.offered);
      ++block.vote.voters;
    }
  } while (block.vote.voters > 0);
}

BlockVote meet_block(bool vote) {
  wait_as(Doing::waiting_for_block, vote ? 1 : 0);
  return running_block.vote;
}

const WarpMeeting& meet_warp(unsigned mask, uint64_t value) {
  if ((mask >> current_lane() & 1) == 0) report_misuse("a lane is missing from its own mask");
  running_block.current->mask = mask;
  wait_as(Doing::waiting_for_warp, value);
  return running_block.current->meeting;
}

int current_lane() {
  return static_cast<int>(running_block.current - running_block.threads.data()) % warpSize;
}

}  // namespace craton::standin
