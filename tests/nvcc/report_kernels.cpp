// Prints, as Markdown, what each kernel uses and what an octave costs on the given architectures.
// Everything here is counted in the compiler's output. Nothing is measured.
#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <map>
#include <numeric>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/nvcc/ptx.h"
#include "tests/nvcc/sass.h"

namespace craton::nvcc {
namespace {

/// One multiprocessor, from the CUDA programming guide's table of compute capabilities.
struct Multiprocessor {
  int warps;
  int blocks;
  int shared_bytes;
  int shared_bytes_reserved_per_block;
};

int occupancy_percent(const KernelResources& kernel, int block_threads, int architecture) {
  const Multiprocessor limit =
      architecture == 75 ? Multiprocessor{32, 16, 65536, 0} : Multiprocessor{48, 24, 102400, 1024};
  // Four schedulers hold 16,384 registers each, handed out to warps 256 at a time.
  const int warps_by_registers = 16384 / ((kernel.registers + 7) / 8 * 256) * 4;
  const int block_warps = (block_threads + 31) / 32;
  const int shared = std::max(kernel.shared_bytes + limit.shared_bytes_reserved_per_block, 1);
  const int blocks = std::min({limit.blocks, limit.warps / block_warps,
                               warps_by_registers / block_warps, limit.shared_bytes / shared});
  return 100 * blocks * block_warps / limit.warps;
}

void print_rule(size_t columns) {
  fmt::print("|{}|\n", fmt::join(std::vector<std::string_view>(columns, "---"), "|"));
}

void print_resources(const std::vector<int>& architectures) {
  fmt::print("| Kernel | Threads | Shared bytes | Stack bytes | Spills | sm_{} |\n",
             fmt::join(architectures, " | sm_"));
  print_rule(architectures.size() + 5);
  for (const std::string& stem : kernel_files()) {
    std::map<std::string, std::vector<KernelResources>> by_name;
    for (const int architecture : architectures) {
      std::ifstream log(fmt::format("{}.sm_{}.log", stem, architecture));
      for (const KernelResources& kernel : read_ptxas_log(log)) {
        by_name[kernel.name].push_back(kernel);
      }
    }
    std::ifstream ptx(stem + ".ptx");
    for (const PtxFunction& function : read_ptx(ptx)) {
      // Thrust's own kernels are not ours to tune.
      if (!function.is_kernel || !function.name.starts_with("_ZN6craton")) continue;
      const std::vector<KernelResources>& builds = by_name.at(function.name);
      const int threads = function.block_threads > 0 ? function.block_threads : 256;
      fmt::print("| `{}` | {} | {} | {} | {} |", readable_name(function.name), threads,
                 builds[0].shared_bytes,
                 std::ranges::max(builds, {}, &KernelResources::stack_bytes).stack_bytes,
                 std::ranges::max(builds, {}, &KernelResources::spill_bytes).spill_bytes);
      for (size_t i = 0; i < builds.size(); ++i) {
        fmt::print(" {}, {}% |", builds[i].registers,
                   occupancy_percent(builds[i], threads, architectures[i]));
      }
      fmt::print("\n");
    }
  }
}

bool print_octaves(int architecture) {
  std::map<std::string, SassLoop> octaves;
  for (const std::string& stem : kernel_files()) {
    const std::string name = fmt::format("{}.sm_{}", stem, architecture);
    if (std::system(fmt::format("nvdisasm -c '{0}.cubin' > '{0}.sass'", name).c_str()) != 0) {
      fmt::print(stderr, "Counting instructions needs nvdisasm on the PATH.\n");
      return false;
    }
    std::ifstream listing(name + ".sass");
    for (const SassLoop& loop : read_sass_loops(listing)) {
      const std::string function = readable_name(loop.function);
      if (function.starts_with("sum_octaves")) octaves.emplace(function, loop);
    }
  }
  fmt::print("\n| One octave on sm_{} | All | {} |\n", architecture,
             fmt::join(instruction_kinds, " | "));
  print_rule(instruction_kinds.size() + 2);
  for (const auto& [function, loop] : octaves) {
    const InstructionCounts& counts = loop.shortest_turn;
    fmt::print("| `{}` | {}{} | {} |\n", function, std::reduce(counts.begin(), counts.end()),
               loop.has_inner_loop ? " and an inner loop" : "", fmt::join(counts, " | "));
  }
  return true;
}

}  // namespace
}  // namespace craton::nvcc

int main(int argc, char** argv) {
  std::vector<int> architectures;
  for (int i = 1; i < argc; ++i) architectures.push_back(std::stoi(argv[i]));
  craton::nvcc::print_resources(architectures);
  return std::ranges::all_of(architectures, craton::nvcc::print_octaves) ? 0 : 1;
}
