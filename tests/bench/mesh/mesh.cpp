// bench_mesh FOLDER HMM [ISA]
//
// Meshes each heightmap in FOLDER to 0.1%, 0.5% and 2% of its relief, with each effort and with the
// program HMM, on one thread. Prints triangles and speed as ratios to hmm's, and fails if a mesh
// breaks its bound.
#include <ctime>
#include <set>

#include "host/base/error.h"
#include "host/formats/heightmap.h"
#include "tests/bench/mesh/hmm.h"

namespace craton::test {
namespace {

constexpr std::array timed_efforts{Effort::fast, Effort::standard, Effort::best};
constexpr int repeats = 5;

/// A colour PNG does not name its encoding, but only one of them gives heights found on Earth.
Heightmap read_any_encoding(const std::filesystem::path& path) {
  try {
    return read_heightmap({path});
  } catch (const Error&) {
    Heightmap map = read_heightmap({path, HeightEncoding::terrain_rgb});
    return map.samples[0] < 9000 ? map : read_heightmap({path, HeightEncoding::terrarium});
  }
}

/// Both meshers get the same numbers.
HeightGrid as_hmm_levels(const Heightmap& map) {
  HeightGrid grid{static_cast<int>(map.width), static_cast<int>(map.height), map.samples};
  const auto [low, high] = std::ranges::minmax(map.samples);
  const double scale = high > low ? hmm_top_level / (high - low) : 0;
  for (float& sample : grid.samples)
    sample = static_cast<float>(std::round((sample - low) * scale));
  return grid;
}

Meshing run_craton(const HeightGrid& grid, double share, Effort effort, InstructionSet set) {
  const double tolerance = share * hmm_top_level;
  const std::clock_t started = std::clock();
  const CompactMesh mesh = compact_heights(grid, {.max_error = tolerance, .effort = effort}, set);
  const double seconds = static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC;
  const double error = vertical_error(grid, mesh.windows[0]);
  if (error > static_cast<float>(tolerance)) fail_system("error {} is over {}", error, tolerance);
  return {static_cast<double>(mesh.windows[0].triangles.size()), seconds};
}

struct Ratio {
  double triangles = 1;
  double speed = 1;
};
using Ratios = std::array<Ratio, timed_efforts.size()>;

/// Takes turns, so that both meet the same load, and keeps the median of the speeds' ratios.
Ratios compare(const HeightGrid& grid, const Hmm& hmm, double share, InstructionSet set) {
  Ratios ratios;
  std::array<std::vector<double>, timed_efforts.size()> speeds;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    const Meshing peer = hmm.run(share);
    for (size_t i = 0; i < timed_efforts.size(); ++i) {
      if (timed_efforts[i] == Effort::best && repeat > 0) continue;
      const Meshing own = run_craton(grid, share, timed_efforts[i], set);
      speeds[i].push_back(peer.seconds / own.seconds);
      std::ranges::sort(speeds[i]);
      ratios[i] = {own.triangles / peer.triangles, speeds[i][speeds[i].size() / 2]};
    }
  }
  return ratios;
}

void print_row(const std::string& label, const Ratios& ratios, double power) {
  fmt::print("{:<24}", label);
  for (const Ratio& ratio : ratios) {
    fmt::print("{:>12.3f}{:>7.2f}", std::pow(ratio.triangles, power), std::pow(ratio.speed, power));
  }
  fmt::print("\n");
}

void run(const std::filesystem::path& folder, const std::filesystem::path& program,
         std::string_view set_name) {
  std::vector<InstructionSet> sets = available_instruction_sets();
  std::erase_if(sets, [&](InstructionSet set) {
    return !set_name.empty() && instruction_set_name(set) != set_name;
  });
  if (sets.empty()) fail_input("this CPU has no instruction set called {}", set_name);
  std::set<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (is_heightmap_path(entry.path())) paths.insert(entry.path());
  }
  if (paths.empty()) fail_input("{} holds no heightmap", folder.string());

  fmt::print("Triangles and speed, as ratios to hmm's\n{:<24}{:>19}{:>19}{:>19}\n",
             instruction_set_name(sets.back()), "fast", "default", "best");
  Ratios products;
  int cases = 0;
  for (const std::filesystem::path& path : paths) {
    const HeightGrid grid = as_hmm_levels(read_any_encoding(path));
    const Hmm hmm(program, grid);
    for (const double share : {0.001, 0.005, 0.02}) {
      const Ratios ratios = compare(grid, hmm, share, sets.back());
      print_row(fmt::format("{} {}%", path.stem().string(), 100 * share), ratios, 1);
      for (size_t i = 0; i < ratios.size(); ++i) {
        products[i].triangles *= ratios[i].triangles;
        products[i].speed *= ratios[i].speed;
      }
      ++cases;
    }
  }
  print_row("geometric mean", products, 1.0 / cases);
}

}  // namespace
}  // namespace craton::test

int main(int argc, char** argv) {
  if (argc != 3 && argc != 4) {
    fmt::print(stderr, "usage: bench_mesh FOLDER HMM [ISA]\n");
    return 2;
  }
  try {
    craton::test::run(argv[1], argv[2], argc == 4 ? argv[3] : "");
  } catch (const std::exception& error) {
    fmt::print(stderr, "bench_mesh: {}\n", error.what());
    return 1;
  }
}
