#include "host/drainage/base_tree.h"

#include <algorithm>
#include <cmath>
#include <queue>
#include <ranges>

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

void BaseTree::settle() {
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

  for (const int32_t outlet : outlets) nodes[outlet].area = static_cast<float>(areas[outlet]);
  for (const int32_t index : std::views::reverse(order)) {
    Node& node = nodes[index];
    const Node& receiver = nodes[receivers[index]];
    node.area = static_cast<float>(areas[index]);
    node.height = receiver.height;
    if (node.is_wet() && receiver.water == WaterBody::lake) continue;
    const float run = graph.run(index, node.receiver);
    // A tributary levels out on its river's flood plain, but the river itself keeps its fall.
    const bool is_trunk = counts[index] > 64 && counts[index] > counts[receivers[index]] / 4;
    const float plain = is_trunk ? 0 : receiver.bank;
    const float rise = law.slope(node, receiver.height, node.area) * Law::effective_run(run, plain);
    // However hard the rock, one step closes no more than the whole gap.
    node.height += std::min(rise, law.gap(node, receiver.height)) +
                   run * Law::least_slope_of(node.area) + std::abs(receiver.height) * 0x1p-21f;
    node.bank = std::max(law.plain(node, node.area), receiver.bank - run);
  }
}

void BaseTree::reroute() {
  for (const int32_t index : order) {
    const Node& node = nodes[index];
    if (node.is_wet()) continue;
    float steepest = 0;
    for (int direction = 0; direction < 8; ++direction) {
      const int32_t other = graph.neighbours(index)[direction];
      if (other == none) continue;
      const float slope = (node.height - nodes[other].height) / graph.run(index, direction) *
                          (nodes[other].is_wet() ? 1e6f : 1);
      if (slope <= steepest) continue;
      steepest = slope;
      receivers[index] = other;
      nodes[index].receiver = static_cast<uint8_t>(direction);
    }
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
