// Reads nvdisasm's listing of a GPU's own instructions, and counts those of a loop.
#pragma once

#include <array>
#include <istream>
#include <string>
#include <string_view>
#include <vector>

namespace craton::nvcc {

/// "Slow" is what issues at a quarter of the rate or less: conversions, reciprocals, roots, FP64.
inline constexpr std::array<std::string_view, 6> instruction_kinds{
    "float", "integer", "compare, select, move", "memory", "branch", "slow"};

using InstructionCounts = std::array<int, instruction_kinds.size()>;

struct SassLoop {
  std::string function;  ///< Mangled.
  /// The shortest way once around the function's longest loop. An inner loop's body counts once.
  InstructionCounts shortest_turn{};
  bool has_inner_loop = false;
};

/// One for each function that has a loop.
std::vector<SassLoop> read_sass_loops(std::istream& listing);

}  // namespace craton::nvcc
