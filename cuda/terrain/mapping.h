// From a grid's columns and rows to places on the bare plane or sphere.
#pragma once

#include "cuda/math/doubles.h"
#include "cuda/math/trigonometry.h"
#include "cuda/terrain/batch.h"

namespace craton {

CRATON_FN double axis_coordinate(const GridAxis& axis, int64_t line) {
  return craton::fma(static_cast<double>(line), axis.step, axis.start) / axis.divisor;
}

/// Maps a face coordinate to the cube: tan(45° · coordinate), so that cells span equal angles. It
/// is an exactly odd function and exactly 1 at the edge, which lets faces share samples.
CRATON_FN double cube_tangent(double coordinate) {
  const double size = magnitude(coordinate);
  const double x = size * (45 * radians_per_degree);
  const double tangent =
      size == 1 ? 1 : x * alternating_series<2>(x * x) / alternating_series<1>(x * x);
  return coordinate < 0 ? -tangent : tangent;
}

/// Column `index` of a grid, or row `index` if `is_row`.
CRATON_FN GridLine grid_line(const Grid& grid, bool is_row, int64_t index) {
  const double coordinate = axis_coordinate(is_row ? grid.rows : grid.columns, index);
  if (grid.mapping == Mapping::plane) return {coordinate, 0, 0};
  if (grid.mapping == Mapping::equirectangular) {
    const SineCosine angle = sine_cosine(coordinate);
    return {angle.sine, angle.cosine, 0};
  }
  // Give it the sign of the world axis that it runs along. Adding 0 turns -0 into 0.
  const CubeFace face = cube_face(grid.face);
  const Vec3<int> along = is_row ? face.down : face.right;
  return {cube_tangent(coordinate) * (along[0] + along[1] + along[2]) + 0.0, 0, 0};
}

/// The same for a rect's own column or row `index`, with its UV.
CRATON_FN GridLine rect_line(const GridRect& rect, bool is_row, int index) {
  const int64_t line = (is_row ? rect.first_row : rect.first_column) + index;
  GridLine result = grid_line(rect.grid, is_row, line);
  result.uv = static_cast<float>(axis_coordinate(is_row ? rect.v : rect.u, line));
  return result;
}

/// The point on the bare shape, in world metres, where each lane's column and row cross.
/// `column(lane)` and `row(lane)` give their GridLines.
template <class F, class Columns, class Rows>
CRATON_FN Vec3<Doubles<F>> bare_point(const Grid& grid, double radius, const Columns& column,
                                      const Rows& row) {
  using D = Doubles<F>;
  const D across = D::per_lane([&](int i) CRATON_LAMBDA { return column(i).along; });
  const D down = D::per_lane([&](int i) CRATON_LAMBDA { return row(i).along; });
  if (grid.mapping == Mapping::plane) return {across, D::all(0), down};

  if (grid.mapping == Mapping::equirectangular) {
    const D ring = D::per_lane([&](int i) CRATON_LAMBDA { return row(i).cosine; }) * radius;
    const D forward = D::per_lane([&](int i) CRATON_LAMBDA { return column(i).cosine; });
    return {across.times_plus(ring, D::all(0)), down * radius, forward.times_plus(ring, D::all(0))};
  }

  // Permute into world axes before summing, so that two faces round a shared point alike.
  // 1 or -1, made from bits, as a GPU would convert an integer in FP64.
  const uint64_t sign = static_cast<uint64_t>(grid.face) << 63U;
  const D out = D::all(reinterpret<double>(reinterpret<uint64_t>(1.0) | sign));
  Vec3<D> on_cube{across, down, out};
  if (grid.face < 2) {
    on_cube = {out, down, across};
  } else if (grid.face < 4) {
    on_cube = {across, out, down};
  }
  const D length_squared =
      on_cube[2].times_plus(on_cube[2], on_cube[1].times_plus(on_cube[1], on_cube[0] * on_cube[0]));
  return on_cube * (inverse_sqrt(length_squared) * radius);
}

/// The same for one sample, from its two lines.
CRATON_FN Vec3<double> bare_point(const Grid& grid, double radius, const GridLine& column,
                                  const GridLine& row) {
  const Vec3<Doubles<float>> point = bare_point<float>(
      grid, radius, [&](int) CRATON_LAMBDA { return column; },
      [&](int) CRATON_LAMBDA { return row; });
  return {point[0][0], point[1][0], point[2][0]};
}

/// The same from a column's and a row's number. On a plane `radius` is not used.
CRATON_FN Vec3<double> grid_point(const Grid& grid, double radius, int64_t column, int64_t row) {
  return bare_point(grid, radius, grid_line(grid, false, column), grid_line(grid, true, row));
}

}  // namespace craton
