// count_ptx SAMPLES ARGUMENT...
//
// Runs `craton ARGUMENT...` with the PTX interpreter as its GPU, and prints the instructions that
// each kernel ran, divided by SAMPLES.
#include <cstdio>
#include <cstdlib>
#include <numeric>

#include <fmt/format.h>

#include "host/cli/commands.h"
#include "tests/ptx/kernels.h"

namespace craton::ptx {
namespace {

constexpr std::array<std::string_view, kind_count> kind_titles{
    "FP32", "FP64", "Integer", "Compare, select, move", "Branch", "Memory", "Parameter", "Sync"};

void print_row(const KernelUse& use, double samples) {
  const Counts& counts = use.counts;
  const uint64_t all = std::accumulate(counts.by_kind.begin(), counts.by_kind.end(), uint64_t{0});
  fmt::print("| {} | {} | {:.1f} |", use.name, use.launches, all / samples);
  for (const uint64_t count : counts.by_kind) fmt::print(" {:.1f} |", count / samples);
  fmt::print(" {:.1f} | {:.1f}% |\n", counts.warp_instructions / samples,
             100.0 * counts.with_one_lane / counts.warp_instructions);
}

/// Prints a Markdown table. False if no kernel ran.
bool print_counts(double samples) {
  std::vector<KernelUse> uses = kernel_uses();
  std::erase_if(uses, [](const KernelUse& use) { return use.launches == 0; });
  if (uses.empty()) return false;

  fmt::print("| Kernel | Launches | All |");
  for (const std::string_view title : kind_titles) fmt::print(" {} |", title);
  fmt::print(" Warp instructions | With one lane |\n");
  for (size_t column = 0; column < kind_count + 5; ++column) fmt::print("|---");
  fmt::print("|\n");

  KernelUse total{.name = "All"};
  for (const KernelUse& use : uses) {
    print_row(use, samples);
    total.launches += use.launches;
    total.counts += use.counts;
  }
  print_row(total, samples);
  return true;
}

}  // namespace
}  // namespace craton::ptx

int main(int argc, char** argv) {
  char* rest = nullptr;
  const double samples = argc > 2 ? std::strtod(argv[1], &rest) : 0;
  if (!(samples > 0) || *rest != '\0') {
    fmt::print(stderr,
               "Usage: count_ptx SAMPLES ARGUMENT...\n"
               "  count_ptx 16384 export alps -o alps.ply --resolution 128 --backend cuda\n");
    return 2;
  }
  // SAMPLES stands where the program's own name would.
  const int status =
      craton::cli::run_program({.name = "craton"}, argc - 1, argv + 1, craton::cli::all_commands());
  if (status != 0 || craton::ptx::print_counts(samples)) return status;
  fmt::print(stderr, "No kernel ran. Add --backend cuda.\n");
  return 1;
}
