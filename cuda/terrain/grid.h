// Where samples lie. A sample's place follows from its integer column and row alone, so two rects,
// tiles or cube faces work out a shared point from the same numbers.
#pragma once

#include "cuda/math/vec.h"

namespace craton {

enum class Mapping : int32_t {
  plane,            ///< Columns are X and rows are Z, in metres.
  cube,             ///< Columns and rows run from -1 to 1 across one face, at equal angles.
  equirectangular,  ///< Columns are longitude and rows are latitude, in degrees.
};

/// Line `i` lies at `(start + i * step) / divisor`. The divisor lets both ends land exactly.
struct GridAxis {
  double start = 0;
  double step = 1;
  double divisor = 1;
};

/// An endless lattice of samples. On a cube, lines past a face's edge carry on around the sphere
/// (for up to a quarter of a face), but only the edge itself is shared with the next face.
struct Grid {
  Mapping mapping = Mapping::plane;
  int32_t face = 0;
  GridAxis columns;
  GridAxis rows;
};

inline constexpr int cube_face_count = 6;

/// A face seen from outside: columns grow along `right` and rows along `down`, as on a plane seen
/// from above. So (column, row), (column, row + 1), (column + 1, row) faces outward everywhere.
struct CubeFace {
  Vec3<int> out;
  Vec3<int> right;
  Vec3<int> down;
};

/// The faces in the order +X, -X, +Y, -Y, +Z, -Z. The four around the equator have north on top.
CRATON_FN constexpr CubeFace cube_face(int face) {
  const int sign = face % 2 == 0 ? 1 : -1;
  if (face < 2) return {{sign, 0, 0}, {0, 0, -sign}, {0, -1, 0}};
  if (face < 4) return {{0, sign, 0}, {1, 0, 0}, {0, 0, sign}};
  return {{0, 0, sign}, {sign, 0, 0}, {0, -1, 0}};
}

/// Column 0 is at `west` and row 0 at `north`. All in metres.
CRATON_FN constexpr Grid plane_grid(double west, double north, double spacing_x, double spacing_z) {
  return {Mapping::plane, 0, {west, spacing_x, 1}, {north, spacing_z, 1}};
}

/// Lines 0 and `cells` are the face's edges.
CRATON_FN constexpr Grid cube_grid(int face, int64_t cells) {
  const auto count = static_cast<double>(cells);
  return {Mapping::cube, face, {-count, 2, count}, {-count, 2, count}};
}

/// Columns 0 to `cells_x` run from 180° west to 180° east, and rows 0 to `cells_y` north to south.
CRATON_FN constexpr Grid equirectangular_grid(int64_t cells_x, int64_t cells_y) {
  const auto across = static_cast<double>(cells_x);
  const auto down = static_cast<double>(cells_y);
  return {Mapping::equirectangular, 0, {-180 * across, 360, across}, {90 * down, -180, down}};
}

/// A rectangle of grid samples, evaluated as a unit. Its size is that of the batch that holds it.
struct GridRect {
  Grid grid;
  int64_t first_column = 0;
  int64_t first_row = 0;
  /// Vertex positions are relative to this point, in world metres.
  Vec3<double> origin{};
  /// Map a vertex's grid column and row to its UV.
  GridAxis u;
  GridAxis v;
  /// Metres. Octaves finer than this fade out; with 0 every octave counts.
  float footprint = 0;
};

}  // namespace craton
