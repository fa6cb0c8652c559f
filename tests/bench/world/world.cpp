// What scatter and sculpts cost, on one thread of the CPU.
#include <algorithm>
#include <cmath>
#include <random>

#include <benchmark/benchmark.h>

#include "craton/raster.h"
#include "craton/recipe_io.h"
#include "craton/scatter.h"
#include "host/base/stopwatch.h"

namespace craton::test {
namespace {

constexpr BackendOptions one_thread{.kind = BackendKind::cpu, .threads = 1};

/// The least time of five runs.
template <class Job>
double least_seconds(const Job& job) {
  double least = HUGE_VAL;
  for (int run = 0; run < 5; ++run) {
    const Stopwatch watch;
    job();
    least = std::min(least, watch.seconds());
  }
  return least;
}

void scatter(benchmark::State& state, const char* preset, const char* only,
             std::array<double, 2> place) {
  const Terrain whole(load_source(preset));
  const bool is_planet = whole.recipe().surface.shape == Shape::sphere;
  const Terrain terrain = is_planet ? whole.flattened({place, 3000}) : whole;
  ScatterOptions options{.backend = one_thread};
  if (!is_planet) options.region = Region{place[0], place[1], 6000, 6000};
  if (*only != 0) options.only = {only};
  for ([[maybe_unused]] auto iteration : state) {
    double count = 0;
    const double seconds = least_seconds([&] {
      count = 0;
      place_instances(terrain, options, [&](std::span<const Instance> some) {
        count += static_cast<double>(some.size());
      });
    });
    state.SetIterationTime(seconds);
    state.counters["instances"] = count;
    state.counters["per_second"] = count / seconds;
  }
}

/// A road that winds across `alps`. With `jitter`, each point strays by up to so many metres.
Sculpt winding_road(int segments, double jitter) {
  std::mt19937 random(1);
  Sculpt road{.mode = SculptMode::level, .radius = 20, .falloff = 80};
  for (int i = 0; i <= segments; ++i) {
    const double t = static_cast<double>(i) / segments;
    road.points.push_back({15000 * t - 7500, 6000 * std::sin(15.7 * t) +
                                                 jitter * static_cast<double>(random()) / 0x1p32});
    road.height.push_back(1000 + 300 * t);
  }
  return road;
}

/// The time of a 1025² raster with 10,000 segments, over that with 10.
void sculpt(benchmark::State& state, double jitter) {
  std::vector<float> heights(size_t{1025} * 1025);
  const auto seconds_with = [&](int segments) {
    Recipe recipe = load_source("alps");
    if (segments > 0) recipe.sculpts = {winding_road(segments, jitter)};
    return least_seconds([&] {
      make_raster(Terrain(recipe), {.resolution = Resolution{1025}, .backend = one_thread},
                  heights);
    });
  };
  for ([[maybe_unused]] auto iteration : state) {
    const double many = seconds_with(10000);
    state.SetIterationTime(many);
    state.counters["over_ten"] = many / seconds_with(10);
    state.counters["over_none"] = many / seconds_with(0);
  }
}

BENCHMARK_CAPTURE(scatter, highlands_pines, "highlands", "pines", {-3000, 3000})
    ->Iterations(1)
    ->UseManualTime();
BENCHMARK_CAPTURE(scatter, highlands_all, "highlands", "", {-3000, 3000})
    ->Iterations(1)
    ->UseManualTime();
BENCHMARK_CAPTURE(scatter, world_all, "world", "", {45.5, 7.5})->Iterations(1)->UseManualTime();
BENCHMARK_CAPTURE(scatter, alps_pines, "alps", "pines", {-3000, -3000})
    ->Iterations(1)
    ->UseManualTime();
BENCHMARK_CAPTURE(sculpt, smooth, 0)->Iterations(1)->UseManualTime();
BENCHMARK_CAPTURE(sculpt, jagged, 10)->Iterations(1)->UseManualTime();

}  // namespace
}  // namespace craton::test

BENCHMARK_MAIN();
