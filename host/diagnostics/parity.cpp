#include "host/diagnostics/parity.h"

#include <algorithm>
#include <cmath>
#include <random>

#include "host/base/error.h"
#include "host/base/fingerprint.h"
#include "host/compile/compile.h"
#include "host/diagnostics/voxel_parity.h"
#include "host/mesh/rounding.h"

namespace craton {
namespace {

/// 0, unless the finest octaves cannot be resolved that far out.
float finest_footprint(const CompiledTerrain& terrain, double distance) {
  for (float footprint = 0;; footprint = footprint * 4 + 0.001f) {
    try {
      check_reach(terrain, distance, footprint);
      return footprint;
    } catch (const Error&) {
      if (footprint > distance) throw;
    }
  }
}

GridRect parity_rect(const Grid& grid, int64_t column, int64_t row, double footprint) {
  return {.grid = grid,
          .first_column = column,
          .first_row = row,
          .origin = {3, -5, 7},
          .u = {0, 1, 100},
          .v = {100, -1, 100},
          .footprint = static_cast<float>(footprint)};
}

std::vector<GridRect> plane_parity_rects(const CompiledTerrain& terrain, int cells) {
  const Extent& extent = terrain.extent;
  std::vector<GridRect> rects;
  for (const double zoom : {1, 16, 256}) {
    const double spacing = extent.width / cells / zoom;
    const Grid grid = plane_grid(extent.west, extent.north, spacing, extent.depth / cells / zoom);
    const auto first = static_cast<int64_t>((zoom - 1) * cells * 0.4);
    rects.push_back(parity_rect(grid, first, first, spacing));
  }
  // Centimetre steps across the origin, and 10,000 km from it.
  const Grid fine = plane_grid(0, 0, 0.01, 0.01);
  rects.push_back(parity_rect(fine, -cells / 2, -cells / 2, 0));
  rects.push_back(parity_rect(fine, 1'000'000'000, -700'000'000, finest_footprint(terrain, 1e7)));
  return rects;
}

std::vector<GridRect> sphere_parity_rects(const CompiledTerrain& terrain, int cells, int rows) {
  const double radius = terrain.recipe.surface.radius;
  const double finest = finest_footprint(terrain, radius);
  std::vector<GridRect> rects;
  for (int face = 0; face < cube_face_count; ++face) {
    // Each face at a deeper level, from the whole of one to a corner with every octave.
    const int64_t face_cells = int64_t{cells} << (4 * face);
    const double spacing = face + 1 < cube_face_count ? 1.57 * radius / face_cells : 0;
    rects.push_back(
        parity_rect(cube_grid(face, face_cells), face_cells - cells, 0, std::max(spacing, finest)));
  }
  rects.push_back(parity_rect(equirectangular_grid(cells, rows - 1), 0, 0, radius / 100));
  return rects;
}

std::vector<Vec3<double>> parity_points(const CompiledTerrain& terrain, size_t count) {
  // mt19937 gives the same numbers in every standard library, but the distributions do not.
  std::mt19937 engine(1);
  const auto share = [&] { return static_cast<double>(engine()) * 0x1p-32; };
  const Extent& extent = terrain.extent;
  // With drainage, each point that lies apart needs tiles of its own. So they gather near one
  // place, which on a planet is a corner of the cube.
  const double spread = !terrain.drainage ? 1 : terrain.is_sphere() ? 1e-4 : 1.0 / 32;
  const double lowest = terrain.drainage ? 0.4 : terrain.is_sphere() ? -0.5 : 0;
  const auto coordinate = [&] { return lowest + share() * spread; };
  std::vector<Vec3<double>> points(count);
  for (Vec3<double>& point : points) {
    if (terrain.is_sphere()) {
      const Vec3<double> ray{coordinate(), coordinate(), coordinate()};
      const double length = std::sqrt(ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2]);
      point = ray * (terrain.recipe.surface.radius / length);
    } else {
      point = {extent.west + coordinate() * extent.width, 0,
               extent.north + coordinate() * extent.depth};
    }
  }
  return points;
}

/// The batch's first rect, compacted by each method that every backend has kernels for.
std::vector<uint32_t> compaction_words(Sampler& sampler, const Batch& batch) {
  std::vector<uint32_t> words;
  const auto append = [&](const auto& values) {
    append_words(words, std::span(values.data(), values.size()));
  };
  CompactionRequest request{{batch.rects.front()}, batch.width, batch.width};
  request.prefers_kernels = true;
  const auto run = [&](const CompactionOptions& options) {
    request.options = options;
    const CompactMesh mesh = compact(sampler, request);
    append(mesh.windows[0].vertices);
    append(mesh.windows[0].colors);
    append(mesh.windows[0].triangles);
    append(std::array{mesh.error});
    return mesh.heights;
  };
  const Range heights = run({.flat_angle = 5, .core_spacing = 10});
  const double tolerance =
      (heights.max - heights.min) / 25 + position_rounding(sampler.terrain()->host(), request).step;
  run({.max_error = tolerance, .effort = Effort::fast});
  run({.max_error = tolerance, .effort = Effort::standard});
  return words;
}

}  // namespace

std::vector<Batch> parity_batches(const CompiledTerrain& terrain, int side) {
  const int width = side / quad_size * quad_size + 1;
  const int height = side / quad_size * quad_size + 3;
  const double reach = terrain.is_sphere() ? terrain.recipe.surface.radius : terrain.extent.width;
  const std::vector<GridRect> rects = terrain.is_sphere()
                                          ? sphere_parity_rects(terrain, width - 1, height)
                                          : plane_parity_rects(terrain, width - 1);
  std::vector<Batch> batches;
  for (const ChannelSet channels : {ChannelSet{}, every_channel}) {
    batches.push_back({rects, width, height, channels});
    batches.push_back(point_batch(parity_points(terrain, static_cast<size_t>(width) * height),
                                  finest_footprint(terrain, reach), channels));
  }
  return batches;
}

std::span<const std::string_view> stage_names() {
  static constexpr auto names = [] {
    std::array<std::string_view, stage_count> list;
#define CRATON_ROW(name, ...) list[index_of(SampleStage::name)] = #name;
    CRATON_SAMPLE_STAGES(CRATON_ROW)
#undef CRATON_ROW
    list[compaction_stage_index] = "compaction";
    list[voxel_stage_index] = "voxels";
    list[voxel_mesh_stage_index] = "voxel_mesh";
    return list;
  }();
  return names;
}

void append_samples(StageWords& words, const Batch& batch, const SampleBuffers& samples) {
  const BatchShape shape = batch.shape();
  const bool has_normals = samples.normal[0] != nullptr;
  const auto append = [&](Channel channel, const auto* buffer) {
    // A recipe of up to four materials keeps the hashes that it was released with.
    if (channel == Channel::more_splat &&
        std::ranges::all_of(std::as_bytes(std::span(buffer, shape.entries())),
                            [](std::byte byte) { return byte == std::byte{}; }))
      return;
    SampleStage stage = stage_of(channel);
    if (stage == SampleStage::height && has_normals) stage = SampleStage::surface;
    for (size_t first = 0; first < shape.entries(); first += shape.pitch()) {
      append_words(words[index_of(stage)], std::span(buffer + first, shape.width));
    }
  };
  each_buffer(batch.channels, append, samples);
}

StageWords collect_stages(Sampler& sampler, std::span<const Batch> batches) {
  StageWords words;
  sampler.stream(
      batches.size(), [&](size_t index) { return batches[index]; },
      [&](size_t /*index*/, const Batch& batch, const SampleBuffers& samples) {
        append_samples(words, batch, samples);
      });
  return words;
}

std::vector<StageParity> compare_stages(const StageWords& reference, const StageWords& words) {
  std::vector<StageParity> stages(stage_count);
  for (size_t stage = 0; stage < stages.size(); ++stage) {
    const std::vector<uint32_t>& expected = reference[stage];
    const std::vector<uint32_t>& found = words[stage];
    StageParity& parity = stages[stage];
    parity.words = std::max(expected.size(), found.size());
    parity.differing = parity.words;
    parity.hash = fingerprint(std::as_bytes(std::span(found)));
    for (size_t i = 0; i < found.size(); ++i) {
      if (i < expected.size() && found[i] == expected[i]) --parity.differing;
    }
  }
  return stages;
}

bool BackendParity::identical() const {
  return std::ranges::all_of(stages, [](const StageParity& stage) { return stage.differing == 0; });
}

std::vector<BackendParity> check_parity(const Terrain& terrain,
                                        std::span<const BackendOptions> backends, int side) {
  if (side < 4 || side > 512) fail_input("The side is {}, but must be from 4 to 512.", side);
  const TerrainPtr& compiled = terrain.compiled();
  const std::vector<Batch> batches = parity_batches(*compiled, side);
  const VoxelTrial trial(compiled);
  StageWords reference;
  std::vector<BackendParity> results;
  for (const BackendOptions& options : backends) {
    Sampler sampler(options, compiled);
    StageWords words = collect_stages(sampler, batches);
    words[compaction_stage_index] = compaction_words(sampler, batches.front());
    collect_voxel_stages(trial, options, words);
    if (results.empty()) reference = words;
    results.push_back({describe_backend(resolve(options)), compare_stages(reference, words)});
  }
  return results;
}

}  // namespace craton
