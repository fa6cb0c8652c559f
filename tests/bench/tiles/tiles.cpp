// How the real programs scale with ranks and with tiles, and what a whole Earth would cost.
// Files go to TMPDIR. Every process has one thread, on the CPU.
#include <cmath>
#include <string>

#include <benchmark/benchmark.h>

#include "tests/support/mpirun.h"
#include "tests/support/program_cost.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {
namespace {

struct TilesCost : ProgramCost {
  double tiles = 0;
  double bytes = 0;
};

TilesCost cost_of(const std::string& program, const std::string& arguments) {
  const TemporaryFolder folder;
  TilesCost cost{cost_of_command(program + " tiles -q --backend cpu --threads 1 -o '" +
                                 folder.path().string() + "' " + arguments)};
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder.path())) {
    if (!entry.is_regular_file() || !entry.path().filename().string().starts_with("tile_"))
      continue;
    cost.tiles += 1;
    cost.bytes += static_cast<double>(entry.file_size());
  }
  return cost;
}

/// `speedup` is the wall time of one rank over that of two, on a planet of seas and mountains.
void two_ranks(benchmark::State& state) {
  if (CRATON_HAS_MPI == 0) state.SkipWithError("This build has no craton-mpi.");
  for ([[maybe_unused]] auto iteration : state) {
    const auto ranks = [](const std::string& count) {
      return cost_of(std::string(local_mpirun) + "-n " + count + " craton-mpi",
                     "earth --depth 2 --resolution 193");
    };
    const TilesCost one = ranks("1");
    const TilesCost two = ranks("2");
    state.SetIterationTime(two.seconds);
    state.counters["tiles"] = two.tiles;
    state.counters["one_rank_s"] = one.seconds;
    state.counters["cpu_ratio"] = two.cpu_seconds / one.cpu_seconds;
    state.counters["speedup"] = one.seconds / two.seconds;
  }
}

/// Both jobs have tiles a kilometre wide, and the larger covers ten times the ground.
void ten_times_the_tiles(benchmark::State& state, const std::string& arguments, int side) {
  const auto cost_with_rows = [&](int rows) {
    const std::string across = std::to_string(side);
    const std::string down = std::to_string(rows);
    return cost_of("craton", arguments + " --grid " + across + 'x' + down + " --region 0,0," +
                                 across + "e3," + down + "e3");
  };
  for ([[maybe_unused]] auto iteration : state) {
    const TilesCost small = cost_with_rows(side / 10);
    const TilesCost large = cost_with_rows(side);
    state.SetIterationTime(large.seconds);
    state.counters["tiles"] = large.tiles;
    state.counters["time_ratio"] = large.seconds / small.seconds;
    state.counters["cpu_ratio"] = large.cpu_seconds / small.cpu_seconds;
    state.counters["peak_MB"] = large.peak_megabytes;
    state.counters["peak_ratio"] = large.peak_megabytes / small.peak_megabytes;
  }
}

/// Makes one shard of a whole Earth, whose tiles lie all over it, and scales its cost to all
/// `tiles`. An empty shard of the same job measures the start-up, which is taken off.
void whole_earth(benchmark::State& state, const std::string& arguments, double tiles, int shards) {
  for ([[maybe_unused]] auto iteration : state) {
    const TilesCost idle = cost_of("craton", arguments + " --shard 999999999/1000000000");
    const TilesCost cost = cost_of("craton", arguments + " --shard " + std::to_string(shards / 2) +
                                                 '/' + std::to_string(shards));
    const double seconds = (cost.cpu_seconds - idle.cpu_seconds) / cost.tiles;
    state.SetIterationTime(cost.seconds);
    state.counters["sampled"] = cost.tiles;
    state.counters["ms_a_tile"] = 1e3 * seconds;
    state.counters["kB_a_tile"] = cost.bytes / cost.tiles / 1e3;
    state.counters["earth_tiles"] = tiles;
    state.counters["earth_core_hours"] = tiles * seconds / 3600;
    state.counters["earth_TB"] = tiles * cost.bytes / cost.tiles / 1e12;
  }
}

void once(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(1)->UseManualTime()->Unit(benchmark::kSecond);
}

BENCHMARK(two_ranks)->Apply(once);
BENCHMARK_CAPTURE(ten_times_the_tiles, r16, "alps --format r16 --resolution 129", 30)->Apply(once);
BENCHMARK_CAPTURE(ten_times_the_tiles, glb, "alps --resolution 65 --max-error 2 --textures", 20)
    ->Apply(once);
// Both are 30 m apart at a face's centre. The numbers of shards are primes, to fall on no pattern.
BENCHMARK_CAPTURE(whole_earth, r16, "earth --format r16 --cube-faces --grid 1303 --resolution 257",
                  6.0 * 1303 * 1303, 120011)
    ->Apply(once);
BENCHMARK_CAPTURE(whole_earth, pyramid, "earth --depth 11 --resolution 164",
                  2 * (std::pow(4.0, 12) - 1), 800011)
    ->Apply(once);

}  // namespace
}  // namespace craton::test

BENCHMARK_MAIN();
