#include "host/diagnostics/kernel_trial.h"

#include "craton/cuda.h"
#include "craton/recipe_io.h"
#include "craton/scatter.h"
#include "host/diagnostics/voxel_parity.h"
#include "host/mesh/compactor.h"

namespace craton {
namespace {

/// With a quad to a thread, 512² samples fill 128 multiprocessors.
constexpr int trial_side = 512;

constexpr std::string_view plain_planet = R"(
surface = { shape = "sphere", radius = 6371000 }
layer = [{ noise = "perlin", wavelength = 3e6, octaves = 8, amplitude = 8000 }]
color = [{ color = "#406030" }, { color = "#808080", slope = [1, 90] }]
)";

constexpr std::string_view drained_plane = R"(
surface = { shape = "plane", size = 16384, sea_level = -250 }
drainage = { resolution = 128, hillslope = 256 }
climate = {}
scatter = [{ slope = [0, 30], rain = [500, inf] }]
layer = [{ wavelength = 14000, octaves = 5, amplitude = 900 }]
)";

/// Heights alone, and then every channel.
void sample_rect(const BackendOptions& gpu, const Terrain& terrain, const GridRect& rect) {
  Sampler(gpu, terrain.compiled())
      .stream(
          2,
          [&](size_t index) {
            return Batch{{rect}, trial_side, trial_side, index == 0 ? ChannelSet{} : every_channel};
          },
          [](size_t, const Batch&, const SampleBuffers&) {});
}

GridRect central_rect(double spacing) {
  const double corner = -spacing * trial_side / 2;
  return {.grid = plane_grid(corner, corner, spacing, spacing),
          .footprint = static_cast<float>(spacing)};
}

void make_voxels(const BackendOptions& gpu, const Terrain& terrain) {
  const VoxelTrial trial(terrain.compiled());
  std::vector<LatticeIndex> firsts;
  firsts.reserve(16);
  for (int64_t i = 0; i < 16; ++i) {
    firsts.push_back(trial.first + LatticeIndex{i % 4, 0, i / 4} * int64_t{voxel_chunk_size});
  }
  const NetOptions net{trial.first, firsts.back() + LatticeIndex{32, 32, 32}, true,
                       trial.net.origin};
  VoxelMaker(gpu, trial.volume).stream(firsts, net, [](const VoxelResult&) {});
}

void make_chunks(const BackendOptions& gpu, const Terrain& planet) {
  const std::unique_ptr<Device> memory = make_device(gpu);
  const auto room = [&]<class T>(size_t each, std::span<T>& buffer) {
    buffer = {memory->allocate<T>(fewest_slots * each), fewest_slots * each};
  };
  ChunkBuffers pool;
  room(vertices_per_slot, pool.vertices);
  room(indices_per_slot, pool.indices);
  room(1, pool.textures);
  memory->with_stream([&](const gpu::Stream& stream) {
    make_cuda_chunk_streamer(planet, pool, stream.handle(), {.backend = gpu})
        ->finish({.position = {0, 0, 1e7}, .width = 720});
  });
}

}  // namespace

void run_kernel_trial(int device) {
  const BackendOptions gpu = resolve({.kind = BackendKind::cuda, .device = device});
  Recipe alps = load_source("alps");
  alps.domain.interpolate = true;
  sample_rect(gpu, Terrain(alps), central_rect(4));
  const Terrain drained(parse_recipe(drained_plane));
  sample_rect(gpu, drained, central_rect(32));
  make_instances(drained, {.region = Region{0, 0, 2000, 2000}, .backend = gpu});

  const Terrain planet(parse_recipe(plain_planet));
  const GridRect face{.grid = cube_grid(0, trial_side)};
  sample_rect(gpu, planet, face);
  sample_rect(gpu, planet.flattened({{46, 8}, 1e6}), central_rect(4000));
  Sampler sampler(gpu, planet.compiled());
  compact(sampler, {.windows = {face},
                    .width = trial_side + 1,
                    .height = trial_side + 1,
                    .options = {.max_error = 400},
                    .prefers_kernels = true});
  make_chunks(gpu, planet);
  make_voxels(gpu, Terrain(load_source("caves")));
  make_voxels(gpu, planet);
}

}  // namespace craton
