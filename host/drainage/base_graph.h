// Level 0's cells as a graph, whose links cross the edges of a cube's faces.
#pragma once

#include <array>

#include "host/drainage/network.h"

namespace craton::drainage {

class BaseGraph {
 public:
  static constexpr int32_t none = -1;

  /// Gives each of `nodes` its position.
  BaseGraph(const BaseGrid& grid, uint32_t seed, std::vector<Node>& nodes);

  /// By direction. `none` beyond a plane's edge and a cube's corner.
  [[nodiscard]] const std::array<int32_t, 8>& neighbours(size_t node) const {
    return neighbours_[node];
  }
  /// Metres to that neighbour's node, with a handicap on the diagonals.
  [[nodiscard]] float run(size_t node, int direction) const { return runs_[node][direction]; }
  [[nodiscard]] float cell_area(size_t node) const { return areas_[node]; }
  /// The direction in which `to`, a neighbour, lies from `from`.
  [[nodiscard]] uint8_t direction(size_t from, size_t to) const;

  /// Replaces each value by the mean of its 3 × 3 cells, so many times.
  void blur(std::vector<float>& values, int times) const;
  /// The size of the gradient of `values` at that cell, a cell.
  [[nodiscard]] float steepness(const std::vector<float>& values, size_t node) const;

 private:
  std::vector<std::array<int32_t, 8>> neighbours_;
  std::vector<std::array<float, 8>> runs_;
  std::vector<float> areas_;
};

}  // namespace craton::drainage
