// The full grid as a mesh: two triangles a cell.
#pragma once

#include "host/formats/mesh/mesh_writer.h"
#include "host/jobs/bands.h"
#include "host/mesh/compactor.h"

namespace craton {

struct GridMeshSummary {
  Range heights;
  /// Metres. The samples are the vertices, so it is only what rounding to float32 costs a planet.
  double error = 0;
};

/// Sets the layout's counts and its `reach`.
MeshLayout grid_mesh_layout(const Windows& windows, bool weld);

/// Streams it a row at a time, without finishing the writer. `weld` is as in VertexNumbers.
GridMeshSummary stream_grid_mesh(Job& job, const Windows& windows, bool weld, MeshWriter& writer);

/// Holds it in memory as a compactor would, for steps that need it whole. Throws an input Error if
/// this machine's memory is too small.
CompactMesh hold_grid_mesh(Job& job, const Windows& windows);

}  // namespace craton
