// Fills and meshes ranges of one volume, reporting progress as it goes.
#pragma once

#include "host/formats/mesh/mesh_writer.h"
#include "host/jobs/job.h"
#include "host/volume/voxel_maker.h"

namespace craton {

/// Limits the memory, which holds the whole mesh.
inline constexpr int64_t max_meshed_voxels = int64_t{1} << 28;

/// The surface nets of all chunks, welded together.
struct NetMesh {
  std::vector<Vertex> vertices;
  std::vector<Rgba8> colors;
  std::vector<uint8_t> materials;
  std::vector<IndexedTriangle> triangles;
  std::vector<int64_t> counts;  ///< Of each material's voxels in the range.
};

/// The ranges must have been checked. Progress is in voxels.
class VoxelJob : public Job {
 public:
  VoxelJob(const VolumePtr& volume, const BackendOptions& backend, ProgressCallback progress);

  /// `voxels` is indexed [z][y][x].
  void fill(const VoxelRange& range, std::span<uint8_t> voxels);
  NetMesh mesh(const VoxelRange& range, bool is_closed, const Point& origin);

 private:
  /// Streams the chunks that cover `covered`, and hands over their rows within `range`. Returns how
  /// many voxels it left out as proven air.
  template <class TakeRow>
  int64_t make(const VoxelRange& covered, const VoxelRange& range,
               const std::optional<NetOptions>& net, const VoxelMaker::Consume& consume,
               const TakeRow& take_row);

  VoxelMaker maker_;
};

}  // namespace craton
