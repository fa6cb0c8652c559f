// Levels: lattices of cells that are fixed to the plane or to the cube's faces. Level 0 is the
// coarsest, and each next one halves the cell. A level is cut into square tiles.
#pragma once

#include "cuda/math/dual.h"
#include "cuda/terrain/mapping.h"

namespace craton {

inline constexpr int level_tile_bits = 7;
/// Cells along the side of a tile.
inline constexpr int level_tile_side = 1 << level_tile_bits;

/// A cell of some level. On a plane, `face` is 0 and the indices may be negative.
struct LevelCell {
  int32_t face;
  int32_t x;
  int32_t y;
};

struct LevelTileKey {
  int32_t level;
  int32_t face;
  int32_t x;  ///< In tiles.
  int32_t y;

  /// Different for each tile, and never 0.
  [[nodiscard]] CRATON_FN uint64_t packed() const {
    constexpr uint64_t mask = (uint64_t{1} << 27U) - 1;
    return static_cast<uint64_t>(level + 1) << 57U | static_cast<uint64_t>(face) << 54U |
           (static_cast<uint64_t>(x) & mask) << 27U | (static_cast<uint64_t>(y) & mask);
  }
};

CRATON_FN LevelTileKey tile_of(int level, const LevelCell& cell) {
  return {level, cell.face, cell.x >> level_tile_bits, cell.y >> level_tile_bits};
}

/// The eight neighbours of a cell, clockwise from +X as seen from above.
CRATON_FN constexpr int step_x(int direction) {
  return (0x21000122 >> (4 * direction) & 3) - 1;
}
CRATON_FN constexpr int step_y(int direction) {
  return step_x((direction + 6) % 8);
}

/// Turns (x, y) clockwise by so many quarter turns, which adds twice that to a direction.
template <class T>
CRATON_FN Vec<T, 2> turned(const Vec<T, 2>& vector, int turns) {
  const Vec<T, 2> odd = turns % 2 == 0 ? vector : Vec<T, 2>{-vector[1], vector[0]};
  return turns % 4 < 2 ? odd : Vec<T, 2>{-odd[0], -odd[1]};
}

/// What a cell beyond a face's edge really is, when the neighbouring face is unfolded there.
struct UnfoldedCell {
  LevelCell cell;
  int32_t turns;  ///< That take a vector from the cell's own axes to those of the first face.
  /// Beyond a corner there is no face. Then `cell` is the nearest that exists.
  bool is_missing;
};

struct Lattice {
  double radius;  ///< 0 for a plane.
  double cell;    ///< Level 0's, in metres. On a sphere, at a face's centre.
  double west;    ///< On a plane, the corner of cell (0, 0).
  double north;
  /// Level 0's cells along a face's edge, or along the longer side of a plane's extent.
  int32_t face_cells;

  [[nodiscard]] CRATON_FN bool is_sphere() const { return radius > 0; }
  [[nodiscard]] CRATON_FN double cell_size(int level) const { return cell / (1 << level); }
  [[nodiscard]] CRATON_FN int32_t cells(int level) const { return face_cells << level; }

  /// The column or row of tiles that is read at `position`, in cells. The cell past the far edge of
  /// a plane's extent is read from the last tile's apron, so an export of the extent needs no more.
  [[nodiscard]] CRATON_FN int32_t tile_line(int level, double position) const {
    const auto line = static_cast<int32_t>(::floor(position));
    const int32_t last = cells(level) - 1;
    return (is_sphere()        ? clamped(line, 0, last)
            : line == last + 1 ? last
                               : line) >>
           level_tile_bits;
  }

  /// `place` may lie up to a face's width beyond its face.
  [[nodiscard]] CRATON_FN UnfoldedCell unfold(int level, LevelCell place) const {
    const auto count = static_cast<uint32_t>(cells(level));
    const bool is_inside =
        static_cast<uint32_t>(place.x) < count && static_cast<uint32_t>(place.y) < count;
    return !is_sphere() || is_inside ? UnfoldedCell{place, 0, false} : across_edge(level, place);
  }

  /// The same for a cell that is not on its face.
  [[nodiscard]] CRATON_FN UnfoldedCell across_edge(int level, LevelCell place) const {
    const int32_t last = cells(level) - 1;
    const auto beyond = [&](int32_t i) CRATON_LAMBDA { return greater(-i, i - last); };
    const bool crosses_x = beyond(place.x) >= beyond(place.y);
    const bool is_missing = lesser(beyond(place.x), beyond(place.y)) > 0;
    const int32_t across = crosses_x ? place.x : place.y;
    const int32_t along = clamped(crosses_x ? place.y : place.x, 0, last);
    const CubeFace from = cube_face(place.face);
    const int sign = across < 0 ? -1 : 1;
    const Vec3<int> out = (crosses_x ? from.right : from.down) * sign;
    const int face = 2 * (out[0] != 0 ? 0 : out[1] != 0 ? 1 : 2) + (out[0] + out[1] + out[2] < 0);
    const CubeFace to = cube_face(face);

    // On the next face, in half cells from its centre.
    const auto dot_of = [](const Vec3<int>& a, const Vec3<int>& b)
                            CRATON_LAMBDA { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; };
    const Vec3<int> on_next = from.out * (last + 2 - 2 * beyond(across)) +
                              (crosses_x ? from.down : from.right) * (2 * along - last);
    // Folded over the edge, the first face's +X axis points this way.
    const Vec3<int> right = crosses_x ? from.out * -sign : from.right;
    const int cosine = dot_of(right, to.right);
    const int turns = cosine != 0 ? 1 - cosine : 2 + dot_of(right, to.down);
    return {{face, (dot_of(on_next, to.right) + last) / 2, (dot_of(on_next, to.down) + last) / 2},
            turns,
            is_missing};
  }

