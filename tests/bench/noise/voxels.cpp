// Voxels beside FastNoise2 filling the same grid with the same 3D octaves.
#include "craton/voxels.h"

#include <string>
#include <vector>

#include "tests/bench/noise/turns.h"

namespace craton {
namespace {

struct VoxelCase {
  VolumeNoise noise;
  int octaves;
  /// If so, every voxel lies within the caverns' depths, and neither air nor depth saves any work.
  bool is_buried;
  InstructionSet instruction_set;

  /// The finest octave spans four voxels.
  [[nodiscard]] double wavelength() const { return 2 << octaves; }
  [[nodiscard]] VoxelRange range() const {
    return {{0, is_buried ? -2000 : -192, 0}, {64, 256, 64}};
  }
};

Turn our_voxel_turn(const VoxelCase& test) {
  Recipe recipe;
  recipe.layers = {{.wavelength = 400, .amplitude = 40}};
  recipe.caves = {{.noise = test.noise,
                   .wavelength = test.wavelength(),
                   .octaves = test.octaves,
                   .flatten = 1,
                   .depth = {10, test.is_buried ? 1e6 : 150}}};
  return [test, world = VoxelWorld(Terrain(recipe), 1), range = test.range(),
          voxels = std::vector<uint8_t>(test.range().count())]() mutable {
    world.fill(range, voxels, {BackendKind::cpu, test.instruction_set, 1});
    range.first[0] += range.size[0];
  };
}

/// Only the noise, as floats, in chunks that stay in its cache.
Turn peer_voxel_turn([[maybe_unused]] const VoxelCase& test) {
#if defined(CRATON_HAS_FASTNOISE2)
  const auto make = test.noise == VolumeNoise::perlin ? peer_fractal<FastNoise::Perlin>
                                                      : peer_fractal<FastNoise::Simplex>;
  return [fractal = make(test.instruction_set, test.wavelength(), test.octaves),
          range = test.range(), values = std::vector<float>(32768)]() mutable {
    const auto line = [&](int axis, int step) {
      return static_cast<float>(range.first[axis] + step);
    };
    for (int z = 0; z < range.size[2]; z += 32) {
      for (int y = 0; y < range.size[1]; y += 32) {
        for (int x = 0; x < range.size[0]; x += 32) {
          fractal->GenUniformGrid3D(values.data(), line(0, x), line(1, y), line(2, z), 32, 32, 32,
                                    1, 1, 1, 1);
          benchmark::DoNotOptimize(values[0]);
        }
      }
    }
    range.first[0] += range.size[0];
  };
#else
  return {};
#endif
}

void voxels_against_peer(benchmark::State& state, const VoxelCase& test) {
  take_turns(state, our_voxel_turn(test), peer_voxel_turn(test),
             static_cast<double>(test.range().count()));
}

}  // namespace

void register_voxel_cases(InstructionSet instruction_set) {
  for (const auto& [name, noise] :
       {std::pair{"perlin", VolumeNoise::perlin}, {"simplex", VolumeNoise::simplex}}) {
    for (const int count : {3, 4, 6}) {
      for (const bool is_buried : {false, true}) {
        const std::string title = "voxels/" + std::string(instruction_set_name(instruction_set)) +
                                  "/" + name + "/" + std::to_string(count) +
                                  (is_buried ? "/buried" : "/across");
        benchmark::RegisterBenchmark(title.c_str(), voxels_against_peer,
                                     VoxelCase{noise, count, is_buried, instruction_set})
            ->Unit(benchmark::kMillisecond);
      }
    }
  }
}

}  // namespace craton
