// The hierarchy of right triangles over a chunk's samples, each halved at the middle of its
// hypotenuse (Evans, Kirkpatrick and Townsend, "Right-triangulated irregular networks", 2001).
// A set of kept samples defines the mesh, and a superset only subdivides the same triangles.
#pragma once

#include "cuda/math/portable.h"

namespace craton::lod {

inline constexpr int chunk_cells = 64;
inline constexpr int chunk_side = chunk_cells + 1;
inline constexpr int chunk_samples = chunk_side * chunk_side;

/// A sample's column and row in a chunk, or the offset from one sample to another.
struct ChunkCoord {
  int column = 0;
  int row = 0;

  CRATON_FN ChunkCoord operator+(ChunkCoord step) const {
    return {column + step.column, row + step.row};
  }
  CRATON_FN ChunkCoord operator-(ChunkCoord step) const {
    return {column - step.column, row - step.row};
  }
  /// A quarter turn, anticlockwise seen from above.
  [[nodiscard]] CRATON_FN ChunkCoord turned() const { return {row, -column}; }
  [[nodiscard]] CRATON_FN int index(int side = chunk_side) const { return row * side + column; }
  [[nodiscard]] CRATON_FN bool inside() const {
    return column >= 0 && row >= 0 && column <= chunk_cells && row <= chunk_cells;
  }
  [[nodiscard]] CRATON_FN bool on_border() const {
    return column % chunk_cells == 0 || row % chunk_cells == 0;
  }
};

/// The offset from a sample, other than a chunk's corner, to an end of the hypotenuse it bisects.
/// Its four quarter turns give the corners of the sample's diamond: the four triangles that have
/// their right angle at the sample.
CRATON_FN ChunkCoord half_hypotenuse(ChunkCoord coord) {
  const int both = coord.column | coord.row;
  const int half = both & -both;
  if ((coord.row & half) == 0) return {half, 0};
  if ((coord.column & half) == 0) return {0, half};
  // Diagonals alternate, so that they meet at the centre of the next larger square.
  return {half, ((coord.column ^ coord.row) & (2 * half)) == 0 ? half : -half};
}

/// Whether the triangles of a diamond with that step are larger than half a cell.
CRATON_FN bool can_be_halved(ChunkCoord step) {
  return (step.column + step.row) % 2 == 0;
}

/// The offset to the sample that bisects the diamond's triangle from `step` to `step.turned()`.
CRATON_FN ChunkCoord toward_halving(ChunkCoord step) {
  return {(step.column + step.row) / 2, (step.row - step.column) / 2};
}

/// Which samples are vertices. The whole border always is, so the last column needs no bit.
struct KeptSamples {
  uint64_t rows[chunk_side];

  [[nodiscard]] CRATON_FN bool has(ChunkCoord coord) const {
    return coord.column == chunk_cells || (rows[coord.row] >> coord.column & 1U) != 0;
  }
};
static_assert(chunk_cells == 64, "a row of KeptSamples is one word");

// A team is a parallel for: `team(columns, rows, work)` calls `work(column, row)` for each pair, in
// any order, and returns when all are done. On the GPU it is a thread block.

/// The team of one CPU thread.
struct SerialTeam {
  template <class Work>
  CRATON_FN void operator()(int columns, int rows, const Work& work) const {
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column) work(column, row);
    }
  }
};

/// Visits the middle of each side of the squares of `2 * half` cells.
template <class Team, class Visit>
CRATON_FN void visit_sides(const Team& team, int cells, int half, const Visit& visit) {
  const int squares = cells / (2 * half);
  team(squares, squares + 1, [&](int along, int across) CRATON_LAMBDA {
    visit(ChunkCoord{(2 * along + 1) * half, 2 * across * half});
    visit(ChunkCoord{2 * across * half, (2 * along + 1) * half});
  });
}

template <class Team, class Visit>
CRATON_FN void visit_centres(const Team& team, int cells, int half, const Visit& visit) {
  const int squares = cells / (2 * half);
  team(squares, squares, [&](int column, int row) CRATON_LAMBDA {
    visit(ChunkCoord{(2 * column + 1) * half, (2 * row + 1) * half});
  });
}

/// Visits all samples of a square of `cells` but its corners, each after its diamond's children.
template <class Team, class Visit>
CRATON_FN void visit_fine_to_coarse(const Team& team, int cells, const Visit& visit) {
  for (int half = 1; half < cells; half *= 2) {
    visit_sides(team, cells, half, visit);
    visit_centres(team, cells, half, visit);
  }
}

/// Visits the same samples, each after the ends of its hypotenuse.
template <class Team, class Visit>
CRATON_FN void visit_coarse_to_fine(const Team& team, int cells, const Visit& visit) {
  for (int half = cells / 2; half > 0; half /= 2) {
    visit_centres(team, cells, half, visit);
    visit_sides(team, cells, half, visit);
  }
}

/// Calls `emit(second, third)` for each triangle of the mesh whose right angle is at the kept
/// sample `apex`. Apex, second and third run anticlockwise seen from above.
template <class Emit>
CRATON_FN void for_triangles_at(const KeptSamples& kept, ChunkCoord apex, const Emit& emit) {
  if ((apex.column | apex.row) % chunk_cells == 0) return;
  ChunkCoord step = half_hypotenuse(apex);
  for (int turn = 0; turn < 4; ++turn, step = step.turned()) {
    const ChunkCoord second = apex + step;
    const ChunkCoord third = apex + step.turned();
    if (!second.inside() || !third.inside()) continue;
    if (!can_be_halved(step) || !kept.has(apex + toward_halving(step))) emit(second, third);
  }
}

}  // namespace craton::lod
