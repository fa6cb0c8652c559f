#include "host/drainage/base_tree.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <ranges>
#include <utility>

namespace craton::drainage {

BaseTree::BaseTree(const BaseInput& input)
    : settings(input.settings),
      law(settings.law),
      targets(input.targets),
      cell(static_cast<float>(settings.grid.lattice.cell)),
      nodes(targets.size()),
      graph(settings.grid, law.seed, nodes),
      receivers(nodes.size(), none),
      counts(nodes.size()) {
  for (size_t i = 0; i < nodes.size(); ++i) {
    Node& node = nodes[i];
    node.height = node.target = targets[i];
    // Uneven rock keeps rivers on a smooth slope from running straight.
    node.hardness = input.hardness[i] *
                    (1 + 0.25f * CellDice(law.seed, 0, {settings.grid.cell_at(i)}).number(3));
    node.runoff = ShortFloat::of(input.runoff[i]);
    node.gain = 1.4f;
    node.shore = -3 * cell;
    node.receiver = no_receiver;
  }
}

void BaseTree::flood() {
  for (size_t i = 0; i < nodes.size() && !settings.grid.lattice.is_sphere(); ++i) {
    const bool is_edge = std::ranges::count(graph.neighbours(i), none) > 0;
    if (is_edge && !nodes[i].is_wet()) outlets.push_back(static_cast<int32_t>(i));
  }
  if (outlets.empty()) outlets.push_back(0);

  // Ties go by a node's random position, so that level ground gets no straight rivers.
  using Entry = std::tuple<float, float, int32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<bool> is_reached(nodes.size());
  filled.resize(nodes.size());
  for (const int32_t outlet : outlets) {
    is_reached[outlet] = true;
    filled[outlet] = nodes[outlet].height;
  }
  for (const int32_t outlet : outlets) {
    const auto is_land = [&](int32_t other) { return other != none && !is_reached[other]; };
    if (std::ranges::any_of(graph.neighbours(outlet), is_land))
      queue.emplace(filled[outlet], 0, outlet);
  }
  while (!queue.empty()) {
    const int32_t node = std::get<2>(queue.top());
    queue.pop();
    for (const int32_t other : graph.neighbours(node)) {
      if (other == none || is_reached[other]) continue;
      is_reached[other] = true;
      filled[other] = std::max(filled[node], targets[other]);
      set_receiver(other, node);
      queue.emplace(targets[other], nodes[other].x, other);
    }
  }
}

void BaseTree::sum_areas() {
  std::vector<uint8_t> donors(nodes.size());
  std::vector<double> areas(nodes.size());
  for (size_t i = 0; i < nodes.size(); ++i) {
    areas[i] = graph.cell_area(i);
    counts[i] = 1;
    if (receivers[i] != none) ++donors[receivers[i]];
  }
  order.clear();
  constexpr uint8_t done = 255;
  for (size_t first = 0; first < nodes.size(); ++first) {
    for (size_t node = first; donors[node] == 0 && receivers[node] != none;
         node = receivers[node]) {
      order.push_back(static_cast<int32_t>(node));
      donors[node] = done;
      areas[receivers[node]] += areas[node];
      counts[receivers[node]] += counts[node];
      --donors[receivers[node]];
    }
  }

  for (size_t i = 0; i < nodes.size(); ++i) nodes[i].area = static_cast<float>(areas[i]);
}

void BaseTree::sum_runoff() {
  std::vector<Vec<double, 2>> sums(nodes.size());
  for (size_t i = 0; i < nodes.size(); ++i) {
    const double area = graph.cell_area(i);
    sums[i] = {area * nodes[i].runoff.value(), area};
  }
  for (const int32_t node : order) sums[receivers[node]] = sums[receivers[node]] + sums[node];
  for (size_t i = 0; i < nodes.size(); ++i)
    nodes[i].catchment = ShortFloat::of(static_cast<float>(sums[i][0] / sums[i][1]));
}

void BaseTree::settle(bool may_rise) {
  sum_areas();
  for (const int32_t index : std::views::reverse(order)) {
    Node& node = nodes[index];
    const Node& receiver = nodes[receivers[index]];
    const float before = std::exchange(node.height, receiver.height);
    if (node.is_wet() && receiver.water == WaterBody::lake) continue;
    const float run = graph.run(index, node.receiver);
    // A tributary levels out on its river's flood plain, but the river itself keeps its fall.
    const bool is_trunk = counts[index] > 64 && counts[index] > counts[receivers[index]] / 4;
    const float plain = is_trunk ? 0 : receiver.bank;
    const float rise = law.slope(node, receiver.height, node.area) * Law::effective_run(run, plain);
    // However hard the rock, one step closes no more than the whole gap.
    node.height += std::min(rise, law.gap(node, receiver.height)) +
                   run * Law::least_slope_of(node.area) + std::abs(receiver.height) * 0x1p-21f;
    if (!may_rise && before > receiver.height) node.height = std::min(node.height, before);
    node.bank = std::max(law.plain(node, node.area), receiver.bank - run);
  }
}

void BaseTree::reroute() {
  // Apart from the nodes, these fit in a CPU's cache.
  std::vector<Vec<float, 2>> levels(nodes.size());
  std::ranges::transform(nodes, levels.begin(), [](const Node& node) {
    return Vec<float, 2>{node.height, node.is_wet() ? 1e6f : 1};
  });
  for (size_t index = 0; index < nodes.size(); ++index) {
    Node& node = nodes[index];
    if (receivers[index] == none || node.is_wet()) continue;
    // The slope's bits and then the direction, so that no branch is needed to pick the steepest.
    uint64_t steepest = 0;
    for (int direction = 0; direction < 8; ++direction) {
      const int32_t other = graph.neighbours(index)[direction];
      const auto [height, preference] = levels[other == none ? index : other].axis;
      const float slope = (node.height - height) / graph.run(index, direction) * preference;
      const uint64_t rank = std::max(reinterpret<int32_t>(slope), 0);
      steepest = std::max(steepest, rank << 3U | static_cast<uint64_t>(7 - direction));
    }
    if (steepest < 8) continue;
    node.receiver = static_cast<uint8_t>(7 - steepest % 8);
    receivers[index] = graph.neighbours(index)[node.receiver];
  }
}

void BaseTree::cut_walls(bool keeps_rims) {
  const float tolerance = 0.003f * (law.summit - law.base_level) + least_slope * cell;
  const auto is_lake = [&](int32_t other) {
    return other != none && nodes[other].is_wet() && nodes[other].water == WaterBody::lake;
  };
  using Entry = std::pair<float, int32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> lowered;
  const auto capture = [&](int32_t index) {
    if (index == none || receivers[index] == none || nodes[index].is_wet()) return;
    Node& node = nodes[index];
    const float rate = 1.4f * law.closing_rate(node.hardness, cell * cell);
    for (int direction = 0; direction < 8; ++direction) {
      const int32_t other = graph.neighbours(index)[direction];
      if (other == none) continue;
      const float below = nodes[other].height;
      const float highest =
          below + law.gap(node, below) * rate * graph.run(index, direction) + tolerance;
      if (node.height <= highest + tolerance / 8) continue;
      if (keeps_rims && std::ranges::any_of(graph.neighbours(index), is_lake)) return;
      node.height = highest;
      set_receiver(index, other);
      lowered.emplace(highest, index);
    }
  };
  for (int32_t index = 0; index < std::ssize(nodes); ++index) capture(index);
  while (!lowered.empty()) {
    const auto [height, index] = lowered.top();
    lowered.pop();
    if (height == nodes[index].height) std::ranges::for_each(graph.neighbours(index), capture);
  }
}

void BaseTree::swing_rivers() {
  std::vector<uint8_t> phases(nodes.size());
  for (const int32_t index : std::views::reverse(order)) {
    Node& node = nodes[index];
    const float random = CellDice(law.seed, 0, {settings.grid.cell_at(index)}).number(4);
    phases[index] =
        static_cast<uint8_t>(phases[receivers[index]] + 64 + static_cast<int>(24 * random));
    const float share = law.meander *
                        std::clamp(12 * law.half_width(node.area) / cell - 0.6f, 0.0f, 1.0f) *
                        std::min(node.bank / cell, 1.0f);
    const float side = phases[index] < 128 ? 0.45f : -0.45f;
    node.x = mix(node.x, 0.5f - side * static_cast<float>(step_y(node.receiver)), share);
    node.y = mix(node.y, 0.5f + side * static_cast<float>(step_x(node.receiver)), share);
  }
}

}  // namespace craton::drainage
