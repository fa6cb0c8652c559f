// Streams batches of a terrain's samples into host memory, from the CPU or a GPU.
#pragma once

#include "host/device/device_pool.h"
#include "host/terrain/device_terrain.h"

namespace craton {

/// Not thread-safe.
class Sampler {
 public:
  /// May be called on several threads at once, and more than once for an index.
  using Describe = std::function<Batch(size_t index)>;
  /// Called in order and never twice at once, on any thread. The buffers last until it returns.
  /// They hold the heights and the batch's own channels, but not what those were made from.
  using Consume = std::function<void(size_t index, const Batch&, const SampleBuffers&)>;

  /// Evaluates a batch somewhere else, into the given buffers.
  using Delegate = std::function<void(const Batch&, const SampleBuffers&)>;

  /// Throws Error if the backend asked for is not there.
  Sampler(const BackendOptions& options, TerrainPtr terrain);
  /// Reads a terrain that is on the processor already. With a delegate, it launches nothing itself.
  Sampler(const BackendOptions& resolved, std::shared_ptr<const DeviceTerrain> terrain,
          Delegate delegate = nullptr);

  [[nodiscard]] const BackendOptions& options() const { return options_; }
  [[nodiscard]] const std::shared_ptr<const DeviceTerrain>& terrain() const { return terrain_; }
  [[nodiscard]] bool delegates() const { return delegate_ != nullptr; }
  /// For other work on the same processor, between streams, which then allocates nothing new.
  [[nodiscard]] DevicePool& devices() { return devices_; }

  /// Evaluates batches 0 to `count - 1`, working ahead while `consume` runs. An exception from
  /// either callback ends the stream and is rethrown.
  void stream(size_t count, const Describe& describe, const Consume& consume);

  /// About how many samples a batch should hold to run at full speed.
  [[nodiscard]] size_t batch_samples() const;
  /// The fewest rows that a rect should have, for its samples to share enough of their work.
  [[nodiscard]] int64_t least_rows(int64_t width) const;

 private:
  struct Slot {
    Batch batch;
    SampleBuffers samples;
    std::vector<std::byte> joined;  ///< Holds the samples of a batch that was not one launch.

    /// Points `samples` into `joined`.
    void make_room();
  };

  [[nodiscard]] bool overflows_tile_cache(int64_t width) const;
  void enqueue(Device& device, Slot& slot) const;
  /// In as many launches as it takes. The samples go to `joined`, from entry `first` on.
  void sample_in_pieces(Device& device, const Batch& batch, const SampleBuffers& joined,
                        size_t first, size_t joined_pitch) const;

  BackendOptions options_;
  std::shared_ptr<const DeviceTerrain> terrain_;
  Delegate delegate_;
  DevicePool devices_;
  std::vector<Slot> slots_;
};

}  // namespace craton
