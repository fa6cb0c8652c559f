// What drainage costs the real program, on the CPU. CRATON_PEER may name release 0.1.0's craton, to
// time alps with. Files go to TMPDIR.
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <random>

#include <benchmark/benchmark.h>

#include "tests/support/program_cost.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {
namespace {

ProgramCost export_cost(const std::string& arguments, const std::string& program = "craton",
                        const std::string& cache = "off") {
  const TemporaryFolder folder;
  return cost_of_command("env CRATON_CACHE='" + cache + "' " + program +
                         " export -q --backend cpu -o '" + (folder.path() / "a.f32").string() +
                         "' " + arguments);
}

/// The least CPU time of three runs that take turns.
void cold_highlands(benchmark::State& state) {
  const char* peer = std::getenv("CRATON_PEER");
  for ([[maybe_unused]] auto iteration : state) {
    double drained = 1e9;
    double alps = 1e9;
    for (int turn = 0; turn < 3; ++turn) {
      const std::string size = " --resolution 2049 --threads 1";
      drained = std::min(drained, export_cost("highlands" + size).cpu_seconds);
      alps =
          std::min(alps, export_cost("alps" + size, peer != nullptr ? peer : "craton").cpu_seconds);
    }
    state.SetIterationTime(drained);
    state.counters["alps_s"] = alps;
    state.counters["ratio"] = drained / alps;
  }
}

/// The wall time of a tiny export, which is nearly all the base's.
void earth_is_ready(benchmark::State& state) {
  for ([[maybe_unused]] auto iteration : state) {
    const TemporaryFolder cache;
    const auto run = [&] {
      return export_cost("earth --set drainage.enabled=true --resolution 3", "craton",
                         cache.path());
    };
    state.SetIterationTime(run().seconds);
    state.counters["cached_s"] = run().seconds;
  }
}

void ten_times_the_area(benchmark::State& state) {
  const auto run = [](const std::string& depth, const std::string& rows) {
    return export_cost(
        "highlands --set surface.size=262144 --threads 1 --region "
        "0,-131072,25600," +
        depth + " --resolution 801x" + rows);
  };
  for ([[maybe_unused]] auto iteration : state) {
    const ProgramCost small = run("25600", "801");
    const ProgramCost large = run("256000", "8001");
    state.SetIterationTime(large.seconds);
    state.counters["peak_MB"] = large.peak_megabytes;
    state.counters["peak_ratio"] = large.peak_megabytes / small.peak_megabytes;
  }
}

/// Points in no order, all over highlands, against the raster of the same level that covers them.
void loose_points(benchmark::State& state) {
  const TemporaryFolder folder;
  const std::filesystem::path points = folder.path() / "points.csv";
  {
    std::ofstream file(points);
    std::mt19937 random(1);
    std::uniform_int_distribution<int> place(-32768, 32768);
    for (int i = 0; i < 200'000; ++i) file << place(random) << ',' << place(random) << '\n';
  }
  for ([[maybe_unused]] auto iteration : state) {
    const ProgramCost list = cost_of_command(
        "env CRATON_CACHE=off craton sample highlands -q --detail 32 --threads 1 >/dev/null <'" +
        points.string() + "'");
    state.SetIterationTime(list.cpu_seconds);
    state.counters["ratio"] =
        list.cpu_seconds / export_cost("highlands --resolution 2049 --threads 1").cpu_seconds;
  }
}

BENCHMARK(cold_highlands)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);
BENCHMARK(earth_is_ready)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);
BENCHMARK(ten_times_the_area)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);
BENCHMARK(loose_points)->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);

}  // namespace
}  // namespace craton::test

BENCHMARK_MAIN();
