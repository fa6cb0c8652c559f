// A terrain and its samples in GPU memory: what the CUDA backend, the compactor and the viewer's
// rect maker all start from. Make and use these with their device current (gpu::DeviceScope).
#pragma once

#include "cuda/runtime/buffer.h"
#include "cuda/runtime/stream.h"
#include "host/compile/compiled_terrain.h"
#include "host/device/batch.h"

namespace craton {

/// A terrain's Program and resources on a device. Any number of streams can read one at once.
class DeviceTerrain {
 public:
  /// Returns once the copy is whole.
  explicit DeviceTerrain(TerrainPtr terrain);

  [[nodiscard]] const CompiledTerrain& host() const { return *terrain_; }
  /// Its pointers are device pointers.
  [[nodiscard]] ProgramView view() const {
    return {program_.data(), octaves_.data(), heightmap_samples_.data()};
  }

 private:
  TerrainPtr terrain_;
  gpu::DeviceBuffer<Program> program_;
  gpu::DeviceBuffer<Octave> octaves_;
  gpu::DeviceBuffer<float> heightmap_samples_;
};

/// Device memory for one batch at a time. It grows to the largest batch, then allocates no more.
class DeviceBatch {
 public:
  /// Makes room for that many rects like the batch's. Allocating waits for the whole device.
  void reserve(const Batch& batch, size_t rects);

  /// Enqueues the upload and the stages, at most four launches, and returns without waiting for
  /// them. The view's pointers are device pointers, which later work on `stream` can read until
  /// the next call. Always pass the same stream. After gpu::OutOfMemory, a smaller batch may fit.
  BatchView enqueue(const DeviceTerrain& terrain, const Batch& batch, const gpu::Stream& stream);

 private:
  gpu::PinnedBuffer<std::byte> staged_inputs_;
  gpu::Event inputs_uploaded_;
  gpu::DeviceBuffer<std::byte> inputs_;
  gpu::DeviceBuffer<GridLine> lines_;
  gpu::DeviceBuffer<std::byte> samples_;
};

}  // namespace craton
