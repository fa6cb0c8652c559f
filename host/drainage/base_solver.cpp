// One priority flood (Barnes, Lehman and Mulla, 2014) gives a first tree. Then each pass sums areas
// down the tree and heights up it, as Braun and Willett (2013) do, and lets every node turn to its
// steepest way down. Each node stays above its receiver, so no pit arises after the flood.
#include "host/drainage/base_solver.h"

#include <algorithm>

#include "host/drainage/base_waters.h"

namespace craton::drainage {
namespace {

constexpr int solver_passes = 24;

/// Heights above base level, blurred over a few cells. A floor makes lowlands count for little.
std::vector<float> blurred_relief(const BaseTree& tree, std::vector<float> heights) {
  const Law& law = tree.law;
  const float floor = 0.03f * (law.summit - law.base_level) + 1e-6f;
  for (float& height : heights) height = std::max(height - law.base_level, 0.0f) + floor;
  tree.graph.blur(heights, 10);
  return heights;
}

/// Raises the gain where the carved land lies below the recipe's, and lowers it elsewhere.
void fit_gain(BaseTree& tree, const std::vector<float>& wanted) {
  const float finer = tree.law.finer_closing(0, tree.cell);
  std::vector<float> heights(tree.nodes.size());
  std::ranges::transform(tree.nodes, heights.begin(), [&](const Node& node) {
    return node.is_wet() ? node.target : node.height + tree.law.lift(node, finer, tree.cell);
  });
  const std::vector<float> found = blurred_relief(tree, std::move(heights));
  for (size_t i = 0; i < found.size(); ++i) {
    tree.nodes[i].gain = std::clamp(tree.nodes[i].gain * wanted[i] / found[i], 1.0f, 3.0f);
  }
}

}  // namespace

std::vector<Node> solve_base(const BaseInput& input, const std::function<void(double)>& progress) {
  progress(0);
  BaseTree tree(input);
  BaseWaters waters(tree);
  waters.find_sea();
  tree.flood();
  waters.find_lakes();
  const std::vector<float> wanted = blurred_relief(tree, input.targets);

  tree.settle(true);
  for (int pass = 0; pass < solver_passes; ++pass) {
    progress(static_cast<double>(pass + 1) / (solver_passes + 1));
    if (pass % 4 == 1 && pass + 6 < solver_passes) fit_gain(tree, wanted);
    if (pass == solver_passes - 6) waters.drown_valleys();
    tree.reroute();
    if (pass % 3 == 2 || pass >= solver_passes - 5) tree.cut_walls(false);
    waters.drain_lakes();
    tree.settle(pass < solver_passes - 5);
  }
  tree.cut_walls(true);
  tree.sum_areas();
  tree.sum_runoff();
  tree.swing_rivers();
  waters.build_deltas();
  waters.finish_water();
  progress(1);
  return std::move(tree.nodes);
}

}  // namespace craton::drainage
