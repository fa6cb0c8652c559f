// Lets threads that each have a small batch share launches, which are then large enough to fill a
// GPU.
#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>

#include "host/terrain/sampler.h"

namespace craton {

/// Once every member has asked for a batch, those of one shape are evaluated together. Thread-safe.
class LaunchGroup {
 public:
  LaunchGroup(Sampler sampler, int members) : sampler_(std::move(sampler)), members_(members) {}

  /// Waits for the other members, and fills `result`. If a launch fails, it throws in all of them.
  void sample(const Batch& batch, const SampleBuffers& result);
  /// Each member calls this once, when it has no more batches, or the others wait for ever.
  void leave();

 private:
  struct Request {
    const Batch* batch;
    SampleBuffers result;
  };

  void launch_if_all_wait();
  void launch();

  Sampler sampler_;
  std::mutex mutex_;
  std::condition_variable launched_;
  int members_;
  std::vector<Request> waiting_;
  size_t rounds_ = 0;
  std::exception_ptr failure_;
};

}  // namespace craton
