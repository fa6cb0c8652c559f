// A batch of equal-sized rects and the buffers that the stages fill, as both backends see them.
#pragma once

#include "cuda/terrain/grid.h"

namespace craton {

/// The unit of work: four neighbours in a row, which make one 16-byte store in each buffer.
inline constexpr int quad_size = 4;

struct alignas(16) Vertex {
  float position[3];  ///< Metres from the rect's origin.
  float normal[3];
  float tangent[4];  ///< Unit direction of growing u, then glTF's handedness.
  float uv[2];
};
static_assert(sizeof(Vertex) == 48);

/// Four bytes, the first in the lowest bits.
using Rgba8 = uint32_t;

/// What a column or a row contributes to its samples' places, worked out once for all of them.
struct GridLine {
  double along;   ///< Metres on a plane, the tangent of the angle on a cube, else a sine.
  double cosine;  ///< Equirectangular grids only.
  float uv;       ///< A column's u or a row's v.
};

/// The size of a batch. Every buffer is indexed [rect][row][column], with padded rows.
struct BatchShape {
  int32_t rects = 0;
  int32_t width = 0;
  int32_t height = 0;

  /// Entries from one row to the next. The padding holds no promised value.
  [[nodiscard]] CRATON_FN constexpr int32_t pitch() const {
    return (width + quad_size - 1) / quad_size * quad_size;
  }
  [[nodiscard]] CRATON_FN constexpr size_t index(int rect, int row, int column) const {
    return (static_cast<size_t>(rect) * height + row) * pitch() + column;
  }
  /// Entries in each sample buffer.
  [[nodiscard]] CRATON_FN constexpr size_t entries() const { return index(rects, 0, 0); }
  /// Each rect has a grid line for each padded column, followed by one for each row.
  [[nodiscard]] CRATON_FN constexpr int32_t lines_per_rect() const { return pitch() + height; }
};

/// One entry a sample in each, aligned to 16 bytes. A null buffer is not computed.
struct SampleBuffers {
  float* height = nullptr;  ///< Metres above the bare shape. Never null.
  Vec3<float*> normal{};    ///< Unit, in world axes. Needed by all the buffers below.
  Vertex* vertices = nullptr;
  Rgba8* color = nullptr;     ///< sRGB, opaque. Null or not together with the three below.
  Rgba8* splat = nullptr;     ///< The weights of the recipe's materials, which add up to 255.
  uint32_t* biome = nullptr;  ///< The index of the strongest biome, or 0 if there are none.
  float* erosion = nullptr;   ///< About -1 in gullies and 1 on the ridges between them.
};

/// Everything that a stage needs besides the Program. The pointers are all host or all device.
struct BatchView {
  BatchShape shape;
  const GridRect* rects = nullptr;
  /// Scratch for `rects * lines_per_rect()` entries, which the first stage fills.
  GridLine* lines = nullptr;
  /// If set, `entries()` loose points on the bare shape that take the place of the rects' grids.
  const Vec3<double>* points = nullptr;
  SampleBuffers samples;
};

}  // namespace craton
