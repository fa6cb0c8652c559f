// What a backend is asked for, and host memory for its answer.
#pragma once

#include <vector>

#include "cuda/terrain/batch.h"

namespace craton {

/// What to compute besides heights. Vertices and colours each bring normals with them.
struct Outputs {
  bool normals = false;
  bool vertices = false;
  bool colors = false;  ///< Colour, material weights, biome and erosion.

  [[nodiscard]] bool need_normals() const { return normals || vertices || colors; }
};

struct Batch {
  std::vector<GridRect> rects;
  int width = 0;  ///< Of each rect, in samples.
  int height = 0;
  Outputs outputs;
  /// Empty, or as `BatchView::points`.
  std::vector<Vec3<double>> points;

  [[nodiscard]] BatchShape shape() const {
    return {static_cast<int32_t>(rects.size()), width, height};
  }
};

/// A batch of the given points, which lie on the bare plane or sphere. Point `i` is entry `i` of
/// each buffer.
Batch point_batch(std::vector<Vec3<double>> points, float footprint, Outputs outputs);

/// Calls `visit` for each buffer that `outputs` needs, with that buffer of each of the `sets`.
template <class Visit, class... Sets>
void each_buffer(const Outputs& outputs, const Visit& visit, Sets&... sets) {
  visit(sets.height...);
  for (int axis = 0; axis < 3 && outputs.need_normals(); ++axis) visit(sets.normal[axis]...);
  if (outputs.vertices) visit(sets.vertices...);
  if (!outputs.colors) return;
  visit(sets.color...);
  visit(sets.splat...);
  visit(sets.biome...);
  visit(sets.erosion...);
}

/// Bytes of the single block that holds all of a batch's sample buffers.
size_t sample_bytes(const BatchShape& shape, const Outputs& outputs);

/// Cuts such a block, on the host or on a device, into its buffers. It is aligned to 16 bytes.
SampleBuffers carve_samples(std::byte* block, const BatchShape& shape, const Outputs& outputs);

}  // namespace craton
