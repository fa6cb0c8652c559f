// Takes out each inner vertex whose hole can be filled again within the tolerance. Greedy insertion
// leaves many, as later vertices make earlier ones needless and Delaunay edges ignore the ground.
// J. Lee, "Comparison of existing methods for building triangular irregular network models of
// terrain from grid digital elevation models", Int. J. Geographical Information Systems 5(3), 1991.
#pragma once

#include "cuda/mesh/hole.h"

namespace craton::mesh {

/// The inner vertices that are worth trying, first in, first out. Each is in it at most once.
class WaitingLine {
 public:
  CRATON_FN WaitingLine(const Patch& patch, Point* ring)
      : ring_(ring), capacity_(patch.cells_x * patch.cells_y) {}

  CRATON_FN void push(const Patch& patch, Point point) {
    Mark& mark = patch.marks[patch.index(point)];
    if (mark != Mark::kept || !patch.is_inner(point)) return;
    mark = Mark::queued;
    ring_[back_] = point;
    back_ = after(back_);
  }

  CRATON_FN bool pop(const Patch& patch, Point& point) {
    if (front_ == back_) return false;
    point = ring_[front_];
    front_ = after(front_);
    patch.marks[patch.index(point)] = Mark::kept;
    return true;
  }

 private:
  [[nodiscard]] CRATON_FN int after(int slot) const { return slot + 1 == capacity_ ? 0 : slot + 1; }

  Point* ring_;
  int capacity_;
  int front_ = 0;
  int back_ = 0;
};

/// Points the spokes of a triangle's corners into that triangle.
CRATON_FN void index_corners(const Patch& patch, Triangulation& mesh, uint32_t triangle) {
  for (uint32_t corner = 0; corner < 3; ++corner) {
    const Edge edge = edge_of(triangle, corner);
    mesh.spoke(patch, mesh.origin(edge)) = edge;
  }
}

/// Replaces a vertex by the filling found for its hole.
CRATON_FN void remove_vertex(const Patch& patch, Triangulation& mesh, Point vertex,
                             const Hole& hole, TriangleSet filling) {
  fill_hole(mesh, hole, filling);
  patch.marks[patch.index(vertex)] = Mark::dropped;
  for (int t = 0; t < hole.size - 2; ++t) index_corners(patch, mesh, hole.slots[t]);
}

/// Leaves the spokes valid, and removed triangles in their slots.
template <class Team>
CRATON_FN void remove_vertices(const Team& team, const Patch& patch, Triangulation& mesh,
                               float tolerance) {
  WaitingLine line(patch, mesh.waiting);  // Only the editing member's copy is used.
  team.once([&]() CRATON_LAMBDA {
    for (uint32_t triangle = 0; triangle < mesh.count; ++triangle) {
      index_corners(patch, mesh, triangle);
    }
    for (uint32_t triangle = 0; triangle < mesh.count; ++triangle) {
      for (const Point corner : mesh.triangles[triangle].corners) line.push(patch, corner);
    }
  });

  Hole hole;
  HoleCorners corners{};
  for (;;) {
    team.once([&]() CRATON_LAMBDA {
      Point vertex{};
      mesh.next = line.pop(patch, vertex) ? mesh.spoke(patch, vertex) : no_edge;
    });
    if (mesh.next == no_edge) return;
    const Point vertex = mesh.origin(mesh.next);
    if (!find_hole(mesh, mesh.next, hole)) continue;
    measure_corners(patch, hole, vertex, tolerance, corners);
    const TriangleSet filling = find_filling(team, patch, mesh, hole, corners, tolerance);
    if (filling == 0) continue;
    team.once([&]() CRATON_LAMBDA {
      remove_vertex(patch, mesh, vertex, hole, filling);
      for (int i = 0; i < hole.size; ++i) line.push(patch, hole.sides[i].from);
    });
  }
}

}  // namespace craton::mesh
