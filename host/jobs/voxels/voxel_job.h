// Fills and meshes ranges of one volume, reporting progress and counting materials as it goes.
#pragma once

#include "host/backend/volume/voxel_maker.h"
#include "host/io/mesh_writer.h"
#include "host/jobs/job.h"

namespace craton {

/// A mesh is held in memory.
inline constexpr int64_t max_meshed_voxels = int64_t{1} << 28;

/// Chunks welded together.
struct NetMesh {
  std::vector<Vertex> vertices;
  std::vector<Rgba8> colors;
  std::vector<uint8_t> materials;
  std::vector<IndexedTriangle> triangles;
};

/// The ranges must have been checked. Progress is in voxels.
class VoxelJob : public Job {
 public:
  VoxelJob(const VolumePtr& volume, const BackendOptions& backend, ProgressCallback progress);

  /// `voxels` is indexed [z][y][x].
  void fill(const VoxelRange& range, std::span<uint8_t> voxels);
  NetMesh mesh(const VoxelRange& range, bool is_closed, const Point& origin);

  /// Of each material, in all the ranges so far.
  [[nodiscard]] const std::vector<int64_t>& counts() const { return counts_; }

 private:
  /// Streams the chunks that cover `covered`, counting the voxels that are within `range`. Those
  /// also go into `voxels`, unless it is empty.
  void make(const VoxelRange& covered, const VoxelRange& range,
            const std::optional<NetOptions>& net, std::span<uint8_t> voxels,
            const VoxelMaker::Consume& consume);
  /// Returns how many voxels.
  int64_t take_chunk(const VoxelResult& result, int32_t chunk, const VoxelRange& range,
                     std::span<uint8_t> voxels);

  VoxelMaker maker_;
  std::vector<int64_t> counts_;
};

}  // namespace craton
