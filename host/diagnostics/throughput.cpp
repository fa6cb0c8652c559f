#include "host/diagnostics/throughput.h"

#include <algorithm>
#include <chrono>
#include <numbers>

#include "host/diagnostics/voxel_parity.h"
#include "host/mesh/rounding.h"

namespace craton {
namespace {

constexpr int timed_rect_side = 64;
constexpr size_t timed_rect_samples = size_t{timed_rect_side} * timed_rect_side;

GridRect scattered_rect(const CompiledTerrain& terrain, size_t number) {
  // An odd stride visits every chunk, and any short run of them samples the whole terrain.
  constexpr size_t across = throughput_cells / timed_rect_side;
  const size_t place = number * 2531 % (across * across);
  GridRect chunk{.first_column = static_cast<int64_t>(place % across * timed_rect_side),
                 .first_row = static_cast<int64_t>(place / across * timed_rect_side)};
  const Extent& extent = terrain.extent;
  double side = std::max(extent.width, extent.depth);
  if (terrain.is_sphere()) {
    side = terrain.recipe.surface.radius * std::numbers::pi / 2;
    chunk.grid = cube_grid(static_cast<int>(number % cube_face_count), throughput_cells);
  } else {
    chunk.grid = plane_grid(extent.west, extent.north, extent.width / throughput_cells,
                            extent.depth / throughput_cells);
  }
  chunk.footprint = static_cast<float>(side / throughput_cells);
  return chunk;
}

/// Asks `run` for ever more runs, until they take `seconds`.
double runs_per_second(double seconds, const std::function<void(size_t count)>& run) {
  size_t count = 2;
  run(count);  // Pays for the allocations.
  for (;;) {
    const auto start = std::chrono::steady_clock::now();
    run(count);
    const double took =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    if (took >= seconds) return static_cast<double>(count) / took;
    count =
        static_cast<size_t>(static_cast<double>(count) * std::min(1.2 * seconds / took, 10.0)) + 1;
  }
}

double samples_per_second(Backend& backend, const CompiledTerrain& terrain, Outputs outputs,
                          double seconds) {
  const size_t chunks = std::max<size_t>(backend.batch_samples() / timed_rect_samples, 1);
  const auto describe = [&](size_t index) {
    Batch batch{{}, timed_rect_side, timed_rect_side, outputs};
    for (size_t i = 0; i < chunks; ++i) {
      batch.rects.push_back(scattered_rect(terrain, index * chunks + i));
    }
    return batch;
  };
  return static_cast<double>(chunks * timed_rect_samples) *
         runs_per_second(seconds, [&](size_t count) {
           backend.stream(count, describe, [](size_t, const Batch&, const SampleBuffers&) {});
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
double compacted_per_second(const TerrainPtr& terrain, const BackendOptions& resolved,
                            size_t batch_samples, double seconds) {
  CompactionRequest request{{}, timed_rect_side, timed_rect_side, {.max_error = 1e30}};
  for (size_t i = 0; i < 8 * batch_samples / timed_rect_samples + 1; ++i) {
    request.windows.push_back(scattered_rect(*terrain, i));
  }
  const Range heights = compact(terrain, resolved, request).heights;
  request.options.max_error =
      (heights.max - heights.min) / 200 + position_rounding(*terrain, request).step;

  double samples = 0;
  double took = 0;
  while (took < seconds) {
    const CompactMesh mesh = compact(terrain, resolved, request);
    samples += static_cast<double>(request.windows.size() * timed_rect_samples);
    took += mesh.generate_seconds + mesh.compact_seconds;
  }
  return samples / took;
}

}  // namespace

Throughput measure_throughput(const TerrainPtr& terrain, const BackendOptions& options,
                              double seconds) {
  const std::unique_ptr<Backend> backend = make_backend(options, terrain);
  const auto rate = [&](Outputs outputs) {
    return samples_per_second(*backend, *terrain, outputs, seconds);
  };
  const VoxelTrial trial(terrain);
  VoxelMaker maker(options, trial.volume);
  return {describe_backend(resolve(options)),
          {rate({}), rate({.normals = true}), rate({.vertices = true}), rate({.colors = true}),
           compacted_per_second(terrain, resolve(options), backend->batch_samples(), seconds),
           voxels_per_second(maker, trial, false, seconds),
           voxels_per_second(maker, trial, true, seconds)}};
}

}  // namespace craton
