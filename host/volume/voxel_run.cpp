#include "host/volume/voxel_run.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "cuda/mesh/nets/stages.h"
#include "cuda/volume/stages.h"

namespace craton {
namespace {

/// The depths below the surface, before overhangs move it, outside which `choose_materials` gives
/// the same result for any top material. They are widened to cover rounding.
Range depths_of_top_material(const VolumeProgram& program) {
  double deepest = program.top_reach;
  for (const StratumProgram& stratum : std::span(program.strata, program.stratum_count - 1)) {
    if (stratum.under != air_material) deepest = std::max<double>(deepest, stratum.depth);
  }
  const double margin = 1.001 * std::abs(program.overhang_amplitude) + 1e-12 * program.radius;
  return {-margin, 1.001 * deepest + margin};
}

class VoxelRun {
 public:
  VoxelRun(Device& device, const DeviceVolume& volume, VoxelResult& result)
      : device_(device),
        volume_(*volume.host),
        terrain_(volume.terrain),
        result_(result),
        stage_{volume.view, result.layout, device.memos(volume_.octaves.size())} {}

  void make_voxels(bool keeps_density) {
    VoxelBatch& batch = stage_.batch;
    const bool is_sphere = volume_.terrain->is_sphere();
    Batch ground{is_sphere ? loose_rects(result_.chunks.size() * batch.side()) : assign_columns(),
                 batch.side(), batch.side()};
    // The colour rules are only needed to choose among several top materials.
    const bool needs_splat = volume_.terrain->materials.size() > 1;
    const bool has_more = volume_.terrain->materials.size() > splat_materials;
    // On a sphere each voxel has a sample of its own, and few are near enough to show a top
    // material.
    const bool defers_splat = needs_splat && is_sphere && !device_.is_gpu() && !has_more;
    if (needs_splat && !defers_splat) ground.channels = {Channel::splat};
    if (has_more) ground.channels.add(Channel::more_splat);

    batch.chunks = device_.upload<VoxelChunk>(result_.chunks);
    batch.materials = device_.allocate<uint8_t>(batch.entries());
    if (keeps_density) batch.density = device_.allocate<float>(batch.entries());
    sample_ground<FindSamplePoints>(ground, is_sphere);
    if (defers_splat) find_shallow_splats();
    device_.run(FillVoxels{stage_});
    result_.materials = device_.download(batch.materials, batch.entries());
  }

  void make_mesh(const NetOptions& net) {
    VoxelBatch& batch = stage_.batch;
    batch.net = net;
    batch.starts = device_.allocate<uint64_t>(batch.entries() + 1);
    device_.run(CountCells{stage_});
    device_.run(NumberCells{batch.starts, batch.entries()});
    const std::span totals = device_.download(batch.starts + batch.entries(), 1);
    device_.wait();
    const uint32_t vertices = batch.vertex_count = vertices_in(totals[0]);
    const size_t triangles = size_t{2} * faces_in(totals[0]);
    if (vertices == 0) return;

    batch.net_vertices = device_.allocate<NetVertex>(vertices);
    batch.vertices = device_.allocate<Vertex>(vertices);
    batch.colors = device_.allocate<Rgba8>(vertices);
    batch.triangles = device_.allocate<Vec3<uint32_t>>(triangles);
    device_.run(PlaceVertices{stage_});
    device_.run(ConnectVertices{stage_});
    constexpr int width = 32;
    const auto rows = static_cast<int>((vertices + width - 1) / width);
    sample_ground<FindVertexPoints>({loose_rects(1), width, rows, {Channel::color}}, true);
    device_.run(ShadeVertices{stage_});

    result_.net_vertices = device_.download(batch.net_vertices, vertices);
    result_.vertices = device_.download(batch.vertices, vertices);
    result_.colors = device_.download(batch.colors, vertices);
    result_.triangles = device_.download(batch.triangles, triangles);
  }

 private:
  /// Evaluates the surface: on the rects' grids, or at the points that `FindPoints` writes.
  template <class FindPoints>
  void sample_ground(Batch ground, bool at_points) {
    VoxelBatch& batch = stage_.batch;
    if (at_points) {
      batch.surface = {ground.shape()};
      batch.surface_points = device_.allocate<Vec3<double>>(ground.shape().entries());
      device_.run(FindPoints{stage_});
      if (terrain_.drainage != nullptr) ground.bounds = bounds_under_chunks();
    }
    if (terrain_.drainage != nullptr) ground.channels.add(Channel::water);
    batch.surface = enqueue_samples(device_, terrain_, ground, batch.surface_points);
  }