  /// The point of the bare shape at (x, y), in cells from the face's or the plane's corner.
  [[nodiscard]] CRATON_FN Vec3<double> point(int level, int face, double x, double y) const {
    if (!is_sphere()) return {west + x * cell_size(level), 0, north + y * cell_size(level)};
    const CubeFace axes = cube_face(face);
    const double across = cube_tangent(2 * x / cells(level) - 1);
    const double down = cube_tangent(2 * y / cells(level) - 1);
    const double scale = radius / craton::sqrt(1 + across * across + down * down);
    return per_axis<3>([&](int i) CRATON_LAMBDA {
      return (axes.out[i] + across * axes.right[i] + down * axes.down[i]) * scale;
    });
  }

  /// For a column or row of cells, the tangent of its centre's angle from the middle of the face
  /// that it lies on. The metric follows from those of a cell's column and row. 0 on a plane.
  [[nodiscard]] CRATON_FN float line_tangent(int level, int32_t line) const {
    if (!is_sphere()) return 0;
    const int32_t within = (line + cells(level)) % cells(level);
    return static_cast<float>(cube_tangent((2.0 * within + 1) / cells(level) - 1));
  }
};

/// The metric of the cube's equal-angle grid, in units of a cell at the centre of a face.
template <class F>
struct CellMetric {
  F xx;
  F xy;
  F yy;

  /// The arguments are `Lattice::line_tangent`s.
  CRATON_FN static CellMetric at(F column, F row) {
    const F across = column * column + 1.0f;
    const F down = row * row + 1.0f;
    const F distance_squared = (across + down) - 1.0f;
    const F scale = across * down / (distance_squared * distance_squared);
    return {across * scale, -(column * row) * scale, down * scale};
  }

  /// It rounds alike in the axes of any face.
  [[nodiscard]] CRATON_FN F length(F x, F y) const {
    return craton::sqrt((xx * (x * x) + yy * (y * y)) + 2.0f * xy * (x * y));
  }
  [[nodiscard]] CRATON_FN F area() const { return craton::sqrt(xx * yy - xy * xy); }
};

/// Where a point lies among a level's cells: (x, y) as in `Lattice::point`.
struct LevelPosition {
  int32_t face;
  Vec<double, 2> cells;
  Vec<Vec3<float>, 2> gradients;  ///< Of x and y, in cells a metre along the world's axes.
};

CRATON_FN LevelPosition position_on_plane(const Lattice& lattice, int level,
                                          const Vec3<double>& point) {
  const double per_metre = (1 << level) / lattice.cell;
  const auto slope = static_cast<float>(per_metre);
  return {0,
          {(point[0] - lattice.west) * per_metre, (point[2] - lattice.north) * per_metre},
          {{{slope, 0, 0}, {0, 0, slope}}}};
}

/// On the face that looks along the world's `axis` toward the point. The face's grid is continued
/// past its edges.
CRATON_FN LevelPosition position_on_face(const Lattice& lattice, int level, int axis,
                                         const Vec3<double>& point) {
  const int face = 2 * axis + (point[axis] < 0);
  const CubeFace axes = cube_face(face);
  const double out = magnitude(point[axis]);
  const double cells_per_degree = lattice.cells(level) / 90.0;
  LevelPosition position{face};
  unrolled<2>([&](int i) CRATON_LAMBDA {
    const Vec3<int> line = i == 0 ? axes.right : axes.down;
    const double along = point[0] * line[0] + point[1] * line[1] + point[2] * line[2];
    position.cells[i] = (angle_degrees(along, out) + 45) * cells_per_degree;
    const double scale = cells_per_degree / radians_per_degree / (along * along + out * out);
    position.gradients[i] = per_axis<3>([&](int k) CRATON_LAMBDA {
      return static_cast<float>((out * line[k] - along * axes.out[k]) * scale);
    });
  });
  return position;
}

/// Where a cap of that many `degrees` about the unit vector `centre` lies across a face's columns
/// (`axis` 0) or down its rows, from 0 to 1. The grid lines are meridians about the face's other
/// axis, so this is the cap's span in longitude.
CRATON_FN Vec<double, 2> cap_span(int face, int axis, const Vec3<double>& centre, double degrees) {
  const auto along = [&](const Vec3<int>& unit) CRATON_LAMBDA {
    return unit[0] * centre[0] + unit[1] * centre[1] + unit[2] * centre[2];
  };
  const CubeFace sides = cube_face(face);
  const double sideways = along(axis == 0 ? sides.right : sides.down);
  const double outward = along(sides.out);
  if (degrees >= 90) return {0, 1};
  const double sine = sine_cosine(degrees).sine;
  const double spare = sideways * sideways + outward * outward - sine * sine;
  if (spare <= 0) return {0, 1};
  const double middle = 0.5 + angle_degrees(sideways, outward) / 90;
  const double half = angle_degrees(sine, craton::sqrt(spare)) / 90;
  return {middle - half, middle + half};
}

/// Whether a point of the sphere is on the face of that axis, or within `cells` of its edge.
CRATON_FN bool is_near_face(const Lattice& lattice, int level, int axis, const Vec3<double>& point,
                            double cells) {
  const double largest =
      greater(greater(magnitude(point[0]), magnitude(point[1])), magnitude(point[2]));
  // One cell past the edge, the tangent exceeds 1 by about π over the number of cells.
  return magnitude(point[axis]) >= largest * (1 - 3.2 * cells / lattice.cells(level));
}

}  // namespace craton
