// A batch of blocks to compact, as both backends see it. A block is one patch, or a square of small
// ones, and its samples are one rect of the batch.
#pragma once

#include "cuda/mesh/compact/team.h"
#include "cuda/terrain/batch.h"

namespace craton::mesh {

enum class Method : int32_t {
  insertion,     ///< `--effort fast`
  removal,       ///< `--effort default`: insertion, then removal.
  local_search,  ///< `--effort best`: both, then local_search.h. Host only.
  flat_angle,
};

/// The settings that every patch of a mesh shares.
struct Rules {
  Method method = Method::removal;
  float tolerance = 0;       ///< Metres.
  double flat_cosine = 1;    ///< Of the flat angle.
  double sphere_radius = 0;  ///< Metres, and 0 on a plane.
  int32_t patch_cells = 0;   ///< The most along a side.
  int32_t patches_across = 1;

  [[nodiscard]] CRATON_FN int patches_per_block() const { return patches_across * patches_across; }
  [[nodiscard]] CRATON_FN bool curved() const { return sphere_radius > 0; }
  /// Whether `prepare_sample` has anything to do.
  [[nodiscard]] CRATON_FN bool prepares_samples() const {
    return curved() || method == Method::flat_angle;
  }
};

/// A block's extent along one axis.
struct Span {
  int32_t first = 0;  ///< Its first line in its window.
  int32_t inset = 0;  ///< The same line in its rect.
  int32_t cells = 0;

  /// The rect's first line in the window.
  [[nodiscard]] CRATON_FN int32_t rect_start() const { return first - inset; }
};

struct Block {
  int32_t window = 0;
  Span columns;
  Span rows;
};

/// The pointers are all host or all device. Per-sample arrays are indexed by `shape`.
struct BlockBatch {
  Rules rules;
  BatchShape shape;
  const GridRect* rects = nullptr;
  const Block* blocks = nullptr;
  const float* heights = nullptr;
  Mark* marks = nullptr;  ///< Per sample, and eight more.

  // Scratch, which projection.h fills.
  double* along = nullptr;  ///< Per grid line, as `GridLine::along`.
  float* place = nullptr;   ///< Per grid line. On the CPU, `max_stamp_width` more follow.
  float* rise = nullptr;    ///< Per sample, on a sphere.
  float* depth = nullptr;
  float* radius = nullptr;

  /// Divides `memory`, of three floats a sample, among `rise`, `depth` and `radius`.
  CRATON_FN void carve_sphere_fields(float* memory) {
    rise = memory;
    depth = rise + shape.entries();
    radius = depth + shape.entries();
  }
  [[nodiscard]] CRATON_FN size_t column_line(int block, int column) const {
    return static_cast<size_t>(block) * shape.lines_per_rect() + column;
  }
  [[nodiscard]] CRATON_FN size_t row_line(int block, int row) const {
    return column_line(block, shape.pitch() + row);
  }
};

CRATON_FN Workspace workspace_for(const Rules& rules, const BatchShape& shape) {
  return {lesser(rules.patch_cells, greater(shape.width, shape.height) - 1)};
}

/// Where a patch lies in its batch.
struct PatchPlace {
  int32_t block = 0;
  int32_t column = 0;  ///< Of its first sample, in the block's rect.
  int32_t row = 0;
  int32_t cells_x = 0;  ///< Either is 0 or less where a block at a window's far side is short.
  int32_t cells_y = 0;

  [[nodiscard]] CRATON_FN bool empty() const { return cells_x <= 0 || cells_y <= 0; }
};

/// Patches are numbered block by block, and in a block row by row.
CRATON_FN PatchPlace place_patch(const BlockBatch& batch, int number) {
  const Rules& rules = batch.rules;
  const int block = number / rules.patches_per_block();
  const int within = number % rules.patches_per_block();
  const int column = within % rules.patches_across * rules.patch_cells;
  const int row = within / rules.patches_across * rules.patch_cells;
  const Span& columns = batch.blocks[block].columns;
  const Span& rows = batch.blocks[block].rows;
  return {block, columns.inset + column, rows.inset + row,
          lesser(rules.patch_cells, columns.cells - column),
          lesser(rules.patch_cells, rows.cells - row)};
}

CRATON_FN Patch view_patch(const BlockBatch& batch, const PatchPlace& place) {
  const size_t first = batch.shape.index(place.block, place.row, place.column);
  Patch patch;
  patch.cells_x = place.cells_x;
  patch.cells_y = place.cells_y;
  patch.pitch = batch.shape.pitch();
  while ((1 << patch.coordinate_bits) < batch.rules.patch_cells) ++patch.coordinate_bits;
  patch.x = batch.place + batch.column_line(place.block, place.column);
  patch.y = batch.place + batch.row_line(place.block, place.row);
  patch.rise = batch.heights + first;
  patch.marks = batch.marks + first;
  if (batch.rules.curved()) {
    patch.rise = batch.rise + first;
    patch.depth = batch.depth + first;
    patch.radius = batch.radius + first;
  }
  return patch;
}

/// Whether a cube face's axis points against the world axis that it lies along. Two faces see a
/// shared edge alike if both follow the world axis.
CRATON_FN bool runs_backward(const Grid& grid, bool columns) {
  if (grid.mapping != Mapping::cube) return false;
  const CubeFace face = cube_face(grid.face);
  const Vec3<int> axis = columns ? face.right : face.down;
  return axis[0] + axis[1] + axis[2] < 0;
}

struct BlockSummary {
  uint32_t vertex_end;  ///< A block's vertices and triangles start where the last block's end.
  uint32_t triangle_end;
  float error;
  float lowest;  ///< Of the heights in its rect.
  float highest;
};

/// Vertices come block by block and row by row, and triangles patch by patch.
struct CompactedBlocks {
  BlockSummary* summaries;
  Vec<int32_t, 2>* sites;     ///< Column and row in the window.
  Vertex* vertices;           ///< Null if the samples' are.
  Rgba8* colors;              ///< Likewise.
  Vec3<uint32_t>* triangles;  ///< Indices count from the block's first vertex.
};

}  // namespace craton::mesh

namespace craton {

/// Compacts a batch of evaluated blocks. The pointers are all host or all device.
struct CompactBlocks {
  mesh::BlockBatch batch;
  SampleBuffers samples;
  mesh::CompactedBlocks output;

  // Scratch.
  mesh::Workspace workspace;
  mesh::Triangle* workspaces;  ///< One for each patch on a GPU, and just one on a CPU.
  float* errors;               ///< For each patch.
  uint32_t* triangle_starts;   ///< Each patch's count, then its start. One more holds the total.
  uint32_t* vertex_starts;     ///< For each sample, the kept ones before it. Likewise.

  /// Copies the sample at `entry`, which is that row and column of that block, to the output.
  CRATON_FN void keep(size_t entry, uint32_t vertex, int block, int row, int column) const {
    output.sites[vertex] = {batch.blocks[block].columns.rect_start() + column,
                            batch.blocks[block].rows.rect_start() + row};
    if (output.vertices != nullptr) output.vertices[vertex] = samples.vertices[entry];
    if (output.colors != nullptr) output.colors[vertex] = samples.color[entry];
  }
};

}  // namespace craton
