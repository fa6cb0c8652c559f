// Level 0 while it is solved: a tree of receivers, and the heights that follow from it.
#pragma once

#include "host/drainage/base_graph.h"
#include "host/drainage/base_solver.h"

namespace craton::drainage {

struct BaseTree {
  static constexpr int32_t none = BaseGraph::none;

  /// Every node starts dry, at its target, with no receiver. The input outlives the tree.
  explicit BaseTree(const BaseInput& input);

  void set_receiver(size_t node, int32_t receiver) {
    receivers[node] = receiver;
    nodes[node].receiver = graph.direction(node, receiver);
  }

  /// Spreads from the outlets, always from the lowest ground reached, and notes how deep each
  /// hollow would fill. A plane's edge is an outlet. So is a flat planet's first cell.
  void flood();
  /// Sums areas down the tree, and finds `order`.
  void sum_areas();
  /// Finds the mean runoff of each node's catchment, in the last `order`.
  void sum_runoff();
  /// Sums areas, then heights up the tree. A stream that has lost its headwaters grows
  /// steeper, and if it `may_rise` it can end far above the valley beside it.
  void settle(bool may_rise);
  /// Turns each dry node to its steepest way down, or to water that lies below it.
  void reroute();
  /// `reroute` moves a divide by one cell, which can leave a wall between a high basin and a low
  /// one. This lets the low side capture every node that stands too steeply above it, however far
  /// that leads. Unless it `keeps_rims`, a lake may then need a new outlet.
  void cut_walls(bool keeps_rims);
  /// Moves the nodes of rivers that are too wide to meander on any finer level to either side in
  /// turn, as far as their cells allow.
  void swing_rivers();

  const Settings& settings;
  const Law& law;
  const std::vector<float>& targets;
  float cell;  ///< Metres.
  std::vector<Node> nodes;
  BaseGraph graph;
  std::vector<int32_t> receivers;
  std::vector<int32_t> counts;  ///< Of the cells that drain through each.
  std::vector<int32_t> outlets;
  std::vector<int32_t> order;  ///< Each node that has a receiver, before that receiver.
  std::vector<float> filled;   ///< The height at which each cell's hollow would spill.
};

}  // namespace craton::drainage
