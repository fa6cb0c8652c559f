#include "host/device/batch.h"

#include <utility>

namespace craton {

Batch point_batch(std::vector<Vec3<double>> points, float footprint, Outputs outputs) {
  // In short rows, of which a register takes several at once.
  const int width = points.size() < 128 ? quad_size : 32;
  const auto rows = static_cast<int>((points.size() + width - 1) / width);
  Batch batch{{GridRect{.footprint = footprint}}, width, rows, outputs};
  batch.points = std::move(points);
  if (!batch.points.empty()) {
    const Vec3<double> padding = batch.points.back();
    batch.points.resize(batch.shape().entries(), padding);
  }
  return batch;
}

size_t sample_bytes(const BatchShape& shape, const Outputs& outputs) {
  size_t bytes = 0;
  SampleBuffers unused;
  each_buffer(
      outputs, [&]<class T>(T* /*buffer*/) { bytes += shape.entries() * sizeof(T); }, unused);
  return bytes;
}

SampleBuffers carve_samples(std::byte* block, const BatchShape& shape, const Outputs& outputs) {
  const auto take = [&]<class T>(T*& buffer) {
    buffer = reinterpret_cast<T*>(block);
    block += shape.entries() * sizeof(T);
  };
  SampleBuffers buffers;
  each_buffer(outputs, take, buffers);
  return buffers;
}

}  // namespace craton
