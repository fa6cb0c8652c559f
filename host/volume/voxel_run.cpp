#include "host/volume/voxel_run.h"

#include "cuda/mesh/nets/surface_nets.h"
#include "host/device/batch.h"

namespace craton {
namespace {

class VoxelRun {
 public:
  VoxelRun(VolumeDevice& device, const CompiledVolume& volume, VoxelResult& result)
      : device_(device), volume_(volume), result_(result), batch_(result.layout) {}

  void make_voxels(bool keeps_density) {
    const bool is_sphere = volume_.terrain->is_sphere();
    const int side = batch_.side();
    ground_ = is_sphere ? loose_rects(result_.chunks.size() * side) : assign_columns();
    batch_.chunks = send(result_.chunks);
    // The colour rules are only needed to choose among several top materials.
    prepare_surface(side, side, is_sphere, {.colors = volume_.terrain->materials.size() > 1});
    batch_.materials = take<uint8_t>(batch_.entries());
    if (keeps_density) batch_.density = take<float>(batch_.entries());

    if (is_sphere) device_.run(VolumeStep::sample_points, batch_);
    device_.run_terrain(batch_.surface);
    device_.run(VolumeStep::voxels, batch_);
    fetch(result_.materials, batch_.materials, batch_.entries());
  }

  void make_mesh(const NetOptions& net) {
    batch_.net = net;
    batch_.starts = take<uint64_t>(batch_.entries() + 1);
    device_.run(VolumeStep::count_cells, batch_);
    uint64_t totals = 0;
    device_.download(&totals, batch_.starts + batch_.entries(), sizeof(totals));
    const uint32_t vertices = batch_.vertex_count = vertices_in(totals);
    const size_t triangles = size_t{2} * quads_in(totals);

    if (vertices > 0) {
      constexpr int width = 32;
      ground_ = loose_rects(1);
      prepare_surface(width, static_cast<int>((vertices + width - 1) / width), true,
                      {.colors = true});
      batch_.net_vertices = take<NetVertex>(vertices);
      batch_.vertices = take<Vertex>(vertices);
      batch_.colors = take<Rgba8>(vertices);
      batch_.triangles = take<Vec3<uint32_t>>(triangles);

      device_.run(VolumeStep::place_vertices, batch_);
      device_.run(VolumeStep::connect_vertices, batch_);
      device_.run(VolumeStep::vertex_points, batch_);
      device_.run_terrain(batch_.surface);
      device_.run(VolumeStep::shade_vertices, batch_);
    }
    fetch(result_.net_vertices, batch_.net_vertices, vertices);
    fetch(result_.vertices, batch_.vertices, vertices);
    fetch(result_.colors, batch_.colors, vertices);
    fetch(result_.triangles, batch_.triangles, triangles);
  }

 private:
  template <class T>
  T* take(size_t count) {
    return reinterpret_cast<T*>(device_.memory(slots_taken_++, count * sizeof(T)));
  }

  template <class T>
  const T* send(const std::vector<T>& values) {
    T* copy = take<T>(values.size());
    device_.upload(copy, values.data(), values.size() * sizeof(T));
    return copy;
  }

  template <class T>
  void fetch(std::vector<T>& values, const T* from, size_t count) {
    values.resize(count);
    if (count > 0) device_.download(values.data(), from, count * sizeof(T));
  }

  [[nodiscard]] std::vector<GridRect> loose_rects(size_t count) const {
    return std::vector(count, GridRect{.footprint = static_cast<float>(volume_.footprint)});
  }

  /// One chunk of the surface for each stack of voxel chunks.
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

  void prepare_surface(int width, int height, bool has_points, const Outputs& outputs) {
    const BatchShape shape{static_cast<int32_t>(ground_.size()), width, height};
    batch_.surface_points = has_points ? take<Vec3<double>>(shape.entries()) : nullptr;
    batch_.surface = {shape, send(ground_), take<GridLine>(ground_.size() * shape.lines_per_rect()),
                      batch_.surface_points,
                      carve_samples(take<std::byte>(sample_bytes(shape, outputs)), shape, outputs)};
  }

  VolumeDevice& device_;
  const CompiledVolume& volume_;
  VoxelResult& result_;
  VoxelBatch batch_;
  std::vector<GridRect> ground_;  ///< The surface's chunks, which must outlast their upload.
  size_t slots_taken_ = 0;
};

}  // namespace

void run_voxel_batch(VolumeDevice& device, const CompiledVolume& volume,
                     std::span<const LatticeIndex> firsts, const std::optional<NetOptions>& net,
                     VoxelResult& result) {
  const int32_t apron = net ? net_apron : 0;
  result.layout = {.chunk_count = static_cast<int32_t>(firsts.size()), .apron = apron};
  result.chunks.clear();
  for (const LatticeIndex& first : firsts) {
    result.chunks.push_back({first - LatticeIndex{apron, apron, apron}, 0});
  }
  VoxelRun run(device, volume, result);
  run.make_voxels(net.has_value());
  if (net) run.make_mesh(*net);
}

}  // namespace craton
