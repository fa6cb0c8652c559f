// Bit sets of a cube's corners and edges. A sheet is one connected piece of surface in the cube.
#pragma once

#include "cuda/math/vec.h"

namespace craton::cube {

/// Corners are numbered as for `is_high`.
using Corners = uint32_t;
/// Bit `8 * axis + corner` is the edge that runs up that axis from that corner.
using Edges = uint32_t;

inline constexpr Corners all_corners = 0xff;

CRATON_FN uint32_t lowest_of(uint32_t set) {
  return set & (~set + 1);
}

CRATON_FN Corners low_face(int axis) {
  return 0x0f3355U >> 8 * axis & all_corners;
}

CRATON_FN Corners mirrored(Corners corners, int axis) {
  return (corners & low_face(axis)) << (1U << axis) | (corners >> (1U << axis) & low_face(axis));
}

CRATON_FN Corners neighbours_of(Corners corners) {
  return mirrored(corners, 0) | mirrored(corners, 1) | mirrored(corners, 2);
}

CRATON_FN Edges edge_from(int corner, int axis) {
  return 1U << (8 * axis + corner);
}

CRATON_FN Corners ends_of(Edges edges) {
  Corners ends = 0;
  unrolled<3>([&](int axis) CRATON_LAMBDA {
    const Corners starts = edges >> 8 * axis & all_corners;
    ends |= starts | mirrored(starts, axis);
  });
  return ends;
}

CRATON_FN Edges edges_between(Corners some, Corners others) {
  Edges edges = 0;
  unrolled<3>([&](int axis) CRATON_LAMBDA {
    const Corners ends = (some & mirrored(others, axis)) | (others & mirrored(some, axis));
    edges |= (ends & low_face(axis)) << 8 * axis;
  });
  return edges;
}

/// Flood fill from `seed` inside `within`: along edges, and if `crosses_faces` face diagonals too.
CRATON_FN Corners region_of(Corners seed, Corners within, bool crosses_faces) {
  for (Corners before = 0; before != seed;) {
    before = seed;
    const Corners next = neighbours_of(seed);
    seed |= (crosses_faces ? next | neighbours_of(next) : next) & within;
  }
  return seed;
}

/// The crossed edges that share a sheet with `edge`. On an ambiguous face (solid corners on one
/// diagonal, air on the other) one pair must be joined, and `joins_solids` says which.
CRATON_FN Edges sheet_through(Edges edge, Corners solid, bool joins_solids) {
  const Corners air = all_corners & ~solid;
  const Corners ends = ends_of(edge);
  return edges_between(region_of(ends & solid, solid, joins_solids),
                       region_of(ends & air, air, !joins_solids));
}

/// Whether one sheet would cross that face twice, if the air were joined. A cube that has such a
/// face has no other ambiguous one.
CRATON_FN bool is_crossed_twice(Corners face, Corners solid) {
  const Corners pair = solid & face;
  const bool is_diagonal = pair != lowest_of(pair) && (neighbours_of(pair) & pair) == 0;
  return is_diagonal && (region_of(lowest_of(pair), solid, false) & pair) == pair;
}

}  // namespace craton::cube
