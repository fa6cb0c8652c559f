// Keeps the samples where the ground bends by more than an angle. It is one cheap pass, but it
// bounds no error. A threshold on the angle between neighbouring normals goes back to
// W. J. Schroeder, J. A. Zarge and W. E. Lorensen, "Decimation of triangle meshes", SIGGRAPH 1992.
#pragma once

#include "cuda/mesh/compact/projection.h"

namespace craton::mesh {

/// Metres, along a plane's columns, rows and height, or along a cube face's own axes.
CRATON_FN Vec3<double> sample_position(const BlockBatch& batch, int block, int row, int column) {
  const double x = batch.along[batch.column_line(block, column)];
  const double y = batch.along[batch.row_line(block, row)];
  const float height = batch.heights[batch.shape.index(block, row, column)];
  if (!batch.rules.curved()) return {x, y, height};
  return Vec3<double>{x, y, 1} * (radius_at(batch.rules, height) / ray_length(x, y));
}

/// Compares the two opposite triangles that a sample forms with its four neighbours.
CRATON_FN bool is_flat(const BlockBatch& batch, int block, int row, int column) {
  const Vec3<double> here = sample_position(batch, block, row, column);
  const auto normal = [&](int step) CRATON_LAMBDA {
    return cross(sample_position(batch, block, row, column + step) - here,
                 sample_position(batch, block, row + step, column) - here);
  };
  const Vec3<double> one = normal(1);
  const Vec3<double> other = normal(-1);
  return dot(one, other) >
         batch.rules.flat_cosine * craton::sqrt(dot(one, one) * dot(other, other));
}

/// Marks one sample of a block's rect if it must be kept. The rect extends one sample past the
/// block except at its window's border, so a sample that lacks a neighbour is on that border.
CRATON_FN void mark_by_angle(const BlockBatch& batch, int block, int row, int column) {
  const Span& columns = batch.blocks[block].columns;
  const Span& rows = batch.blocks[block].rows;
  const int x = column - columns.inset;
  const int y = row - rows.inset;
  if (x < 0 || x > columns.cells || y < 0 || y > rows.cells) return;

  const bool on_border =
      column == 0 || column == batch.shape.width - 1 || row == 0 || row == batch.shape.height - 1;
  const bool on_core = x % batch.rules.patch_cells == 0 && y % batch.rules.patch_cells == 0;
  if (on_border || on_core || !is_flat(batch, block, row, column)) {
    batch.marks[batch.shape.index(block, row, column)] = Mark::kept;
  }
}

}  // namespace craton::mesh
