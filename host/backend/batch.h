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
  std::vector<Chunk> chunks;
  int width = 0;  ///< Of each chunk, in samples.
  int height = 0;
  Outputs outputs;
  /// Empty, or as `BatchView::points`.
  std::vector<Vec3<double>> points;

  [[nodiscard]] BatchShape shape() const {
    return {static_cast<int32_t>(chunks.size()), width, height};
  }
};

/// A batch of the given points, which lie on the bare plane or sphere. Point `i` is entry `i` of
/// each buffer.
Batch point_batch(std::vector<Vec3<double>> points, float footprint, Outputs outputs);

/// The most samples of this many octaves that a GPU's launch should hold, so that no display's
/// watchdog ends it.
size_t safe_launch_samples(size_t octaves);

/// Bytes of the single block that holds all of a batch's sample buffers.
size_t sample_bytes(const BatchShape& shape, const Outputs& outputs);

/// Cuts such a block, on the host or on a device, into its buffers. It is aligned to 16 bytes.
SampleBuffers carve_samples(std::byte* block, const BatchShape& shape, const Outputs& outputs);

}  // namespace craton
