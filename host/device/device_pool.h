// The one batch loop. It keeps a processor busy with several batches at once, delivers them in
// order, and retries with smaller ones when a GPU runs out of memory.
#pragma once

#include <vector>

#include "host/device/device.h"

namespace craton {

/// A run of consecutive items, and the Device that works on them.
struct BatchSlot {
  Device& device;
  size_t slot;  ///< Below `DevicePool::size()`, and used by no other batch that is under way.
  size_t first;
  size_t count;
};

struct BatchLoop {
  using Step = std::function<void(const BatchSlot&)>;

  size_t items = 0;
  /// The most items for a batch that starts at `first`. It may depend on `launch_samples()`.
  std::function<size_t(size_t first)> size = [](size_t) { return size_t{1}; };
  /// Queues the batch's work. Called on several threads at once, and again after a retry.
  Step enqueue;
  /// Optional. Queues copies whose sizes are known only when `enqueue`'s work is done.
  Step read_back;
  /// Gets each item once, in order, when its downloads have arrived. Never called twice at once.
  Step consume;
};

/// The Devices of one processor: a few for each CPU thread, or two streams of a GPU. Not
/// thread-safe.
class DevicePool {
 public:
  /// `octaves` is how many octaves of noise a sample costs.
  DevicePool(const BackendOptions& resolved, size_t octaves);

  [[nodiscard]] size_t size() const { return devices_.size(); }
  [[nodiscard]] bool is_gpu() const { return options_.kind == BackendKind::cuda; }
  /// The most samples that one launch may hold, given a display's watchdog and the GPU's memory.
  [[nodiscard]] size_t launch_samples() const { return launch_samples_; }

  /// The GPU's, or 0 on a CPU.
  [[nodiscard]] int multiprocessors();

  /// An exception from any step, such as a cancellation, ends the loop and is rethrown.
  void run_batches(const BatchLoop& loop);

 private:
  /// Counts `consumed` up to the number of items. Returns false if a retry is needed.
  bool try_batches(const BatchLoop& loop, size_t& consumed);

  BackendOptions options_;
  size_t launch_samples_;
  int multiprocessors_ = 0;
  std::vector<std::unique_ptr<Device>> devices_;  ///< Each is made when it is first needed.
};

/// The most samples that a GPU computes before a display's watchdog could end the launch.
size_t watchdog_samples(size_t octaves);

}  // namespace craton
