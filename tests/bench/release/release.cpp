// bench_release PEER [ISA [WORD]]
//
// Runs whole jobs with this build's craton and with PEER, an earlier release's, on one thread.
// Prints the peer's CPU time divided by ours, with exact noise and with `domain.interpolate`. WORD
// chooses the jobs whose names hold it. Files go to TMPDIR.
#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "tests/support/program_cost.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {
namespace {

struct TimedJob {
  std::string_view name;
  std::string_view arguments;
  std::string_view output;
};

// A shard's tiles lie all over the planet. The numbers of shards are primes, to fall on no pattern.
constexpr TimedJob timed_jobs[]{
    {"earth tiles at 38 m",
     "tiles earth --format r16 --cube-faces --grid 1024 --resolution 257 --shard 20000/40009", "a"},
    {"earth pyramid tiles", "tiles earth --depth 11 --shard 200000/400009", "a"},
    {"earth pyramid, depth 1", "tiles earth --depth 1", "a"},
    {"alps raster", "export alps --resolution 2049", "a.f32"},
    {"canyon raster", "export canyon --resolution 2049", "a.f32"},
    {"dunes raster", "export dunes --resolution 2049", "a.f32"},
    {"islands raster", "export islands --resolution 2049", "a.f32"},
    {"earth raster", "export earth", "a.f32"},
    {"moon raster", "export moon", "a.f32"},
    {"alps PNG", "export alps --resolution 2049", "a.png"},
    {"earth mesh", "export earth", "a.glb"},
    {"alps compacted mesh", "export alps --max-error 2", "a.glb"},
    {"caves voxels", "voxels caves", "a.npy"},
    {"earth voxels", "voxels earth", "a.npy"},
};

double job_seconds(std::string_view program, const TimedJob& job, std::string_view flags) {
  const TemporaryFolder folder;
  return cost_of_command(fmt::format("'{}' {} -o '{}/{}' -q --backend cpu --threads 1 {}", program,
                                     job.arguments, folder.path().string(), job.output, flags))
      .cpu_seconds;
}

/// The least of three runs that take turns.
void compare_job(std::string_view peer, const TimedJob& job, std::string_view instruction_set) {
  const std::string exact = fmt::format("--isa {}", instruction_set);
  const std::string interpolated = exact + " --set domain.interpolate=true";
  std::array least{1e9, 1e9, 1e9};
  for (int turn = 0; turn < 3; ++turn) {
    least[0] = std::min(least[0], job_seconds(peer, job, exact));
    least[1] = std::min(least[1], job_seconds("craton", job, exact));
    least[2] = std::min(least[2], job_seconds("craton", job, interpolated));
  }
  fmt::print("{:<26}{:>10.3f}{:>10.2f}{:>14.2f}\n", job.name, least[0], least[0] / least[1],
             least[0] / least[2]);
}

}  // namespace
}  // namespace craton::test

int main(int argc, char** argv) {
  if (argc < 2 || argc > 4) {
    fmt::print(stderr, "usage: bench_release PEER [ISA [WORD]]\n");
    return 2;
  }
  try {
    fmt::print("{:<26}{:>10}{:>10}{:>14}\n", "", "Peer, s", "Exact", "Interpolated");
    for (const craton::test::TimedJob& job : craton::test::timed_jobs) {
      if (argc > 3 && job.name.find(argv[3]) == std::string_view::npos) continue;
      craton::test::compare_job(argv[1], job, argc > 2 ? argv[2] : "auto");
    }
  } catch (const std::exception& error) {
    fmt::print(stderr, "bench_release: {}\n", error.what());
    return 1;
  }
}
