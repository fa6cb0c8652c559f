#include "host/diagnostics/voxel_parity.h"

#include <cmath>
#include <cstring>

#include "cuda/math/lanes.h"
#include "host/compile/volume.h"

namespace craton {

VoxelTrial::VoxelTrial(const TerrainPtr& terrain) {
  constexpr double voxel_size = 4;
  volume = compile_volume(terrain, voxel_size, voxel_size);
  const Vec3<double> up =
      terrain->is_sphere() ? Vec3<double>{0.36, 0.8, -0.48} : Vec3<double>{0, 1, 0};
  const Vec3<double> bare = up * terrain->shape_radius();
  CpuEvaluator evaluator;
  const float height =
      *evaluator.evaluate(terrain->on_cpu(), point_batch({bare}, voxel_size, {})).height;
  const Vec3<double> centre = bare + up * (height - 10 * voxel_size);
  first = per_axis<3>([&](int i) -> int64_t {
    return std::llround(centre[i] / voxel_size) - voxel_chunk_size / 2;
  });
  net = {first + LatticeIndex{1, 1, 1}, first + LatticeIndex{29, 40, 31}, true, centre};
  check_reach(*volume, std::sqrt(dot(centre, centre)) + 2 * voxel_chunk_size * voxel_size);
}

void collect_voxel_stages(const VoxelResult& result, StageWords& words) {
  std::vector<uint32_t>& voxels = words[voxel_stage_index];
  const VoxelBatch& layout = result.layout;
  for (size_t row = 0; row < layout.entries(); row += layout.pitch()) {
    voxels.insert(voxels.end(), &result.materials[row], &result.materials[row] + layout.side());
  }
  std::vector<uint32_t>& mesh = words[voxel_mesh_stage_index];
  append_words(mesh, result.vertices);
  append_words(mesh, result.colors);
  append_words(mesh, result.triangles);
}

void collect_voxel_stages(const VoxelTrial& trial, const BackendOptions& options,
                          StageWords& words) {
  VoxelMaker(options, trial.volume)
      .stream({&trial.first, 1}, trial.net,
              [&](const VoxelResult& result) { collect_voxel_stages(result, words); });
}

}  // namespace craton
