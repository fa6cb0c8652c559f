#include <algorithm>
#include <cmath>

#include "craton/voxels.h"
#include "host/base/error.h"
#include "host/compile/volume.h"
#include "host/jobs/mesh/buffer_writer.h"
#include "host/jobs/voxels/lattice.h"
#include "host/jobs/voxels/voxel_job.h"

namespace craton {
namespace {

VolumePtr checked_volume(const Terrain& terrain, double voxel_size, std::optional<double> detail) {
  if (!(voxel_size >= 1e-3 && voxel_size <= 1e8)) {
    fail_input("@voxel_size {}: give 0.001 to 1e8 metres.", voxel_size);
  }
  const double footprint = detail.value_or(voxel_size);
  if (!(footprint >= 0 && footprint < 1e12)) {
    fail_input("@detail {}: give 0 or more metres.", footprint);
  }
  return compile_volume(terrain.compiled(), voxel_size, footprint);
}

VoxelJob begin_job(const VolumePtr& volume, const VoxelRange& range, const BackendOptions& backend,
                   const ProgressCallback& progress) {
  // A voxel costs about a quarter of a sample.
  return {volume, for_job_size(backend, range.count() / 4), progress};
}

}  // namespace

VoxelWorld::VoxelWorld(const Terrain& terrain, double voxel_size, std::optional<double> detail)
    : terrain_(terrain), compiled_(checked_volume(terrain, voxel_size, detail)) {}

double VoxelWorld::voxel_size() const {
  return compiled_->program.voxel_size;
}

const std::vector<VoxelMaterial>& VoxelWorld::materials() const {
  return compiled_->materials;
}

VoxelRange VoxelWorld::range_of(const Box& box) const {
  return snap_to_lattice(*compiled_, box);
}

void VoxelWorld::fill(const VoxelRange& range, std::span<uint8_t> voxels,
                      const BackendOptions& backend, const ProgressCallback& progress) const {
  check_range(*compiled_, range);
  if (std::ssize(voxels) < range.count()) {
    fail_input("The range has {} voxels, and there is room for {}.", range.count(), voxels.size());
  }
  VoxelJob job = begin_job(compiled_, range, backend, progress);
  job.begin_stage("voxels", static_cast<double>(range.count()));
  job.fill(range, voxels.first(range.count()));
}

VoxelMesh VoxelWorld::mesh(const VoxelRange& range, std::optional<Point> origin,
                           const BackendOptions& backend, const ProgressCallback& progress) const {
  check_range(*compiled_, range);
  check_voxel_count(range, max_meshed_voxels, "a mesh");
  VoxelMesh result{.origin = origin.value_or(box_of(range, voxel_size()).corner)};
  if (!std::ranges::all_of(result.origin, [](double x) { return std::abs(x) < 1e15; })) {
    fail_input("The mesh's origin is not finite.");
  }
  VoxelJob job = begin_job(compiled_, range, backend, progress);
  job.begin_stage("mesh", static_cast<double>(range.count()));
  NetMesh mesh = job.mesh(range, false, result.origin);

  const auto allocate = [&](size_t vertices, size_t indices) {
    result.vertices.resize(vertices);
    result.indices.resize(indices);
    return MeshBuffers{result.vertices, result.indices};
  };
  BufferWriter writer(allocate, mesh.vertices.size(), mesh.triangles.size());
  writer.write_vertices(mesh.vertices, mesh.colors.data());
  writer.write_triangles(mesh.triangles);
  result.materials = std::move(mesh.materials);
  return result;
}

}  // namespace craton
