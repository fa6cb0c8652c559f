// Removes each interior vertex whose hole can be retriangulated within the tolerance. Greedy
// insertion leaves many: later vertices make earlier ones redundant, and Delaunay ignores height.
// J. Lee, "Comparison of existing methods for building triangular irregular network models of
// terrain from grid digital elevation models", Int. J. Geographical Information Systems 5(3), 1991.
#pragma once

#include "cuda/mesh/compact/hole.h"

namespace craton::mesh {

/// Visits a patch's interior vertices row by row. `revisit` queues one that it has already passed.
class VertexSweep {
 public:
  /// `stack` has room for a point for each of the patch's cells.
  CRATON_FN explicit VertexSweep(Point* stack) : stack_(stack) {}

  CRATON_FN void revisit(const Patch& patch, Point point) {
    const bool passed = point.packed < point_at(x_, y_).packed;
    if (passed && patch.is_inner(point) && size_ < patch.cells_x * patch.cells_y) {
      stack_[size_++] = point;
    }
  }

  /// Sets `point` to the next vertex. Returns false at the end.
  CRATON_FN bool next(const Patch& patch, Point& point) {
    while (size_ > 0) {
      point = stack_[--size_];
      if (patch.marks[patch.index(point)] == Mark::kept) return true;
    }
    for (; y_ < patch.cells_y; ++y_, x_ = 1) {
      const Mark* row = patch.marks + patch.index(point_at(0, y_));
#if !defined(__CUDA_ARCH__)  // A GPU has no unaligned loads.
      // Eight marks at a time, as most are dropped.
      uint64_t word = 0;
      while (word == 0 && x_ + 7 <= patch.cells_x) {
        memcpy(&word, row + x_, sizeof(word));
        x_ += word == 0 ? 8 : lowest_bit(word) / 8;
      }
#endif
      while (x_ < patch.cells_x && row[x_] == Mark::dropped) ++x_;
      point = point_at(x_, y_);
      if (x_++ < patch.cells_x) return true;
    }
    return false;
  }

 private:
  Point* stack_;
  int size_ = 0;
  int x_ = 1;
  int y_ = 1;
};

/// Sets the spoke of each of a triangle's corners to that triangle's half-edge.
CRATON_FN void index_corners(const Patch& patch, Triangulation& mesh, uint32_t triangle) {
  for (uint32_t corner = 0; corner < 3; ++corner) {
    const Edge edge = edge_of(triangle, corner);
    mesh.spoke(patch, mesh.origin(edge)) = edge;
  }
}

/// Replaces a vertex by the triangulation found for its hole.
CRATON_FN void remove_vertex(const Patch& patch, Triangulation& mesh, Point vertex,
                             const Hole& hole, TriangleSet filling) {
  fill_hole(mesh, hole, filling);
  patch.marks[patch.index(vertex)] = Mark::dropped;
  for (int t = 0; t < hole.size - 2; ++t) index_corners(patch, mesh, hole.slots[t]);
}

/// Removes every vertex that it can. Leaves the spokes valid, and removed triangles in their slots.
template <class Team>
CRATON_FN void remove_vertices(const Team& team, const Patch& patch, Triangulation& mesh,
                               float tolerance) {
  VertexSweep sweep(mesh.waiting);  // Only the editing thread's copy is used.
  team.once([&]() CRATON_LAMBDA {
    for (uint32_t triangle = 0; triangle < mesh.count; ++triangle) {
      index_corners(patch, mesh, triangle);
    }
  });

  Hole hole;
  HoleCorners corners{};
  for (;;) {
    team.once([&]() CRATON_LAMBDA {
      Point vertex{};
      mesh.next = sweep.next(patch, vertex) ? mesh.spoke(patch, vertex) : no_edge;
    });
    if (mesh.next == no_edge) return;
    const Point vertex = mesh.origin(mesh.next);
    if (!find_hole(mesh, mesh.next, hole)) continue;
    measure_corners(patch, hole, vertex, tolerance, corners);
    const TriangleSet filling = find_filling(team, patch, mesh, hole, corners, tolerance);
    if (filling == 0) continue;
    team.once([&]() CRATON_LAMBDA {
      remove_vertex(patch, mesh, vertex, hole, filling);
      // After a larger hole, retrying the neighbours is seldom worth the time.
      if (hole.size > 4) return;
      for (int i = 0; i < hole.size; ++i) sweep.revisit(patch, hole.sides[i].corner);
    });
  }
}

}  // namespace craton::mesh
