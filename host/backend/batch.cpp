#include "host/backend/batch.h"

#include <algorithm>
#include <utility>

namespace craton {

Batch point_batch(std::vector<Vec3<double>> points, float footprint, Outputs outputs) {
  // In short rows, of which a register takes several at once.
  const int width = points.size() < 128 ? quad_size : 32;
  const auto rows = static_cast<int>((points.size() + width - 1) / width);
  Batch batch{{Chunk{.footprint = footprint}}, width, rows, outputs};
  batch.points = std::move(points);
  if (!batch.points.empty()) {
    const Vec3<double> padding = batch.points.back();
    batch.points.resize(batch.shape().entries(), padding);
  }
  return batch;
}

size_t safe_launch_samples(size_t octaves) {
  // At 1,000 instructions an octave, which only Voronoi nears, a GPU that manages 10^12 of them a
  // second takes a quarter of a second. A display's watchdog waits for two.
  constexpr size_t octaves_per_launch = size_t{1} << 28;
  constexpr size_t fewest_octaves = 16;  // What the rest of a sample's work is worth.
  return octaves_per_launch / std::max(octaves, fewest_octaves);
}

size_t sample_bytes(const BatchShape& shape, const Outputs& outputs) {
  return shape.entries() *
         (sizeof(float) + (outputs.need_normals() ? 3 * sizeof(float) : 0) +
          (outputs.vertices ? sizeof(Vertex) : 0) +
          (outputs.colors ? 2 * sizeof(Rgba8) + sizeof(uint32_t) + sizeof(float) : 0));
}

SampleBuffers carve_samples(std::byte* block, const BatchShape& shape, const Outputs& outputs) {
  const auto take = [&]<class T>(T*& buffer) {
    buffer = reinterpret_cast<T*>(block);
    block += shape.entries() * sizeof(T);
  };
  SampleBuffers buffers;
  take(buffers.height);
  if (outputs.need_normals()) {
    for (float*& component : buffers.normal.axis) take(component);
  }
  if (outputs.vertices) take(buffers.vertices);
  if (outputs.colors) {
    take(buffers.color);
    take(buffers.splat);
    take(buffers.biome);
    take(buffers.erosion);
  }
  return buffers;
}

}  // namespace craton
