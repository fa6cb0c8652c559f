// bench_mesh FOLDER HMM [ISA [SIDE]]
//
// Meshes each heightmap in FOLDER to 0.1%, 0.5% and 2% of its relief, with each effort and with the
// program HMM, on one thread. Prints ratios to hmm's triangulation alone: of triangles, of the
// speed of a whole `craton export`, and of the speed of Craton's mesher alone. Fails if a mesh
// breaks its bound. SIDE first mirrors each map out to that many samples a side, and leaves out
// `best`.
#include <algorithm>
#include <array>
#include <ctime>
#include <set>

#include "host/base/error.h"
#include "host/formats/heightmap.h"
#include "tests/bench/mesh/hmm.h"
#include "tests/support/program_cost.h"
#include "tests/support/temporary_folder.h"

namespace craton::test {
namespace {

constexpr std::array timed_efforts{Effort::fast, Effort::standard, Effort::best};
constexpr std::array effort_names{"fast", "default", "best"};

struct MeshBench {
  InstructionSet set;
  int side;  ///< 0 keeps each map's own size.

  [[nodiscard]] size_t efforts() const { return side == 0 ? 3 : 2; }
  [[nodiscard]] int repeats() const { return side == 0 ? 5 : 1; }
};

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

HeightGrid mirrored(const HeightGrid& grid, int side) {
  const auto fold = [](int line, int count) {
    return count - 1 - std::abs(line % (2 * count - 2) - (count - 1));
  };
  HeightGrid large{side, side};
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column) {
      large.samples.push_back(
          grid.samples[fold(row, grid.height) * grid.width + fold(column, grid.width)]);
    }
  }
  return large;
}

/// The CPU time of the real program, start-up included, from a PNG to a GLB with normals and
/// colours.
double export_seconds(const Hmm& hmm, double share, const char* effort, InstructionSet set) {
  const TemporaryFolder folder;
  return cost_of_command(
             fmt::format("craton export '{}' -o '{}/a.glb' -q --height-range 0,{} --spacing 1000 "
                         "--max-error {} --effort {} --backend cpu --threads 1 --isa {}",
                         hmm.image().string(), folder.path().string(), hmm_top_level,
                         share * hmm_top_level, effort, instruction_set_name(set)))
      .cpu_seconds;
}

Meshing run_mesher(const HeightGrid& grid, double share, Effort effort, InstructionSet set) {
  const double tolerance = share * hmm_top_level;
  const std::clock_t started = std::clock();
  const CompactMesh mesh = compact_heights(grid, {.max_error = tolerance, .effort = effort}, set);
  const double seconds = static_cast<double>(std::clock() - started) / CLOCKS_PER_SEC;
  const double error = vertical_error(grid, mesh.windows[0]);
  if (error > static_cast<float>(tolerance)) fail_system("error {} is over {}", error, tolerance);
  return {static_cast<double>(mesh.windows[0].triangles.size()), seconds};
}

/// For each effort: triangles, the export's speed and the mesher's.
using Ratios = std::vector<double>;

/// Takes turns, so that all meet the same load, and keeps the median of each ratio.
Ratios compare(const HeightGrid& grid, const Hmm& hmm, double share, const MeshBench& bench) {
  std::vector<std::vector<double>> runs(3 * bench.efforts());
  for (int repeat = 0; repeat < bench.repeats(); ++repeat) {
    const Meshing peer = hmm.run(share);
    for (size_t i = 0; i < bench.efforts(); ++i) {
      if (timed_efforts[i] == Effort::best && repeat > 0) continue;
      const Meshing own = run_mesher(grid, share, timed_efforts[i], bench.set);
      runs[3 * i].push_back(own.triangles / peer.triangles);
      runs[3 * i + 1].push_back(peer.seconds /
                                export_seconds(hmm, share, effort_names[i], bench.set));
      runs[3 * i + 2].push_back(peer.seconds / own.seconds);
    }
  }
  Ratios medians;
  for (std::vector<double>& values : runs) {
    std::ranges::sort(values);
    medians.push_back(values[values.size() / 2]);
  }
  return medians;
}

void print_row(const std::string& label, const Ratios& ratios, double power) {
  fmt::print("{:<20}", label);
  for (size_t i = 0; i < ratios.size(); i += 3) {
    fmt::print("{:>12.3f}{:>7.2f}{:>7.2f}", std::pow(ratios[i], power),
               std::pow(ratios[i + 1], power), std::pow(ratios[i + 2], power));
  }
  fmt::print("\n");
}

void run(const std::filesystem::path& folder, const std::filesystem::path& program,
         std::string_view set_name, int side) {
  if (side != 0 && (side < 2 || side > 16384)) fail_input("SIDE must be from 2 to 16384");
  std::vector<InstructionSet> sets = available_instruction_sets();
  std::erase_if(sets, [&](InstructionSet set) {
    return set_name != "auto" && instruction_set_name(set) != set_name;
  });
  if (sets.empty()) fail_input("this CPU has no instruction set called {}", set_name);
  std::set<std::filesystem::path> paths;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (is_heightmap_path(entry.path())) paths.insert(entry.path());
  }
  if (paths.empty()) fail_input("{} holds no heightmap", folder.string());

  const MeshBench bench{sets.back(), side};
  fmt::print("Triangles, the export's speed and the mesher's, as ratios to hmm's\n{:<20}",
             instruction_set_name(bench.set));
  for (size_t i = 0; i < bench.efforts(); ++i) fmt::print("{:>26}", effort_names[i]);
  fmt::print("\n");
  Ratios products(3 * bench.efforts(), 1);
  int cases = 0;
  for (const std::filesystem::path& path : paths) {
    HeightGrid grid = as_hmm_levels(read_any_encoding(path));
    if (side != 0) grid = mirrored(grid, side);
    const Hmm hmm(program, grid);
    for (const double share : {0.001, 0.005, 0.02}) {
      const Ratios ratios = compare(grid, hmm, share, bench);
      print_row(fmt::format("{} {}%", path.stem().string(), 100 * share), ratios, 1);
      for (size_t i = 0; i < ratios.size(); ++i) products[i] *= ratios[i];
      ++cases;
    }
  }
  print_row("geometric mean", products, 1.0 / cases);
}

}  // namespace
}  // namespace craton::test

int main(int argc, char** argv) {
  if (argc < 3 || argc > 5) {
    fmt::print(stderr, "usage: bench_mesh FOLDER HMM [ISA [SIDE]]\n");
    return 2;
  }
  try {
    craton::test::run(argv[1], argv[2], argc > 3 ? argv[3] : "auto",
                      argc > 4 ? std::stoi(argv[4]) : 0);
  } catch (const std::exception& error) {
    fmt::print(stderr, "bench_mesh: {}\n", error.what());
    return 1;
  }
}
