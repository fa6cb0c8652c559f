// A batch of equal-sized rects and the buffers that the stages fill, as both backends see them.
#pragma once

#include "cuda/math/work.h"
#include "cuda/terrain/channels.h"
#include "cuda/terrain/program.h"
#include "cuda/terrain/shared_work.h"

namespace craton {

/// The unit of work: four neighbours in a row, which make one 16-byte store in each buffer.
inline constexpr int quad_size = 4;

/// The part of a sample's position that depends only on its column, or only on its row.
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

  /// Entries from one row to the next. The padding's values are unspecified.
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
  [[nodiscard]] CRATON_FN constexpr int32_t blocks_per_rect() const {
    return BlockAxis{width}.count() * BlockAxis{height}.count();
  }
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
  /// With drainage, `drained_floats` arrays of `entries()` each. See drained.h.
  float* drained = nullptr;
  bool has_drained_water = false;      ///< Those hold more than a batch of heights needs.
  const SharedWork* shared = nullptr;  ///< Null if the samples share none.
  int32_t scatter = 0;                 ///< The kind whose density the `cover` buffer gets.
};

/// Fills each rect's `lines_per_rect()` lines.
struct FindGridLines {
  static constexpr LaneUse lanes = LaneUse::none;

  BatchView batch;

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {batch.shape.rects, {batch.shape.lines_per_rect(), 1, 1}};
  }
  template <class F>
  CRATON_FN void run(const WorkItem& item) const;
};

/// Runs the per-sample stages that write `channels`, which are those of the batch's buffers.
struct SampleTerrain {
  ProgramView program;
  BatchView batch;
  ChannelSet channels;
  CellMemo* memos;  ///< As in NoiseContext.
  bool is_plain;    ///< A copy of the Program's, which the host can read.
};

}  // namespace craton
