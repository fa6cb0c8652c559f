#include "host/drainage/base_graph.h"

#include <algorithm>
#include <cmath>

namespace craton::drainage {

/// With true lengths, long valleys would favour the diagonals. This much evens their directions.
constexpr float diagonal_handicap = 1.25f;

BaseGraph::BaseGraph(const BaseGrid& grid, uint32_t seed, std::vector<Node>& nodes)
    : neighbours_(grid.size()), runs_(grid.size()), areas_(grid.size()) {
  const Lattice& lattice = grid.lattice;
  for (size_t i = 0; i < nodes.size(); ++i) {
    const Vec<float, 2> position = CellDice(seed, 0, {grid.cell_at(i)}).position();
    nodes[i].x = position[0];
    nodes[i].y = position[1];
  }
  std::vector<float> tangents(std::max(grid.width(), grid.height()));
  for (size_t line = 0; line < tangents.size(); ++line) {
    tangents[line] = lattice.line_tangent(0, static_cast<int32_t>(line));
  }

  const auto size = static_cast<float>(lattice.cell);
  for (size_t i = 0; i < nodes.size(); ++i) {
    const LevelCell cell = grid.cell_at(i);
    const auto metric =
        CellMetric<float>::at(tangents[cell.x + grid.margin], tangents[cell.y + grid.margin]);
    areas_[i] = metric.area() * size * size;
    for (int direction = 0; direction < 8; ++direction) {
      const int dx = step_x(direction);
      const int dy = step_y(direction);
      const UnfoldedCell next = lattice.unfold(0, {cell.face, cell.x + dx, cell.y + dy});
      const size_t index = grid.index_of(next.cell);
      const bool is_outside = std::min(next.cell.x, next.cell.y) < -grid.margin ||
                              next.cell.x >= grid.extent[0] + grid.margin ||
                              next.cell.y >= grid.extent[1] + grid.margin;
      neighbours_[i][direction] =
          next.is_missing || is_outside ? none : static_cast<int32_t>(index);
      const Node other = turned(nodes[index], next.turns);
      runs_[i][direction] = size * (direction % 2 == 0 ? 1 : diagonal_handicap) *
                            metric.length(static_cast<float>(dx) + (other.x - nodes[i].x),
                                          static_cast<float>(dy) + (other.y - nodes[i].y));
    }
  }
}

uint8_t BaseGraph::direction(size_t from, size_t to) const {
  const auto& around = neighbours_[from];
  return static_cast<uint8_t>(std::ranges::find(around, static_cast<int32_t>(to)) - around.begin());
}

void BaseGraph::blur(std::vector<float>& values, int times) const {
  std::vector<float> next(values.size());
  for (; times > 0; --times, values.swap(next)) {
    for (size_t i = 0; i < values.size(); ++i) {
      float sum = values[i];
      for (const int32_t other : neighbours_[i]) sum += values[other == none ? i : other];
      next[i] = sum / 9;
    }
  }
}

float BaseGraph::steepness(const std::vector<float>& values, size_t node) const {
  const auto at = [&](int direction) {
    const int32_t other = neighbours_[node][direction];
    return values[other == none ? node : other];
  };
  const float across = at(0) - at(4);
  const float down = at(2) - at(6);
  return std::sqrt(across * across + down * down) / 2;
}

}  // namespace craton::drainage
