// A batch of voxel chunks and the buffers that its stages fill, as both backends see them.
#pragma once

#include "cuda/math/work.h"
#include "cuda/terrain/batch.h"
#include "cuda/volume/program.h"

namespace craton {

inline constexpr int voxel_chunk_size = 32;
/// A mesh needs the cells around a chunk's edges, and those look at the cells beside them.
inline constexpr int net_apron = 2;

/// Voxel `i` along an axis is sampled at `(i + 1/2) * size`.
using LatticeIndex = Vec3<int64_t>;

struct VoxelChunk {
  LatticeIndex first;  ///< Of its samples, the apron's included.
  int32_t surface;     ///< On a plane, the rect of the surface batch that holds its columns.
};

/// One of a batch's samples, or the cell that has it as its lowest corner.
struct VoxelAddress {
  int32_t chunk;
  Vec3<int32_t> at;
};

/// What part of the lattice is meshed, and how.
struct NetOptions {
  LatticeIndex low;
  LatticeIndex high;  ///< One past the last voxel.
  bool is_closed;     ///< Whether all outside counts as air.
  Vec3<double> origin;
};

struct NetVertex {
  Vec3<double> point;   ///< World metres.
  Vec3<float> outward;  ///< Roughly, and of any length.
  VoxelAddress cell;
  uint32_t sheet;  ///< The cell's edges that it lies among, as `cube::Edges`.
  uint8_t material;
  bool is_on_wall;  ///< Of the box, rather than on the terrain.
};

/// The pointers are all host or all device.
struct VoxelBatch {
  int32_t chunk_count = 0;
  int32_t apron = 0;  ///< Extra samples on each side of a chunk: `net_apron` for a mesh, else 0.
  const VoxelChunk* chunks = nullptr;
  /// The ground under the samples, and later under the vertices. On a sphere no two samples share
  /// it, so there each layer of a chunk has a rect of loose points.
  BatchView surface;
  Vec3<double>* surface_points = nullptr;
  uint8_t* materials = nullptr;

  // Meshes only.
  NetOptions net{};
  float* density = nullptr;
  /// Each cell's vertices in the low half and faces in the high half: first their counts, then how
  /// many come before. One more entry holds the totals.
  uint64_t* starts = nullptr;
  uint32_t vertex_count = 0;
  NetVertex* net_vertices = nullptr;
  Vertex* vertices = nullptr;
  Rgba8* colors = nullptr;
  Vec3<uint32_t>* triangles = nullptr;

  [[nodiscard]] CRATON_FN int32_t side() const { return voxel_chunk_size + 2 * apron; }
  [[nodiscard]] CRATON_FN int32_t pitch() const { return BatchShape{1, side(), side()}.pitch(); }
  /// Buffers of samples and of cells are indexed [chunk][z][y][x], with padded rows.
  [[nodiscard]] CRATON_FN size_t index(const VoxelAddress& address) const {
    const Vec3<int32_t>& at = address.at;
    return ((static_cast<size_t>(address.chunk) * side() + at[2]) * side() + at[1]) * pitch() +
           at[0];
  }
  [[nodiscard]] CRATON_FN size_t entries() const { return index({chunk_count, {}}); }
};

/// The arguments of every volume stage. By default there is one item for each voxel.
struct VolumeStage {
  static constexpr LaneUse lanes = LaneUse::none;

  VolumeView volume;
  VoxelBatch batch;
  CellMemo* memos;  ///< One for each of the volume's octaves. Null on a GPU.

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {batch.chunk_count, {batch.pitch(), batch.side(), batch.side()}};
  }
};

}  // namespace craton
