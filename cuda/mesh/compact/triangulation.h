// A patch's triangles, joined by half-edges, and the memory that they live in.
#pragma once

#include "cuda/mesh/compact/patch.h"

namespace craton::mesh {

/// Half-edge `8 * t + k` runs from corner k of triangle t to the next corner. A triangle takes
/// eight words, so that is also the word at which the corner is stored.
using Edge = uint32_t;
inline constexpr Edge no_edge = ~Edge{0};

CRATON_FN constexpr Edge edge_of(uint32_t triangle, uint32_t corner) {
  return 8 * triangle + corner;
}
CRATON_FN constexpr uint32_t triangle_of(Edge edge) {
  return edge / 8;
}
// Branchless, because a branch on the corner would mispredict a third of the time.
CRATON_FN constexpr Edge next_edge(Edge edge) {
  return edge + 1 - 3 * (edge / 2 % 2);
}
CRATON_FN constexpr Edge previous_edge(Edge edge) {
  return edge + 2 - 3 * ((edge | edge / 2) % 2);
}

struct alignas(16) Triangle {
  Point corners[3];  ///< In the order that makes `orientation` positive.
  float error;       ///< Metres: an upper bound for the samples under it.
  Edge twins[3];     ///< `no_edge` on the patch's border.
  Point worst;       ///< The sample with the largest error, during greedy insertion.
};
static_assert(sizeof(Triangle) == 32);

/// A triangle's error from when it is made until it is scanned.
inline constexpr float unscanned = -1;
/// The error of a slot whose triangle is gone.
inline constexpr float removed = -2;

/// The capacity of `Triangulation::trials`: candidate triangles that are not in the mesh yet.
inline constexpr int trial_count = 64;

/// One side of a hole in the triangulation. It runs from `corner` to that of the next side.
struct alignas(8) Side {
  Point corner;
  Edge outside;  ///< Its twin half-edge, outside the hole.
};

/// Shared by a team, so it is written only under `Team::once`.
struct Triangulation {
  Triangle* triangles;
  uint32_t count;

  uint32_t* fresh;  ///< The triangles that are `unscanned`.
  uint32_t fresh_count;

  // Scratch for delaunay.h.
  uint32_t fan_capacity;
  uint32_t* fan;  ///< Starts with a triangle at the last vertex inserted.
  Side* sides;

  // For greedy_insertion.h: lists with room for every triangle.
  uint32_t* unfit;
  uint32_t* picked;

  // For vertex_removal.h.
  Triangle* trials;
  Edge* spokes;    ///< For each sample that is a vertex, an outgoing half-edge.
  Point* waiting;  ///< VertexSweep's stack, with room for every sample.
  Edge next;       ///< Starts at the next vertex to try removing.

  [[nodiscard]] CRATON_FN Point origin(Edge edge) const {
    return reinterpret_cast<const Point*>(triangles)[edge];
  }
  [[nodiscard]] CRATON_FN Edge& twin(Edge edge) const {
    return reinterpret_cast<Edge*>(triangles)[size_t{edge} + offsetof(Triangle, twins) / 4];
  }
  [[nodiscard]] CRATON_FN Edge& spoke(const Patch& patch, Point vertex) const {
    return spokes[vertex.y() * (patch.cells_x + 1) + vertex.x()];
  }
  CRATON_FN void join(Edge edge, Edge other) const {
    twin(edge) = other;
    if (other != no_edge) twin(other) = edge;
  }
};

/// The memory for the triangulation of a patch of up to `cells` a side.
struct Workspace {
  int32_t cells = 0;

  [[nodiscard]] CRATON_FN size_t triangles() const { return size_t{2} * cells * cells; }
  [[nodiscard]] CRATON_FN size_t samples() const { return size_t{1} * (cells + 1) * (cells + 1); }
  [[nodiscard]] CRATON_FN size_t fan() const { return size_t{4} * cells + 4; }

  /// The size in units of Triangle, the type with the strictest alignment.
  [[nodiscard]] CRATON_FN size_t size() const {
    const size_t scratch = fan() * (sizeof(uint32_t) + sizeof(Side)) +
                           3 * (triangles() + 1) * sizeof(uint32_t) +
                           samples() * (sizeof(Edge) + sizeof(Point));
    return triangles() + trial_count + scratch / sizeof(Triangle) + 1;
  }

  /// An empty triangulation in `size()` triangles' worth of memory. Its triangles come first.
  [[nodiscard]] CRATON_FN Triangulation carve(Triangle* memory) const {
    Triangulation mesh{};
    mesh.triangles = memory;
    mesh.fan_capacity = static_cast<uint32_t>(fan());
    mesh.trials = memory + triangles();
    mesh.sides = reinterpret_cast<Side*>(mesh.trials + trial_count);
    mesh.fan = reinterpret_cast<uint32_t*>(mesh.sides + fan());
    mesh.unfit = mesh.fan + fan();
    mesh.picked = mesh.unfit + triangles() + 1;
    mesh.fresh = mesh.picked + triangles() + 1;
    mesh.spokes = mesh.fresh + triangles() + 1;
    mesh.waiting = reinterpret_cast<Point*>(mesh.spokes + samples());
    return mesh;
  }
};

}  // namespace craton::mesh
