#include "host/device/device_pool.h"

#include <algorithm>
#include <limits>

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/device.h"
#include "host/base/parallel.h"

namespace craton {
namespace {

constexpr size_t fewest_launch_samples = 64;

size_t slots_for(const BackendOptions& resolved) {
  // While the host consumes one stream's batch, the GPU computes the other's.
  if (resolved.kind == BackendKind::cuda) return 2;
  return resolved.threads == 1 ? 1 : 3 * static_cast<size_t>(resolved.threads);
}

}  // namespace

// At 1,000 instructions an octave, which only Voronoi nears, a GPU that runs 10^12 instructions a
// second takes a quarter of a second for this many samples. A watchdog waits for two seconds.
size_t watchdog_samples(size_t octaves) {
  constexpr size_t octaves_per_launch = size_t{1} << 28;
  constexpr size_t fewest_octaves = 16;  // The cost of the rest of a sample's work.
  return octaves_per_launch / std::max(octaves, fewest_octaves);
}

DevicePool::DevicePool(const BackendOptions& resolved, size_t octaves)
    : options_(resolved),
      launch_samples_(is_gpu() ? watchdog_samples(octaves) : std::numeric_limits<size_t>::max()),
      devices_(slots_for(resolved)) {}

int DevicePool::multiprocessors() {
  if (is_gpu() && multiprocessors_ == 0) {
    multiprocessors_ = gpu::find_devices().devices.at(options_.device).multiprocessors;
  }
  return multiprocessors_;
}

void DevicePool::run_batches(const BatchLoop& loop) {
  for (size_t consumed = 0; !try_batches(loop, consumed);) {
    // All start afresh, or the one that grew first could starve the other.
    for (const std::unique_ptr<Device>& device : devices_) {
      if (device) device->release();
    }
    if (launch_samples_ <= fewest_launch_samples) devices_.resize(1);
    launch_samples_ = std::max(launch_samples_ / 2, fewest_launch_samples);
  }
}

bool DevicePool::try_batches(const BatchLoop& loop, size_t& consumed) {
  const auto size_at = [&](size_t first) { return std::min(loop.size(first), loop.items - first); };
  size_t batches = 0;
  for (size_t first = consumed; first < loop.items; first += size_at(first)) ++batches;

  struct UnderWay {
    size_t first;
    size_t count;
    Device::Mark end;
  };
  std::vector<UnderWay> under_way(size());
  const auto slot_of = [&](size_t index) {
    const size_t slot = index % size();
    return BatchSlot{*devices_[slot], slot, under_way[slot].first, under_way[slot].count};
  };

  size_t next = consumed;
  bool is_consuming = false;
  const auto start = [&](size_t index) {
    const size_t slot = index % size();
    if (!devices_[slot]) devices_[slot] = make_device(options_);
    under_way[slot] = {next, size_at(next), 0};
    next += under_way[slot].count;
  };
  const auto enqueue = [&](size_t index) {
    const BatchSlot batch = slot_of(index);
    batch.device.begin_batch();
    loop.enqueue(batch);
    under_way[batch.slot].end = batch.device.mark();
  };
  const auto finish = [&](size_t index) {
    const BatchSlot batch = slot_of(index);
    if (loop.read_back) {
      loop.read_back(batch);
      under_way[batch.slot].end = batch.device.mark();
    }
    batch.device.wait(under_way[batch.slot].end);
    is_consuming = true;
    loop.consume(batch);
    is_consuming = false;
    consumed += batch.count;
  };

  if (!is_gpu()) {
    run_pipeline(options_.threads, batches, size(), start, enqueue, finish);
    return true;
  }
  try {
    // Queuing returns at once, so one thread can keep every stream busy.
    const size_t ahead = size() - 1;
    for (size_t index = 0; index < batches + ahead; ++index) {
      if (index < batches) {
        start(index);
        enqueue(index);
      }
      if (index >= ahead) finish(index - ahead);
    }
  } catch (const gpu::OutOfMemory&) {
    if (is_consuming || size() == 1) throw;
    return false;
  }
  return true;
}

}  // namespace craton
