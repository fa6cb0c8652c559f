// Turns windows of a terrain's grid into meshes that spend few triangles on flat ground.
// docs/meshing.md describes the methods.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "craton/export.h"
#include "cuda/terrain/batch.h"
#include "host/terrain/sampler.h"

namespace craton {

/// Equal-sized windows that make one mesh: a region of a plane, part of a cube face, or all six
/// faces of a planet. Their grids are planes or cubes, and a window stays within its face.
///
/// The vertices kept on a window's border follow from that border's own samples and the options.
/// So two windows that share a whole side keep the same vertices on it, across a cube's edge too,
/// even when compacted apart. That needs equal footprints and options, and not `max_triangles`.
struct CompactionRequest {
  std::vector<GridRect> windows;
  int64_t width = 0;  ///< Of each window, in samples. At least 2.
  int64_t height = 0;
  /// One of the three methods is set. `max_triangles` counts all the windows together.
  CompactionOptions options;
  bool colors = true;
  ProgressCallback progress;
  /// On a GPU, meshes with its kernels even where the CPU's threads would be quicker.
  bool prefers_kernels = false;
};

/// What a kept sample needs.
ChannelSet vertex_channels(const CompactionRequest& request);

/// Throws a `cancelled` Error if the request's callback asks.
void report_progress(const CompactionRequest& request, std::string_view stage, double share);

/// Where a kept vertex was, in samples from its window's first column and row.
struct SampleSite {
  int32_t column = 0;
  int32_t row = 0;

  bool operator==(const SampleSite&) const = default;
};

/// One window's mesh. It is welded, uses every vertex and keeps the window's four corners.
struct CompactWindow {
  std::vector<Vertex> vertices;   ///< The very bytes that the full grid has at these sites.
  std::vector<Rgba8> colors;      ///< One a vertex, or empty if not asked for.
  std::vector<SampleSite> sites;  ///< One a vertex.
  /// Indices into this window's vertices, anticlockwise from above or outside.
  std::vector<std::array<uint32_t, 3>> triangles;
};

struct CompactMesh {
  /// In the request's order. A vertex on a side that two windows share is in both.
  std::vector<CompactWindow> windows;
  /// The furthest that any sample lies from the mesh in metres: vertical, or on a sphere radial.
  double error = 0;
  Range heights;  ///< The lowest and highest of all the samples, kept or not.
  /// Shares of the wall time: evaluating the terrain, and choosing and joining vertices.
  double generate_seconds = 0;
  double compact_seconds = 0;
};

/// Whether the options ask for compaction. Throws an input Error, naming the flag, if one is out of
/// range or they do not go together.
bool wants_compaction(const CompactionOptions& options);

/// What even flat ground would take, found at once, so that a hopeless job need not start. Throws
/// an input Error if that is over the request's budget.
int64_t fewest_triangles(const CompactionRequest& request);

/// Needs memory for its result, not for the grid. The result's bytes do not depend on the backend.
/// Throws an input Error for a tolerance finer than float32 positions can hold, or a budget below
/// the fewest triangles possible, and a `cancelled` one if the progress callback asks.
CompactMesh compact(Sampler& sampler, const CompactionRequest& request);

}  // namespace craton
