// Inserts each triangle's worst sample until every sample is within the tolerance.
// M. Garland and P. S. Heckbert, "Fast polygonal approximation of terrains and height fields",
// technical report CMU-CS-95-181, 1995.
//
// The paper takes one triangle at a time from a heap. Here each round takes every triangle that is
// worse than its neighbours, which needs no more vertices and gives many triangles to scan at once.
#pragma once

#include "cuda/mesh/compact/delaunay.h"
#include "cuda/mesh/compact/team.h"

namespace craton::mesh {

/// Which of the triangles beyond the tolerance get a vertex in a round.
enum class InsertionPolicy : uint8_t {
  local_worst,
  all,  ///< Faster, but 6% more vertices. Vertex removal takes nearly all of those out again.
};

CRATON_FN bool is_local_worst(const Triangulation& mesh, uint32_t slot) {
  const Triangle& triangle = mesh.triangles[slot];
  float rival = 0;
  CRATON_UNROLL
  for (const Edge twin : triangle.twins) {
    rival = greater(rival, mesh.triangles[lesser(triangle_of(twin), mesh.count)].error);
  }
  return triangle.error >= rival;
}

/// Copies those of `count` slots that pass a test, and returns how many. It may copy in place.
template <class Test>
CRATON_FN uint32_t filter_slots(const uint32_t* from, uint32_t count, uint32_t* to,
                                const Test& passes) {
  uint32_t passed = 0;
  for (uint32_t i = 0; i < count; ++i) {
    const uint32_t slot = from[i];
    to[passed] = slot;
    passed += static_cast<uint32_t>(passes(slot));  // Branchless: it would mispredict often.
  }
  return passed;
}

/// Consumes the scanned `mesh.fresh` and lists new triangles there. `unfit` counts `mesh.unfit`.
CRATON_FN void insert_round(const Patch& patch, Triangulation& mesh, float tolerance,
                            InsertionPolicy policy, uint32_t& unfit) {
  const Triangle* const triangles = mesh.triangles;
  const auto is_unfit = [&](uint32_t slot)
                            CRATON_LAMBDA { return triangles[slot].error > tolerance; };
  unfit += filter_slots(mesh.fresh, mesh.fresh_count, mesh.unfit + unfit, is_unfit);
  mesh.fresh_count = 0;

  const uint32_t* picked = mesh.unfit;
  uint32_t count = unfit;
  if (policy == InsertionPolicy::local_worst) {
    mesh.triangles[mesh.count].error = removed;  // A sentinel for neighbours beyond the border.
    picked = mesh.picked;
    count = filter_slots(mesh.unfit, unfit, mesh.picked,
                         [&](uint32_t slot) CRATON_LAMBDA { return is_local_worst(mesh, slot); });
  }
  for (uint32_t i = 0; i < count; ++i) {
    uint32_t slot = picked[i];
    if (!is_unfit(slot)) continue;  // An earlier vertex of this round has replaced it.
    const Point point = triangles[slot].worst;
    patch.marks[patch.index(point)] = Mark::kept;
    // On a sphere the scan includes samples just outside the triangle, so locate the point again.
    if (patch.curved()) slot = locate(patch, mesh, slot, point);
    insert_vertex(patch, mesh, slot, point);
  }
  unfit =
      policy == InsertionPolicy::all ? 0 : filter_slots(mesh.unfit, unfit, mesh.unfit, is_unfit);
}

/// `mesh` is a Delaunay triangulation of the border's vertices. Marks each vertex that it adds.
template <class Team>
CRATON_FN void insert_greedily(const Team& team, const Patch& patch, Triangulation& mesh,
                               float tolerance, InsertionPolicy policy) {
  uint32_t unfit = 0;  // Only the editing thread's copy is used.
  while (mesh.fresh_count > 0) {
    team.scan(patch, {mesh.triangles, mesh.fresh, mesh.fresh_count, ScanOutput::error_and_point});
    team.once([&]() CRATON_LAMBDA { insert_round(patch, mesh, tolerance, policy, unfit); });
  }
}

}  // namespace craton::mesh
