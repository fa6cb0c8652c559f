// Measures how fast a backend evaluates a terrain.
#include <algorithm>
#include <numbers>

#include "host/base/error.h"
#include "host/base/stopwatch.h"
#include "host/diagnostics/voxel_parity.h"
#include "host/mesh/rounding.h"

namespace craton {
namespace {

/// The cells along a plane's extent or a cube's face in the grid that is timed.
constexpr int throughput_cells = 4096;
constexpr int timed_rect_side = 64;
constexpr size_t timed_rect_samples = size_t{timed_rect_side} * timed_rect_side;

GridRect scattered_rect(const CompiledTerrain& terrain, size_t number) {
  // An odd stride visits every rect, and any short run of them samples the whole terrain.
  constexpr size_t across = throughput_cells / timed_rect_side;
  const size_t place = number * 2531 % (across * across);
  GridRect rect{.first_column = static_cast<int64_t>(place % across * timed_rect_side),
                .first_row = static_cast<int64_t>(place / across * timed_rect_side)};
  const Extent& extent = terrain.extent;
  double side = std::max(extent.width, extent.depth);
  if (terrain.is_sphere()) {
    side = terrain.recipe.surface.radius * std::numbers::pi / 2;
    rect.grid = cube_grid(static_cast<int>(number % cube_face_count), throughput_cells);
  } else {
    rect.grid = plane_grid(extent.west, extent.north, extent.width / throughput_cells,
                           extent.depth / throughput_cells);
  }
  rect.footprint = static_cast<float>(side / throughput_cells);
  return rect;
}

/// Calls `run` with a growing count, until one call takes `seconds`.
double runs_per_second(double seconds, const std::function<void(size_t count)>& run) {
  size_t count = 2;
  run(count);  // Pays for the allocations.
  for (;;) {
    const Stopwatch watch;
    run(count);
    const double took = watch.seconds();
    if (took >= seconds) return static_cast<double>(count) / took;
    count =
        static_cast<size_t>(static_cast<double>(count) * std::min(1.2 * seconds / took, 10.0)) + 1;
  }
}

double samples_per_second(Sampler& sampler, const CompiledTerrain& terrain, ChannelSet channels,
                          double seconds) {
  const size_t rects = std::max<size_t>(sampler.batch_samples() / timed_rect_samples, 1);
  const auto describe = [&](size_t index) {
    Batch batch{{}, timed_rect_side, timed_rect_side, channels};
    for (size_t i = 0; i < rects; ++i) {
      batch.rects.push_back(scattered_rect(terrain, index * rects + i));
    }
    return batch;
  };
  return static_cast<double>(rects * timed_rect_samples) *
         runs_per_second(seconds, [&](size_t count) {
           sampler.stream(count, describe, [](size_t, const Batch&, const SampleBuffers&) {});
         });
}

/// On one chunk across the surface, over and over. No two in a row share their columns.
double voxels_per_second(VoxelMaker& maker, const VoxelTrial& trial, bool meshes, double seconds) {
  constexpr double chunk_voxels = voxel_chunk_size * voxel_chunk_size * voxel_chunk_size;
  const NetOptions endless{.high = trial.first + LatticeIndex{64, 64, 64}};
  return chunk_voxels * runs_per_second(seconds, [&](size_t count) {
           std::vector firsts(count, trial.first);
           for (size_t index = 0; index < count; index += 2) ++firsts[index][0];
           maker.stream(firsts, meshes ? std::optional(endless) : std::nullopt,
                        [](const VoxelResult&) {});
         });
}

/// At the default effort, to a two-hundredth of the relief.
double compacted_per_second(Sampler& sampler, const CompiledTerrain& terrain, double seconds) {
  CompactionRequest request{{}, timed_rect_side, timed_rect_side, {.max_error = 1e30}};
  for (size_t i = 0; i < 8 * sampler.batch_samples() / timed_rect_samples + 1; ++i) {
    request.windows.push_back(scattered_rect(terrain, i));
  }
  const Range heights = compact(sampler, request).heights;
  request.options.max_error =
      (heights.max - heights.min) / 200 + position_rounding(terrain, request).step;

  double samples = 0;
  double took = 0;
  while (took < seconds) {
    const CompactMesh mesh = compact(sampler, request);
    samples += static_cast<double>(request.windows.size() * timed_rect_samples);
    took += mesh.generate_seconds + mesh.compact_seconds;
  }
  return samples / took;
}

}  // namespace

Throughput measure_throughput(const Terrain& terrain, const BackendOptions& backend,
                              double seconds) {
  if (!(seconds > 0 && seconds < 1e9)) fail_input("{} seconds cannot be timed.", seconds);
  const TerrainPtr& compiled = terrain.compiled();
  const BackendOptions resolved = resolve(backend);
  std::vector<double> rates(stage_count);

  Sampler sampler(resolved, compiled);
  for (const SampleStage stage : sample_stages) {
    rates[index_of(stage)] =
        samples_per_second(sampler, *compiled, channels_written_by(stage), seconds);
  }
  rates[compaction_stage_index] = compacted_per_second(sampler, *compiled, seconds);

  const VoxelTrial trial(compiled);
  VoxelMaker maker(resolved, trial.volume);
  rates[voxel_stage_index] = voxels_per_second(maker, trial, false, seconds);
  rates[voxel_mesh_stage_index] = voxels_per_second(maker, trial, true, seconds);
  return {describe_backend(resolved), rates};
}

}  // namespace craton
