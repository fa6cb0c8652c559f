// Triangulates one patch, by any of the methods that run on both backends.
#pragma once

#include "cuda/mesh/compact/edge_profile.h"
#include "cuda/mesh/compact/flat_angle.h"
#include "cuda/mesh/compact/greedy_insertion.h"
#include "cuda/mesh/compact/vertex_removal.h"

namespace craton::mesh {

/// Prepares one sample of a block's rect. Runs after `project_line` and before any patch is meshed.
CRATON_FN void prepare_sample(const BlockBatch& batch, int block, int row, int column) {
  if (batch.rules.curved()) project_sample(batch, block, row, column);
  if (batch.rules.method == Method::flat_angle) mark_by_angle(batch, block, row, column);
}

/// Chooses the vertices on one side, unless flat_angle.h has, and returns that side's error.
CRATON_FN float settle_side(const BlockBatch& batch, const PatchPlace& place, int side) {
  const bool chosen = batch.rules.method == Method::flat_angle;
  return EdgeProfile(batch, place, side).simplify(chosen ? 1e300 : batch.rules.tolerance);
}

/// Triangulates a patch after `settle_side` has run on all sides, and marks its interior vertices.
template <class Team>
CRATON_FN void triangulate_patch(const Team& team, const Rules& rules, const Patch& patch,
                                 Triangulation& mesh) {
  const bool by_angle = rules.method == Method::flat_angle;
  team.once([&]() CRATON_LAMBDA { triangulate_marked(patch, mesh, by_angle); });
  if (by_angle) {
    team.scan(patch, {mesh.triangles, mesh.fresh, mesh.fresh_count, ScanOutput::error});
    return;
  }
  const bool removes = rules.method != Method::insertion;
  insert_greedily(team, patch, mesh, rules.tolerance,
                  removes ? InsertionPolicy::all : InsertionPolicy::local_worst);
  if (removes) remove_vertices(team, patch, mesh, rules.tolerance);
}

/// Compacts the triangle array, which invalidates the twins. Returns the largest error.
CRATON_FN float pack_triangles(Triangulation& mesh) {
  uint32_t count = 0;
  float largest = 0;
  for (uint32_t slot = 0; slot < mesh.count; ++slot) {
    const Triangle triangle = mesh.triangles[slot];
    mesh.triangles[count] = triangle;
    count += static_cast<uint32_t>(triangle.error >= 0);
    largest = greater(largest, triangle.error);
  }
  mesh.count = count;
  return largest;
}

/// Packs the triangles, and returns the largest error of an interior sample, in metres.
template <class Team>
CRATON_FN float finish_patch(const Team& team, const Patch& patch, Triangulation& mesh) {
  // Insertion rounded its errors up, so scan again the few that could be the worst.
  team.once([&]() CRATON_LAMBDA {
    const float least = 0.99F * pack_triangles(mesh);
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < mesh.count; ++slot) {
      mesh.fresh[count] = slot;
      count += static_cast<uint32_t>(mesh.triangles[slot].error > least);
    }
    mesh.fresh_count = count;
  });
  team.scan(patch, {mesh.triangles, mesh.fresh, mesh.fresh_count, ScanOutput::error});
  float worst = 0;
  for (uint32_t i = 0; i < mesh.fresh_count; ++i) {
    worst = greater(worst, mesh.triangles[mesh.fresh[i]].error);
  }
  return worst;
}

}  // namespace craton::mesh
