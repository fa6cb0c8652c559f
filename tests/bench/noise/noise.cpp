// Each noise, exact and interpolated, through the CPU backend, beside FastNoise2 where the build
// found it.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <string>
#include <vector>

#include "cuda/terrain/mapping.h"
#include "host/compile/compile.h"
#include "host/terrain/sampler.h"
#include "tests/bench/noise/turns.h"

namespace craton {
namespace {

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
  int octaves = 8;
  bool interpolate = false;
  int layers = 1;

  [[nodiscard]] double wavelength() const { return std::ldexp(spacing, octaves); }
};

TerrainPtr terrain_for(const Case& test) {
  Recipe recipe;
  recipe.surface = {.shape = test.dimensions == 3 ? Shape::sphere : Shape::plane, .radius = radius};
  recipe.domain.interpolate = test.interpolate;
  recipe.layers.assign(
      test.layers, {.noise = test.noise, .wavelength = test.wavelength(), .octaves = test.octaves});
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
  const auto fractal = make(test.instruction_set, test.wavelength(), test.octaves);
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

/// The worst error in height as a share of the amplitude, and the RMS error of the normals' tilt as
/// a share of the RMS tilt, both in percent.
void count_errors(benchmark::State& state, const Case& test) {
  Case exact = test;
  exact.interpolate = false;
  const TerrainPtr terrains[]{terrain_for(exact), terrain_for(test)};
  CpuEvaluator evaluators[2];
  double worst = 0;
  double missed = 0;
  double tilt = 0;
  for (size_t index = 0; index < 256; ++index) {
    const Batch batch = batch_for(test, index * 97);
    const GridRect& rect = batch.rects[0];
    const SampleBuffers a = evaluators[0].evaluate(terrains[0]->on_cpu(), batch);
    const SampleBuffers b = evaluators[1].evaluate(terrains[1]->on_cpu(), batch);
    for (int i = 0; i < chunk_side * chunk_side; ++i) {
      worst = std::max<double>(worst, std::abs(a.height[i] - b.height[i]));
      const Vec3<double> up =
          test.dimensions == 2 ? Vec3<double>{0, 1, 0}
                               : grid_point(rect.grid, radius, rect.first_column + i % chunk_side,
                                            rect.first_row + i / chunk_side) *
                                     (1 / radius);
      for (int axis = 0; axis < 3; ++axis) {
        missed += std::pow(a.normal[axis][i] - b.normal[axis][i], 2);
        tilt += std::pow(a.normal[axis][i] - up[axis], 2);
      }
    }
  }
  state.counters["height_%"] = 100 * worst / terrains[0]->program.layers[0].amplitude;
  state.counters["slope_%"] = 100 * std::sqrt(missed / tilt);
}

/// `ratio` is for a terrain of one layer, and `added_ratio` for each further layer.
void interpolated(benchmark::State& state, const Case& test) {
  Case larger = test;
  larger.layers = 3;
  const Turn one = our_turn(test, 1, chunks_a_turn);
  const Turn three = our_turn(larger, 1, chunks_a_turn);
  const Turn peer = peer_turn(test);
  double one_seconds = INFINITY;
  double three_seconds = INFINITY;
  double peer_seconds = INFINITY;
  for ([[maybe_unused]] auto turn : state) {
    one_seconds = std::min(one_seconds, cpu_seconds(one));
    three_seconds = std::min(three_seconds, cpu_seconds(three));
    if (peer) peer_seconds = std::min(peer_seconds, cpu_seconds(peer));
  }
  state.counters["samples/s"] = samples_a_turn / one_seconds;
  if (peer) {
    state.counters["ratio"] = peer_seconds / one_seconds;
    state.counters["added_ratio"] = 2 * peer_seconds / (three_seconds - one_seconds);
  }
  count_errors(state, test);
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
      if (noise != Noise::perlin && noise != Noise::simplex) continue;
      for (const int octaves : {8, 16}) {
        const std::string title = std::string(instruction_set_name(instruction_set)) + "/" + name +
                                  "/" + std::to_string(dimensions) + "d/interpolated/" +
                                  std::to_string(octaves);
        benchmark::RegisterBenchmark(title.c_str(), interpolated,
                                     Case{noise, dimensions, true, instruction_set, octaves, true})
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
