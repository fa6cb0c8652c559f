// The polygonal hole that removing a vertex leaves, and its retriangulation within the tolerance.
#pragma once

#include "cuda/mesh/compact/polygon_tables.h"

namespace craton::mesh {

struct Hole {
  int size = 0;
  Side sides[max_hole_sides];      ///< In order.
  uint32_t slots[max_hole_sides];  ///< The triangles around the vertex.
};

/// Finds the hole around the interior vertex where half-edge `first` starts. False if too large.
CRATON_FN bool find_hole(const Triangulation& mesh, Edge first, Hole& hole) {
  int size = 0;
  Edge spoke = first;
  do {
    if (size == max_hole_sides) return false;
    const Edge rim = next_edge(spoke);
    hole.slots[size] = triangle_of(spoke);
    hole.sides[size++] = {mesh.origin(rim), mesh.twin(rim)};
    spoke = mesh.twin(previous_edge(spoke));
  } while (spoke != first);
  hole.size = size;
  return true;
}

CRATON_FN void measure_corners(const Patch& patch, const Hole& hole, Point centre, float tolerance,
                               HoleCorners& corners) {
  const int middle = patch.index(centre);
  for (int i = 0; i < hole.size; ++i) {
    const Point corner = hole.sides[i].corner;
    corners.x[i] = patch.x[corner.x()] - patch.x[centre.x()];
    corners.y[i] = patch.y[corner.y()] - patch.y[centre.y()];
    corners.z[i] = patch.rise[patch.index(corner)] - patch.rise[middle];
  }
  corners.count = hole.size;
  corners.reach =
      patch.curved() ? tolerance * patch.depth[middle] / patch.radius[middle] : tolerance;
}

/// A triangulation of the hole by its own corners, within the tolerance, or 0 if there is none.
/// `mesh.trials[t]` then holds each of its triangles `t`, with its error.
template <class Team>
CRATON_FN TriangleSet find_filling(const Team& team, const Patch& patch, Triangulation& mesh,
                                   const Hole& hole, const HoleCorners& corners, float tolerance) {
  const PolygonTables& tables = polygon_tables();
  TriangleSet unfit = ~team.screen(corners);
  TriangleSet scanned = 0;
  // Scans are costly, so scan only what passes the screen, and strike out triangles that fail.
  for (int i = tables.start[hole.size]; i < tables.start[hole.size + 1]; ++i) {
    const TriangleSet filling = tables.triangulations[i];
    if ((filling & unfit) != 0) continue;

    uint32_t untried[max_hole_sides];
    uint32_t count = 0;
    for (TriangleSet rest = filling & ~scanned; rest != 0; rest &= rest - 1) {
      untried[count++] = lowest_bit(rest);
    }
    team.once([&]() CRATON_LAMBDA {
      for (uint32_t k = 0; k < count; ++k) {
        Point* trial = mesh.trials[untried[k]].corners;
        trial[0] = hole.sides[tables.high[untried[k]]].corner;
        trial[1] = hole.sides[tables.low[untried[k]]].corner;
        trial[2] = hole.sides[tables.apex[untried[k]]].corner;
      }
    });
    team.scan(patch, {mesh.trials, untried, count, ScanOutput::error});
    scanned |= filling;
    for (uint32_t k = 0; k < count; ++k) {
      unfit |= TriangleSet{mesh.trials[untried[k]].error > tolerance} << untried[k];
    }
    if ((filling & unfit) == 0) return filling;
  }
  return 0;
}

/// Writes a triangulation into the hole's first slots, and marks the last two as removed.
CRATON_FN void fill_hole(Triangulation& mesh, const Hole& hole, TriangleSet filling) {
  const PolygonTables& tables = polygon_tables();
  Edge behind[max_hole_sides][max_hole_sides];  // The half-edge behind each finished chord.
  for (int i = 0; i + 1 < hole.size; ++i) behind[i][i + 1] = hole.sides[i].outside;
  int used = 0;
  for (; filling != 0; filling &= filling - 1) {
    const int t = lowest_bit(filling);
    const uint32_t slot = hole.slots[used++];
    mesh.triangles[slot] = mesh.trials[t];
    mesh.join(edge_of(slot, 1), behind[tables.low[t]][tables.apex[t]]);
    mesh.join(edge_of(slot, 2), behind[tables.apex[t]][tables.high[t]]);
    behind[tables.low[t]][tables.high[t]] = edge_of(slot, 0);
  }
  mesh.join(edge_of(hole.slots[used - 1], 0), hole.sides[hole.size - 1].outside);
  for (; used < hole.size; ++used) mesh.triangles[hole.slots[used]].error = removed;
}

}  // namespace craton::mesh
