// A batch of samples: what to compute, and how to queue it on a Device.
#pragma once

#include <vector>

#include "cuda/terrain/batch.h"
#include "host/device/device.h"

namespace craton {

struct BoundingBall {
  Vec3<double> centre;
  double radius;
};

struct Batch {
  std::vector<GridRect> rects;
  int width = 0;  ///< Of each rect, in samples.
  int height = 0;
  ChannelSet channels;  ///< The batch also holds heights, and whatever these channels need.
  /// Empty, or as `BatchView::points`.
  std::vector<Vec3<double>> points;
  /// Where a kernel finds the points, balls that hold them all. Then the rects share one footprint.
  std::vector<BoundingBall> bounds;
  int32_t scatter = 0;  ///< As in BatchView.

  [[nodiscard]] BatchShape shape() const {
    return {static_cast<int32_t>(rects.size()), width, height};
  }
};

/// A batch of the given points, which lie on the bare plane or sphere. Point `i` is entry `i` of
/// each buffer.
Batch point_batch(std::vector<Vec3<double>> points, float footprint, ChannelSet channels);

/// Calls `visit(channel, array...)` for each array of those channels and of the heights, with that
/// array of each of the `sets` of SampleBuffers.
template <class Visit, class... Sets>
void each_buffer(ChannelSet held, const Visit& visit, Sets&... sets) {
  held.add(Channel::height);
  const auto visit_arrays = [&](Channel channel, auto&... buffers) {
    if (!held.has(channel)) return;
    if constexpr ((std::is_pointer_v<std::remove_cvref_t<decltype(buffers)>> && ...)) {
      visit(channel, buffers...);
    } else if constexpr ((requires { buffers.axis; } && ...)) {
      for (int axis = 0; axis < 3; ++axis) visit(channel, buffers[axis]...);
    }
  };
#define CRATON_ROW(name, ...) visit_arrays(Channel::name, sets.name...);
  CRATON_BUFFERS(CRATON_ROW)
#undef CRATON_ROW
}

/// Bytes of one allocation that holds the buffers of those channels and of the heights.
size_t sample_bytes(const BatchShape& shape, ChannelSet channels);
/// Divides such an allocation, on the host or on a device, into its buffers.
SampleBuffers carve_samples(std::byte* memory, const BatchShape& shape, ChannelSet channels);

struct DeviceProgram;

/// Ground that is read from tiles, which must be made before a batch is evaluated.
class GroundSource {
 public:
  virtual ~GroundSource() = default;

  /// Queues the work that fills `view.drained`. The view's lines and points are queued already.
  virtual void enqueue(Device& device, const DeviceProgram& program, const Batch& batch,
                       BatchView& view) const = 0;
  /// How many samples wide a grid may be, for the cache to hold a row of its tiles.
  [[nodiscard]] virtual int64_t widest_cached_band() const = 0;
};

/// A Program as one processor sees it.
struct DeviceProgram {
  ProgramView view;
  size_t octaves;
  AreaProjection area{};  ///< A copy of the Program's, which the host can read.
  const GroundSource* drainage = nullptr;
  ProgramView on_host{};  ///< Needed for drainage, and for samples to share any work.
  bool is_exact = false;  ///< Whether to ignore `domain.interpolate`.
};

/// Queues the batch's stages. The view holds device pointers. `device_points`, if not null, takes
/// the place of the batch's own points.
BatchView enqueue_samples(Device& device, const DeviceProgram& program, const Batch& batch,
                          const Vec3<double>* device_points = nullptr);

/// Evaluates batches on the calling thread, in memory that it keeps from one to the next.
class CpuEvaluator {
 public:
  explicit CpuEvaluator(InstructionSet instruction_set = InstructionSet::automatic);

  /// The buffers last until the next call.
  SampleBuffers evaluate(const DeviceProgram& program, const Batch& batch);
  /// The same with no drainage.
  SampleBuffers evaluate(const ProgramView& program, const Batch& batch);

 private:
  std::unique_ptr<Device> device_;
};

}  // namespace craton