  /// On a CPU and a sphere, fills the splat of each voxel whose material can depend on it.
  void find_shallow_splats() {
    const VolumeProgram& program = volume_.program;
    VoxelBatch& batch = stage_.batch;
    SampleBuffers& ground = batch.surface.samples;
    const Range depths = depths_of_top_material(program);
    std::vector<size_t> entries;
    std::vector<Vec3<double>> points;
    for (int32_t chunk = 0; chunk < batch.chunk_count; ++chunk) {
      const auto squared = [&](int axis, int32_t line) {
        const auto index = static_cast<double>(result_.chunks[chunk].first[axis] + line);
        const double metres = (index + 0.5) * program.voxel_size;
        return metres * metres;
      };
      for (int32_t line = 0; line < batch.side() * batch.side(); ++line) {
        const VoxelAddress first{chunk, {0, line / batch.side(), line % batch.side()}};
        const SampleIndex under = ground_under(program, batch, first);
        size_t entry = batch.surface.shape.index(under.rect, under.row, under.column);
        const double off_axis = squared(1, first.at[1]) + squared(2, first.at[2]);
        for (int32_t x = 0; x < batch.side(); ++x, ++entry) {
          const double depth =
              program.radius + ground.height[entry] - std::sqrt(squared(0, x) + off_axis);
          if (depth < depths.min || depth > depths.max) continue;
          entries.push_back(entry);
          points.push_back(batch.surface_points[entry]);
        }
      }
    }
    if (entries.empty()) return;

    const Batch shallow =
        point_batch(std::move(points), static_cast<float>(volume_.footprint), {Channel::splat});
    const Rgba8* splats = enqueue_samples(device_, terrain_, shallow).samples.splat;
    ground.splat = device_.allocate<Rgba8>(batch.surface.shape.entries());
    std::fill_n(ground.splat, batch.surface.shape.entries(), Rgba8{});
    for (size_t i = 0; i < entries.size(); ++i) ground.splat[entries[i]] = splats[i];
  }

  /// For each chunk, a ball around the points of the bare shape that lie under it.
  [[nodiscard]] std::vector<BoundingBall> bounds_under_chunks() const {
    const VolumeProgram& program = volume_.program;
    const double half = stage_.batch.side() / 2.0;
    std::vector<BoundingBall> bounds;
    for (const VoxelChunk& chunk : result_.chunks) {
      const Vec3<double> centre = per_axis<3>(
          [&](int i) { return (static_cast<double>(chunk.first[i]) + half) * program.voxel_size; });
      const double radius = 1.8 * half * program.voxel_size;
      if (program.radius == 0) {
        bounds.push_back({{centre[0], 0, centre[2]}, radius});
        continue;
      }
      const double distance = std::max(std::sqrt(dot(centre, centre)), 1e-9);
      const double angle = distance > 2 * radius ? 1.1 * radius / distance : 4;
      bounds.push_back({centre * (program.radius / distance), angle * program.radius});
    }
    return bounds;
  }

  [[nodiscard]] std::vector<GridRect> loose_rects(size_t count) const {
    return std::vector(count, GridRect{.footprint = static_cast<float>(volume_.footprint)});
  }

  /// One rect of the surface for each stack of voxel chunks.
  std::vector<GridRect> assign_columns() {
    const double size = volume_.program.voxel_size;
    std::vector<GridRect> columns;
    const VoxelChunk* below = nullptr;
    for (VoxelChunk& chunk : result_.chunks) {
      if (below == nullptr || !share_columns(chunk.first, below->first)) {
        columns.push_back({.grid = plane_grid(size / 2, size / 2, size, size),
                           .first_column = chunk.first[0],
                           .first_row = chunk.first[2],
                           .footprint = static_cast<float>(volume_.footprint)});
      }
      chunk.surface = static_cast<int32_t>(columns.size() - 1);
      below = &chunk;
    }
    return columns;
  }

  Device& device_;
  const CompiledVolume& volume_;
  const DeviceProgram& terrain_;
  VoxelResult& result_;
  VolumeStage stage_;
};

}  // namespace

VoxelResult enqueue_voxels(Device& device, const DeviceVolume& volume,
                           std::span<const LatticeIndex> firsts,
                           const std::optional<NetOptions>& net) {
  const int32_t apron = net ? net_apron : 0;
  VoxelResult result{
      .layout = {.chunk_count = static_cast<int32_t>(firsts.size()), .apron = apron}};
  for (const LatticeIndex& first : firsts) {
    result.chunks.push_back({first - LatticeIndex{apron, apron, apron}, 0});
  }
  VoxelRun run(device, volume, result);
  run.make_voxels(net.has_value());
  if (net) run.make_mesh(*net);
  return result;
}

}  // namespace craton
