#include "host/device/device_batch.h"

#include <algorithm>
#include <span>
#include <utility>

#include "cuda/kernels/terrain.h"

namespace craton {

DeviceTerrain::DeviceTerrain(TerrainPtr terrain)
    : terrain_(std::move(terrain)),
      program_(1),
      octaves_(terrain_->octaves.size()),
      heightmap_samples_(terrain_->heightmap_samples.size()) {
  const gpu::Stream stream;
  stream.upload(program_.data(), &terrain_->program, 1);
  stream.upload(octaves_.data(), terrain_->octaves.data(), octaves_.capacity());
  stream.upload(heightmap_samples_.data(), terrain_->heightmap_samples.data(),
                heightmap_samples_.capacity());
  stream.synchronize();
}

void DeviceBatch::reserve(const Batch& batch, size_t rects) {
  const BatchShape shape{static_cast<int32_t>(rects), batch.width, batch.height};
  const size_t input_bytes = rects * sizeof(GridRect) + std::span(batch.points).size_bytes();
  staged_inputs_.reserve(input_bytes);
  inputs_.reserve(input_bytes);
  lines_.reserve(rects * shape.lines_per_rect());
  samples_.reserve(sample_bytes(shape, batch.outputs));
}

BatchView DeviceBatch::enqueue(const DeviceTerrain& terrain, const Batch& batch,
                               const gpu::Stream& stream) {
  static_assert(sizeof(GridRect) % alignof(Vec3<double>) == 0);
  const auto rects = std::as_bytes(std::span(batch.rects));
  const auto points = std::as_bytes(std::span(batch.points));
  const size_t input_bytes = rects.size() + points.size();
  const BatchShape shape = batch.shape();

  inputs_uploaded_.synchronize();  // The last batch's inputs must have left the staging memory.
  reserve(batch, batch.rects.size());

  std::ranges::copy(points, std::ranges::copy(rects, staged_inputs_.data()).out);
  stream.upload(inputs_.data(), staged_inputs_.data(), input_bytes);
  inputs_uploaded_.record(stream);

  const std::byte* device_points = points.empty() ? nullptr : inputs_.data() + rects.size();
  const BatchView view{.shape = shape,
                       .rects = reinterpret_cast<const GridRect*>(inputs_.data()),
                       .lines = lines_.data(),
                       .points = reinterpret_cast<const Vec3<double>*>(device_points),
                       .samples = carve_samples(samples_.data(), shape, batch.outputs)};
  gpu::enqueue_stages(terrain.view(), view, stream);
  return view;
}

}  // namespace craton
