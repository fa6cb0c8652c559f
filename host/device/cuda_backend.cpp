// Two batches are in flight, each on its own stream: while the host consumes one from pinned
// memory, the GPU computes and reads back the next.
#include "host/device/cuda_backend.h"

#include <algorithm>
#include <array>
#include <utility>

#include "cuda/kernels/probe.h"
#include "cuda/runtime/device.h"
#include "host/base/error.h"
#include "host/device/device_batch.h"
#include "host/device/launch_limit.h"

namespace craton {
namespace {

/// The longest run of at most `limit` entries from `first` on that is itself a batch: whole rects,
/// or rows of one rect, or quads of one row. `first` is where the piece before it ended.
Batch piece_of(const Batch& whole, size_t first, size_t limit) {
  const BatchShape shape = whole.shape();
  const auto pitch = static_cast<size_t>(shape.pitch());
  const size_t chunk_entries = pitch * shape.height;
  const size_t rect = first / chunk_entries;
  const size_t row = first % chunk_entries / pitch;
  const size_t column = first % pitch;

  Batch piece{{whole.rects[rect]}, whole.width, whole.height, whole.outputs};
  piece.rects[0].first_row += static_cast<int64_t>(row);
  piece.rects[0].first_column += static_cast<int64_t>(column);
  if (column > 0 || limit < pitch) {
    piece.height = 1;
    piece.width = static_cast<int>(std::min(limit / quad_size * quad_size, whole.width - column));
  } else if (row > 0 || limit < chunk_entries) {
    piece.height = static_cast<int>(std::min(limit / pitch, whole.height - row));
  } else {
    const GridRect* start = &whole.rects[rect];
    piece.rects.assign(start, start + std::min(limit / chunk_entries, shape.rects - rect));
  }
  if (!whole.points.empty()) {
    const Vec3<double>* start = &whole.points[first];
    piece.points.assign(start, start + piece.shape().entries());
  }
  return piece;
}

class CudaBackend final : public Backend {
 public:
  /// `device` must be current.
  CudaBackend(int device, TerrainPtr terrain)
      : device_(device),
        terrain_(std::move(terrain)),
        piece_limit_(safe_launch_samples(terrain_.host())) {}

  void stream(size_t count, const Describe& describe, const Consume& consume) override {
    const gpu::DeviceScope scope(device_);
    if (count > 0) start(slots_[0], describe(0));
    for (size_t index = 0; index < count; ++index) {
      if (index + 1 < count) start(slots_[(index + 1) % 2], describe(index + 1));
      const Slot& slot = slots_[index % 2];
      slot.arrived.synchronize();
      consume(index, slot.batch, slot.samples);
    }
  }

  [[nodiscard]] size_t batch_samples() const override {
    // A quad for every thread that the largest cards hold at once.
    return std::min(piece_limit_, size_t{1} << 20);
  }

 private:
  struct Slot {
    Batch batch;
    SampleBuffers samples;
    DeviceBatch on_device;
    gpu::PinnedBuffer<std::byte> on_host;
    gpu::Event arrived;
    gpu::Stream stream;  // Last, so that it drains before the memory above is freed.
  };

  void start(Slot& slot, Batch batch) {
    slot.batch = std::move(batch);
    const BatchShape shape = slot.batch.shape();
    slot.on_host.reserve(sample_bytes(shape, slot.batch.outputs));
    slot.samples = carve_samples(slot.on_host.data(), shape, slot.batch.outputs);
    for (size_t done = 0; done < shape.entries();) done += start_piece(slot, done);
    slot.arrived.record(slot.stream);
  }

  /// Enqueues the batch from entry `first` on, or as much as fits. Returns how many entries.
  size_t start_piece(Slot& slot, size_t first) {
    const size_t entries = slot.batch.shape().entries();
    try {
      const BatchView view =
          first == 0 && entries <= piece_limit_
              ? slot.on_device.enqueue(terrain_, slot.batch, slot.stream)
              : slot.on_device.enqueue(terrain_, piece_of(slot.batch, first, piece_limit_),
                                       slot.stream);
      const auto read_back = [&](auto* host, const auto* device) {
        slot.stream.download(host + first, device, view.shape.entries());
      };
      each_buffer(slot.batch.outputs, read_back, slot.samples, view.samples);
      return view.shape.entries();
    } catch (const gpu::OutOfMemory&) {
      constexpr size_t smallest_piece = 64;
      if (piece_limit_ <= smallest_piece) throw;
      piece_limit_ = std::max(std::min(piece_limit_, entries) / 2, smallest_piece);
      release_device_memory();
      return 0;
    }
  }

  /// Both slots start afresh, or the one that grew first could starve the other.
  void release_device_memory() {
    for (Slot& slot : slots_) {
      slot.stream.synchronize();
      slot.on_device = {};
    }
  }

  int device_;
  DeviceTerrain terrain_;
  size_t piece_limit_;  ///< Entries that the device takes at once.
  std::array<Slot, 2> slots_;
};

}  // namespace

std::string why_cuda_is_unavailable(int device) {
  const gpu::DeviceList list = gpu::find_devices();
  if (list.devices.empty()) return list.why_empty;
  if (device < 0 || std::cmp_greater_equal(device, list.devices.size())) {
    return fmt::format("there is no GPU {}; this machine's are numbered from 0 to {}", device,
                       list.devices.size() - 1);
  }
  try {
    const gpu::DeviceScope scope(device);
    gpu::probe_kernels();
  } catch (const Error& error) {
    return error.what();
  }
  return {};
}

std::string cuda_device_name(int device) {
  return gpu::find_devices().devices.at(device).name;
}

std::unique_ptr<Backend> make_cuda_backend(const BackendOptions& resolved, TerrainPtr terrain) {
  const gpu::DeviceScope scope(resolved.device);
  return std::make_unique<CudaBackend>(resolved.device, std::move(terrain));
}

}  // namespace craton
