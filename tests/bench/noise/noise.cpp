// Eight octaves of each noise through the CPU backend, beside FastNoise2 where the build found it.
#include <algorithm>
#include <chrono>
#include <string>
#include <vector>

#include "host/compile/compile.h"
#include "host/terrain/sampler.h"
#include "tests/bench/noise/turns.h"

namespace craton {
namespace {

constexpr int octaves = 8;
constexpr double wavelength = 4096;
/// The finest octave spans two samples: the least at which it still counts in full, and the case
/// in which neighbouring samples share the fewest cells.
constexpr double spacing = 16;
constexpr double radius = 6371000;
constexpr int chunk_side = 64;
constexpr int chunks_a_turn = 16;
constexpr double samples_a_turn = chunks_a_turn * chunk_side * chunk_side;

struct Case {
  Noise noise;
  int dimensions;
  bool gradient;
  InstructionSet instruction_set;
};

TerrainPtr terrain_for(const Case& test) {
  Recipe recipe;
  recipe.surface = {.shape = test.dimensions == 3 ? Shape::sphere : Shape::plane, .radius = radius};
  recipe.layers = {{.noise = test.noise, .wavelength = wavelength, .octaves = octaves}};
  return compile(recipe);
}

/// A rect an Earth's radius from the origin, on a sphere askew to every axis of the lattice.
Batch batch_for(const Case& test, size_t index) {
  constexpr auto cells = static_cast<int64_t>(radius * 1.5707963 / spacing);
  const Grid grid =
      test.dimensions == 3 ? cube_grid(4, cells) : plane_grid(-radius, 0, spacing, spacing);
  const GridRect rect{
      .grid = grid,
      .first_column = cells / 4 * (test.dimensions - 2) + static_cast<int64_t>(index) * chunk_side,
      .first_row = cells / 3,
      .footprint = spacing};
  return {{rect}, chunk_side, chunk_side, {test.gradient ? Channel::normal : Channel::height}};
}

Turn our_turn(const Case& test, int threads, size_t rects) {
  const auto sampler = std::make_shared<Sampler>(
      BackendOptions{BackendKind::cpu, test.instruction_set, threads}, terrain_for(test));
  return [=] {
    sampler->stream(
        rects, [&](size_t index) { return batch_for(test, index); },
        [](size_t, const Batch&, const SampleBuffers& samples) {
          benchmark::DoNotOptimize(samples.height[0]);
        });
  };
}

#if defined(CRATON_HAS_FASTNOISE2)
/// Values only, at float positions near the origin, on its own grid.
Turn peer_turn(const Case& test) {
  const auto make = test.noise == Noise::perlin    ? peer_fractal<FastNoise::Perlin>
                    : test.noise == Noise::simplex ? peer_fractal<FastNoise::Simplex>
                    : test.noise == Noise::value   ? peer_fractal<FastNoise::Value>
                                                   : peer_fractal<FastNoise::CellularDistance>;
  const auto fractal = make(test.instruction_set, wavelength, octaves);
  return [=, values = std::vector<float>(size_t{chunk_side} * chunk_side)]() mutable {
    for (int rect = 0; rect < chunks_a_turn; ++rect) {
      const auto west = static_cast<float>(rect * chunk_side * spacing);
      if (test.dimensions == 2) {
        fractal->GenUniformGrid2D(values.data(), west, 0, chunk_side, chunk_side, spacing, spacing,
                                  1);
      } else {
        fractal->GenUniformGrid3D(values.data(), west, 0, 100, chunk_side, chunk_side, 1, spacing,
                                  spacing, spacing, 1);
      }
      benchmark::DoNotOptimize(values[0]);
    }
  };
}
#else
Turn peer_turn(const Case& /*test*/) {
  return {};
}
#endif

double wall_seconds(const Turn& turn) {
  const auto start = std::chrono::steady_clock::now();
  turn();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

void against_peer(benchmark::State& state, const Case& test) {
  take_turns(state, our_turn(test, 1, chunks_a_turn), peer_turn(test), samples_a_turn);
}

void two_threads(benchmark::State& state) {
  const Case test{Noise::simplex, 3, true, InstructionSet::automatic};
  const Turn alone = our_turn(test, 1, 1024);
  const Turn together = our_turn(test, 2, 1024);
  double alone_seconds = 0;
  double together_seconds = 0;
  for ([[maybe_unused]] auto turn : state) {
    alone_seconds += wall_seconds(alone);
    together_seconds += wall_seconds(together);
  }
  state.counters["ratio"] = alone_seconds / together_seconds;
}
BENCHMARK(two_threads)->Iterations(12)->Unit(benchmark::kMillisecond);

void register_cases(InstructionSet instruction_set) {
  for (const auto& [name, noise] : {std::pair{"perlin", Noise::perlin},
                                    {"simplex", Noise::simplex},
                                    {"value", Noise::value},
                                    {"voronoi", Noise::voronoi}}) {
    for (const int dimensions : {3, 2}) {
      for (const bool gradient : {true, false}) {
        const std::string title = std::string(instruction_set_name(instruction_set)) + "/" + name +
                                  "/" + std::to_string(dimensions) + "d/" +
                                  (gradient ? "gradient" : "height");
        benchmark::RegisterBenchmark(title.c_str(), against_peer,
                                     Case{noise, dimensions, gradient, instruction_set})
            ->Unit(benchmark::kMillisecond);
      }
    }
  }
}

}  // namespace
}  // namespace craton

int main(int argc, char** argv) {
  for (const craton::InstructionSet set : craton::available_instruction_sets()) {
    if (set == craton::InstructionSet::scalar) continue;
    craton::register_cases(set);
    craton::register_voxel_cases(set);
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
