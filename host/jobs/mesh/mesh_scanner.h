// Finds what a renderer would interpolate across a window's mesh at each texel of its chart.
#pragma once

#include <span>
#include <vector>

#include "host/jobs/mesh/atlas.h"
#include "host/mesh/compactor.h"

namespace craton {

/// Interpolated, so neither vector has unit length.
struct TangentFrame {
  Vec3<float> normal;
  Vec3<float> tangent;
};

/// Sweeps down the chart, keeping only the triangles that cross the rows at hand.
class MeshScanner {
 public:
  MeshScanner(const CompactWindow& mesh, const Windows& windows, const Atlas& atlas);

  /// Each call's rows lie below those of the call before.
  void move_to(int64_t first_row, int64_t row_count);
  /// Fills a frame for each texel of one of those rows. Many threads may call it at once.
  void scan(int64_t row, std::span<TangentFrame> frames) const;

 private:
  [[nodiscard]] Range rows_of(uint32_t triangle) const;

  const CompactWindow* mesh_;
  std::vector<Vec<double, 2>> places_;  ///< Of each vertex, in texels.
  std::vector<uint32_t> waiting_;       ///< Triangles not yet reached, the next one last.
  std::vector<uint32_t> crossing_;
};

}  // namespace craton
