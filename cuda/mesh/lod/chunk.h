// A chunk for drawing: what is asked of a backend, and what it delivers. All of it is plain data
// with the same layout on the host, in a kernel and in an OpenGL buffer.
#pragma once

#include "cuda/mesh/lod/right_triangles.h"
#include "cuda/terrain/batch.h"

namespace craton::lod {

/// The samples along the quarter of its parent that a chunk replaces.
inline constexpr int quarter_side = chunk_cells / 2 + 1;

inline constexpr int skirt_vertices = 4 * chunk_cells;
inline constexpr int skirt_triangles = 2 * skirt_vertices;
inline constexpr int most_vertices = chunk_samples + skirt_vertices;
inline constexpr int most_indices = 3 * (2 * chunk_cells * chunk_cells + skirt_triangles);

/// Positions are whole numbers of quanta, and this many make the spacing of a chunk's samples.
inline constexpr int quanta_per_spacing = 4096;

/// A world position in quanta, modulo 2^32. Chunks that share a point hold the same numbers for it,
/// and a nearby camera can be subtracted with no rounding, however far away the origin is.
using Quanta = Vec3<uint32_t>;

struct MorphVertex {
  Quanta position;
  Quanta target;  ///< Where it lies on the parent's mesh, in the parent's quanta.
  uint8_t coord[2];
  uint8_t target_coord[2];
};
static_assert(sizeof(MorphVertex) == 28);

/// The shading of every sample, kept or not.
struct ChunkTexels {
  uint32_t normal[chunk_samples];  ///< Ten bits an axis from the lowest up, each 511 + 511 n.
  Rgba8 color[chunk_samples];
  Rgba8 splat[chunk_samples];
  float height[chunk_samples];  ///< For coasts, which a distant mesh is too coarse to place.
  /// The `water` channel in metres, or 0 without drainage. It is negated where it is a film: the
  /// mean depth of a stream that is narrower than the spacing, and so has no level or shore.
  float water[chunk_samples];
  Rgba8 canopy[chunk_samples];  ///< As `pack_canopy` gives it, or 0 without scatter.
  /// The weights of the materials after the fourth, in four bits each from the highest down.
  uint16_t more_splat[3][chunk_samples + 1];
};

/// Which samples stay, besides the border and those that the parent kept.
struct Simplification {
  float tolerance = -1;    ///< The mesh strays no more than this many quanta from any sample.
  float flat_cosine = -2;  ///< A sample stays if its opposite triangles agree less than this,
  int core_spacing = 0;    ///< or if this is not 0 and divides its column and its row.
};

struct ChunkSpec {
  GridRect rect;
  GridRect quarter;    ///< The same ground on the parent's grid, at the parent's footprint.
  double radius = 0;   ///< Of the sphere, in metres.
  double quantum = 1;  ///< Metres. The parent's is twice that.
  Simplification simplification;
  bool is_root = false;       ///< Then there is no parent, and each vertex is its own target.
  ChunkCoord quarter_corner;  ///< Where the quarter starts among the parent's samples.
  KeptSamples parent_kept{};
};

struct ChunkRequest {
  ChunkSpec job;
  uint32_t slot = 0;  ///< Where in the pool of chunks it goes.
};

/// What the host learns of a chunk.
struct ChunkSummary {
  float lowest = 0;  ///< Metres above the bare shape, of its samples and its parent's under it.
  float highest = 0;
  float error = 0;        ///< The measured distance in metres from any sample to the mesh.
  int32_t vertices = 0;   ///< Without the skirt's, which follow them.
  int32_t triangles = 0;  ///< Likewise.
  KeptSamples kept{};
};

/// Where a chunk is written: room for `most_vertices`, `most_indices` and one set of texels.
struct ChunkOutput {
  MorphVertex* vertices = nullptr;
  uint16_t* indices = nullptr;
  ChunkTexels* texels = nullptr;
};

/// That room in one block.
struct ChunkData {
  MorphVertex vertices[most_vertices];
  uint16_t indices[most_indices];
  ChunkTexels texels;

  CRATON_FN ChunkOutput output() { return {vertices, indices, &texels}; }
};

/// One chunk's part of two evaluated batches: its own samples, and the heights of its quarter.
struct ChunkSamples {
  SampleBuffers own;
  const float* quarter_heights = nullptr;
  int chunk = 0;                 ///< Its index in both batches.
  const float* films = nullptr;  ///< `Drained::film` of its own samples. Null without drainage.

  [[nodiscard]] CRATON_FN size_t index(ChunkCoord coord) const {
    return BatchShape{0, chunk_side, chunk_side}.index(chunk, coord.row, coord.column);
  }
  [[nodiscard]] CRATON_FN float height(ChunkCoord coord) const { return own.height[index(coord)]; }
  [[nodiscard]] CRATON_FN float quarter_height(ChunkCoord coord) const {
    const BatchShape shape{0, quarter_side, quarter_side};
    return quarter_heights[shape.index(chunk, coord.row, coord.column)];
  }
};

/// What planning a chunk leaves for writing it.
struct ChunkPlan {
  struct Row {
    float lowest;
    float highest;
    float error;
    int32_t vertices;  ///< First how many the row has, then how many come before it.
    int32_t triangles;
  };

  GridLine lines[2][chunk_side];  ///< Columns, then rows.
  GridLine quarter_lines[2][quarter_side];
  Quanta surface[chunk_samples];  ///< The mesh at each sample.
  Quanta parent_surface[quarter_side * quarter_side];
  float errors[chunk_samples];  ///< Quanta to the mesh: first a bound, then measured.
  Row rows[chunk_side];
};

}  // namespace craton::lod
