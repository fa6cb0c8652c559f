// Perturbs a mesh so that more vertices can be removed: flips edges and moves vertices at random
// wherever the tolerance allows, and removes each vertex that this frees. Favouring the changes
// that lower the error removes fewer. Runs on one CPU thread, and is deterministic.
// H. Hoppe, T. DeRose, T. Duchamp, J. McDonald and W. Stuetzle, "Mesh optimization", SIGGRAPH 1993.
#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>

#include "cuda/mesh/compact/hole_screen.h"
#include "cuda/mesh/compact/vertex_removal.h"

namespace craton::mesh {

/// Starts from a triangulation that `remove_vertices` has processed.
template <class Team>
class LocalSearch {
 public:
  LocalSearch(const Team& team, const Patch& patch, Triangulation& mesh, float tolerance)
      : team_(team), patch_(patch), mesh_(mesh), tolerance_(tolerance) {}

  void run() {
    for (int sweep = 0; sweep < sweeps; ++sweep) {
      for (uint32_t slot = 0; slot < mesh_.count; ++slot) {
        if (mesh_.triangles[slot].error == removed) continue;
        for (uint32_t corner = 0; corner < 3; ++corner) try_flip(edge_of(slot, corner));
      }
      for (int y = 1; y < patch_.cells_y; ++y) {
        for (int x = 1; x < patch_.cells_x; ++x) {
          if (mark(point_at(x, y)) == Mark::kept) remove_or_move(point_at(x, y));
        }
      }
    }
  }

 private:
  /// A third more sweeps would save about 2% of the triangles.
  static constexpr int sweeps = 14;
  static constexpr int moves_tried = 3;

  void try_flip(Edge edge) {
    const Edge twin = mesh_.twin(edge);
    if (twin == no_edge || twin < edge) return;
    const Point near = mesh_.origin(previous_edge(edge));
    const Point far = mesh_.origin(previous_edge(twin));
    if (!propose(0, near, mesh_.origin(edge), far) || !propose(1, far, mesh_.origin(twin), near) ||
        !proposals_fit(2)) {
      return;
    }
    const std::array slots{triangle_of(edge), triangle_of(twin)};
    const std::array outside{mesh_.twin(previous_edge(edge)), mesh_.twin(next_edge(twin)),
                             mesh_.twin(previous_edge(twin)), mesh_.twin(next_edge(edge))};
    for (uint32_t i = 0; i < 2; ++i) adopt(i, slots[i]);
    for (uint32_t i = 0; i < 4; ++i) mesh_.join(edge_of(slots[i / 2], i % 2), outside[i]);
    mesh_.join(edge_of(slots[0], 2), edge_of(slots[1], 2));
  }

  void remove_or_move(Point vertex) {
    Hole hole;
    if (!find_hole(mesh_, mesh_.spoke(patch_, vertex), hole)) return;
    measure_corners(patch_, hole, vertex, tolerance_, corners_);
    const TriangleSet filling = find_filling(team_, patch_, mesh_, hole, corners_, tolerance_);
    if (filling != 0) {
      remove_vertex(patch_, mesh_, vertex, hole, filling);
      return;
    }
    for (int attempt = 0; attempt < moves_tried; ++attempt) {
      if (try_move(vertex, hole, somewhere_near(vertex, hole))) return;
    }
  }

  bool try_move(Point vertex, const Hole& hole, Point target) {
    if (!patch_.is_inner(target) || mark(target) != Mark::dropped) return false;
    for (int i = 0; i < hole.size; ++i) {
      const Point next = hole.sides[i + 1 == hole.size ? 0 : i + 1].corner;
      if (!propose(i, hole.sides[i].corner, next, target)) return false;
    }
    if (!proposals_fit(hole.size)) return false;

    for (int i = 0; i < hole.size; ++i) adopt(i, hole.slots[i]);
    for (int i = 0; i < hole.size; ++i) {
      mesh_.join(edge_of(hole.slots[i], 0), hole.sides[i].outside);
      mesh_.join(edge_of(hole.slots[i], 1), edge_of(hole.slots[(i + 1) % hole.size], 2));
    }
    mark(vertex) = Mark::dropped;
    mark(target) = Mark::kept;
    return true;
  }

  /// Another sample, up to about a fifth as far away as one of the vertex's neighbours.
  Point somewhere_near(Point vertex, const Hole& hole) {
    const Point neighbor = hole.sides[random_below(hole.size)].corner;
    const int distance =
        std::max(std::abs(neighbor.x() - vertex.x()), std::abs(neighbor.y() - vertex.y()));
    const int reach = 1 + random_below(distance / 5 + 1);
    const int side = 2 * reach + 1;
    int cell = random_below(side * side - 1);
    if (cell >= side * side / 2) ++cell;
    return point_at(std::max(vertex.x() + cell % side - reach, 0),
                    std::max(vertex.y() + cell / side - reach, 0));
  }

  /// From the high bits of Numerical Recipes' linear congruential generator.
  int random_below(int limit) {
    random_state_ = random_state_ * 1664525U + 1013904223U;
    return static_cast<int>((uint64_t{random_state_} * limit) >> 32);
  }

  /// Sets a trial triangle, and says whether it is well shaped.
  bool propose(int trial, Point a, Point b, Point c) {
    mesh_.trials[trial] = {{a, b, c}};
    return is_well_shaped(patch_.x[b.x()] - patch_.x[a.x()], patch_.y[b.y()] - patch_.y[a.y()],
                          patch_.x[c.x()] - patch_.x[a.x()], patch_.y[c.y()] - patch_.y[a.y()]);
  }

  bool proposals_fit(uint32_t count) {
    static constexpr std::array<uint32_t, max_hole_sides> in_order{0, 1, 2, 3, 4, 5, 6, 7};
    team_.scan(patch_, {mesh_.trials, in_order.data(), count, ScanOutput::error});
    return std::all_of(mesh_.trials, mesh_.trials + count,
                       [&](const Triangle& trial) { return trial.error <= tolerance_; });
  }

  void adopt(uint32_t trial, uint32_t slot) {
    mesh_.triangles[slot] = mesh_.trials[trial];
    index_corners(patch_, mesh_, slot);
  }

  [[nodiscard]] Mark& mark(Point point) const { return patch_.marks[patch_.index(point)]; }

  const Team& team_;
  const Patch& patch_;
  Triangulation& mesh_;
  float tolerance_;
  HoleCorners corners_{};
  uint32_t random_state_ = 1;
};

}  // namespace craton::mesh
