// A scripted flight over the earth preset: from orbit down to the ground, along it and up again.
#include <algorithm>
#include <chrono>
#include <ctime>
#include <thread>

#include <benchmark/benchmark.h>
#include <sys/resource.h>

#include "craton/recipe_io.h"
#include "tests/support/lod_scenes.h"
#include "viewer/gl/context.h"
#include "viewer/gl/framebuffer.h"
#include "viewer/terrain/terrain_renderer.h"

namespace craton {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr double lap_seconds = 30;
constexpr Seconds shortest_frame{1.0 / 60};

/// Each lap lands somewhere new, so no chunk near the ground serves twice.
Camera camera_at(const Terrain& terrain, double seconds, int height) {
  const double phase = std::fmod(seconds / lap_seconds, 1);
  const double climb = std::clamp(std::abs(phase - 0.5) * 2.5 - 0.25, 0.0, 1.0);
  const double altitude = 30 * std::pow(1e7 / 30, climb);
  const double longitude = 2.4 * std::floor(seconds / lap_seconds) + 1e-4 * phase;
  Camera camera = testing::camera_over(terrain, {std::sin(longitude), 0.5, std::cos(longitude)},
                                       altitude, -20 - 70 * climb * climb * climb, 90 * phase);
  camera.width = height * 16 / 9;
  camera.height = height;
  return camera;
}

double percentile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values[static_cast<size_t>(share * static_cast<double>(values.size() - 1))];
}

double peak_mebibytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

void fly(benchmark::State& state, int height, int laps, bool draws) {
  const gl::OffscreenContext context;
  const gl::Framebuffer frame({height * 16 / 9, height});
  const Terrain terrain(load_source("earth"));
  TerrainRenderer renderer({});
  renderer.set_terrain(terrain);
  renderer.finish(camera_at(terrain, 0, height));

  std::vector<double> frame_times;
  std::vector<double> selection_times;
  TerrainStatistics most;
  double first_lap_memory = 0;
  while (state.KeepRunning()) {
    const Clock::time_point start = Clock::now();
    for (double now = 0, before = 0; now < laps * lap_seconds;) {
      const Camera camera = camera_at(terrain, now, height);
      const Clock::time_point frame_start = Clock::now();
      renderer.update(camera, now - before);
      frame.bind();
      if (draws) renderer.draw({0, 0.6F, 0.8F});
      glFinish();
      frame_times.push_back(1e3 * Seconds(Clock::now() - frame_start).count());

      const TerrainStatistics statistics = renderer.statistics();
      selection_times.push_back(1e3 * statistics.selection_seconds);
      most.visible_chunks = std::max(most.visible_chunks, statistics.visible_chunks);
      most.visible_triangles = std::max(most.visible_triangles, statistics.visible_triangles);
      if (now < lap_seconds) first_lap_memory = peak_mebibytes();
      std::this_thread::sleep_until(frame_start + shortest_frame);
      before = std::exchange(now, Seconds(Clock::now() - start).count());
    }
  }

  state.SetLabel(renderer.backend_description() + " on " + gl::renderer_name());
  state.counters = {{"frame_ms_p50", percentile(frame_times, 0.5)},
                    {"frame_ms_p95", percentile(frame_times, 0.95)},
                    {"frame_ms_p99", percentile(frame_times, 0.99)},
                    {"select_ms_p50", percentile(selection_times, 0.5)},
                    {"select_ms_p95", percentile(selection_times, 0.95)},
                    {"chunks_per_second", renderer.statistics().chunks_made / (laps * lap_seconds)},
                    {"most_chunks", most.visible_chunks},
                    {"most_triangles", most.visible_triangles},
                    {"peak_MiB_first_lap", first_lap_memory},
                    {"peak_MiB", peak_mebibytes()}};
}

/// Fills an empty pool with over 1,000 visible chunks, then times selection as the flight goes on.
void crowded_view(benchmark::State& state) {
  const gl::OffscreenContext context;
  const Terrain terrain(load_source("earth"));
  // One worker, so that on two cores the frame's time is its own.
  TerrainRenderer renderer({.threads = 1}, {.memory_bytes = size_t{3} << 29U});
  renderer.set_terrain(terrain);
  constexpr int height = 2160;
  double seconds = 0.4 * lap_seconds;
  const std::clock_t start = std::clock();
  renderer.finish(camera_at(terrain, seconds, height));
  const double fill_seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  state.counters["chunks_per_cpu_second"] = renderer.statistics().chunks_made / fill_seconds;

  std::vector<double> times;
  std::vector<double> chunks;
  while (state.KeepRunning()) {
    seconds += shortest_frame.count();
    renderer.update(camera_at(terrain, seconds, height), shortest_frame.count());
    times.push_back(1e3 * renderer.statistics().selection_seconds);
    chunks.push_back(renderer.statistics().visible_chunks);
    std::this_thread::sleep_for(shortest_frame);
  }
  state.SetLabel(renderer.backend_description());
  state.counters["visible_chunks_p50"] = percentile(chunks, 0.5);
  state.counters["select_ms_p50"] = percentile(times, 0.5);
  state.counters["select_ms_p95"] = percentile(times, 0.95);
}

// Peak memory is the process's, so choose one flight with --benchmark_filter to read it.
BENCHMARK_CAPTURE(fly, drawn_360p, 360, 1, true)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(fly, drawn_1080p, 1080, 1, true)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK_CAPTURE(fly, ten_laps_undrawn, 720, 10, false)->Iterations(1)->Unit(benchmark::kSecond);
BENCHMARK(crowded_view)->Iterations(300)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace craton

BENCHMARK_MAIN();
