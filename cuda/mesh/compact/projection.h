// Turns a block into a height field, so that planes and spheres share every algorithm.
//
// Seen from a sphere's centre, a cube face is the plane (x, y, 1), its grid lines are straight, and
// so are the sides of any flat triangle. A point at radius r in the direction (x, y, 1) has the
// inverse depth |(x, y, 1)| / r, which is linear in x and y across a flat triangle, just as in
// perspective-correct texturing. So a triangle faces outward exactly if it faces up in (x, y), and
// its radial error, sag included, follows from its error in interpolating the inverse depth.
#pragma once

#include "cuda/mesh/compact/block.h"
#include "cuda/terrain/mapping.h"

namespace craton::mesh {

/// Fills `along` and `place` for one of a block's `lines_per_rect()` grid lines.
CRATON_FN void project_line(const BlockBatch& batch, int block, int line) {
  const GridRect& rect = batch.rects[block];
  const bool is_column = line < batch.shape.pitch();
  const int count = is_column ? batch.shape.width : batch.shape.height;
  const int number = lesser(is_column ? line : line - batch.shape.pitch(), count - 1);
  const int64_t first = is_column ? rect.first_column : rect.first_row;
  const auto along = [&](int i) CRATON_LAMBDA {
    return grid_line(rect.grid, !is_column, first + i).along;
  };

  const size_t entry = batch.column_line(block, line);
  batch.along[entry] = along(number);
  batch.place[entry] = static_cast<float>(number);
  if (batch.rules.curved()) {
    // Whole quanta make differences exact in float, and orientations exact in double.
    constexpr double quanta = max_patch_cells / place_quantum;
    const double share = (batch.along[entry] - along(0)) / (along(count - 1) - along(0));
    batch.place[entry] = static_cast<float>(static_cast<int32_t>(share * quanta)) * place_quantum;
  }
}

/// The length of (x, y, 1), with the same bits whichever way round x and y come.
CRATON_FN double ray_length(double x, double y) {
  return craton::sqrt(1 + (x * x + y * y));
}

/// Metres from the centre, clamped above 0, where the inverse depth would be infinite.
CRATON_FN double radius_at(const Rules& rules, float height) {
  return greater(rules.sphere_radius + height, rules.sphere_radius / 1024);
}

/// Fills `rise`, `depth` and `radius` for one sample of a sphere, once its lines are projected.
CRATON_FN void project_sample(const BlockBatch& batch, int block, int row, int column) {
  const double x = batch.along[batch.column_line(block, column)];
  const double y = batch.along[batch.row_line(block, row)];
  const size_t entry = batch.shape.index(block, row, column);
  const double radius = radius_at(batch.rules, batch.heights[entry]);
  const double depth = ray_length(x, y) * batch.rules.sphere_radius / radius;

  // Subtracting the tangent plane at the block's centre changes no error, and leaves numbers that
  // are small enough for float.
  const double middle_x = batch.along[batch.column_line(block, batch.shape.width / 2)];
  const double middle_y = batch.along[batch.row_line(block, batch.shape.height / 2)];
  const double touching = (1 + x * middle_x + y * middle_y) / ray_length(middle_x, middle_y);
  batch.rise[entry] = static_cast<float>(depth - touching);
  batch.depth[entry] = static_cast<float>(depth);
  batch.radius[entry] = static_cast<float>(radius);
}

}  // namespace craton::mesh
