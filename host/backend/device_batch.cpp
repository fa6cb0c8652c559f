#include "host/backend/device_batch.h"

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

void DeviceBatch::reserve(const Batch& batch, size_t chunks) {
  const BatchShape shape{static_cast<int32_t>(chunks), batch.width, batch.height};
  const size_t input_bytes = chunks * sizeof(Chunk) + std::span(batch.points).size_bytes();
  staged_inputs_.reserve(input_bytes);
  inputs_.reserve(input_bytes);
  lines_.reserve(chunks * shape.lines_per_chunk());
  samples_.reserve(sample_bytes(shape, batch.outputs));
}

BatchView DeviceBatch::enqueue(const DeviceTerrain& terrain, const Batch& batch,
                               const gpu::Stream& stream) {
  static_assert(sizeof(Chunk) % alignof(Vec3<double>) == 0);
  const auto chunks = std::as_bytes(std::span(batch.chunks));
  const auto points = std::as_bytes(std::span(batch.points));
  const size_t input_bytes = chunks.size() + points.size();
  const BatchShape shape = batch.shape();

  inputs_uploaded_.synchronize();  // The last batch's inputs must have left the staging memory.
  reserve(batch, batch.chunks.size());

  std::ranges::copy(points, std::ranges::copy(chunks, staged_inputs_.data()).out);
  stream.upload(inputs_.data(), staged_inputs_.data(), input_bytes);
  inputs_uploaded_.record(stream);

  const std::byte* device_points = points.empty() ? nullptr : inputs_.data() + chunks.size();
  const BatchView view{.shape = shape,
                       .chunks = reinterpret_cast<const Chunk*>(inputs_.data()),
                       .lines = lines_.data(),
                       .points = reinterpret_cast<const Vec3<double>*>(device_points),
                       .samples = carve_samples(samples_.data(), shape, batch.outputs)};
  gpu::enqueue_stages(terrain.view(), view, stream);
  return view;
}

}  // namespace craton
