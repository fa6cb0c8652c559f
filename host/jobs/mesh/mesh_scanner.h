// Finds what a renderer would interpolate across a window's mesh at each texel of its chart.
#pragma once

#include <span>
#include <vector>

#include "host/formats/mesh/mesh_writer.h"
#include "host/jobs/mesh/atlas.h"
#include "host/jobs/mesh/normal_texels.h"
#include "host/mesh/compactor.h"

namespace craton {

/// Sweeps down the chart, keeping only the triangles that cross the rows at hand.
class MeshScanner {
 public:
  MeshScanner(const CompactWindow& mesh, const Windows& windows, const Atlas& atlas);

  /// Each call's rows lie below those of the call before.
  void move_to(int64_t first_row, int64_t row_count);
  /// Fills a frame for each texel of one of those rows. Many threads may call it at once.
  void scan(int64_t row, std::span<TangentFrame> frames) const;

 private:
  /// A triangle, and the rows of texels that it touches.
  struct Reach {
    uint32_t triangle;
    int32_t first_row;
    int32_t last_row;
  };

  void scan_triangle(const IndexedTriangle& corners, double y, TangentFrame* frames) const;

  const CompactWindow* mesh_;
  std::vector<Vec<double, 2>> places_;  ///< Of each vertex, in texels.
  std::vector<Reach> waiting_;          ///< Triangles not yet reached, the next one last.
  std::vector<Reach> crossing_;
};

}  // namespace craton
