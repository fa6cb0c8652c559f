// The sea, the lakes and the deltas of level 0.
#pragma once

#include "host/drainage/base_tree.h"

namespace craton::drainage {

/// Its functions are listed in the order in which they are first called.
class BaseWaters {
 public:
  explicit BaseWaters(BaseTree& tree) : tree_(tree), lake_of_(tree.nodes.size(), none) {}

  /// Makes an outlet of each cell below the sea. Call it before the flood.
  void find_sea();
  /// The outflow cuts a hollow's sill down by `lake_depth`, and by half of the rest. A lake is what
  /// remains, unless it is only a few cells or lies against a larger one.
  void find_lakes();
  /// Gives each lake one outlet, over the lowest ground beside it, and so one level.
  void drain_lakes();
  /// Lets each lake into its valleys, which gives it arms.
  void drown_valleys();
  /// A large, level river builds new land out into a shallow sea, and runs on across it.
  void build_deltas();
  /// Marks the rivers, and tells the land beside each body of water how near and how high that is.
  void finish_water();

 private:
  static constexpr int32_t none = BaseGraph::none;

  /// The groups of connected cells whose depth is above 0.
  [[nodiscard]] std::vector<std::vector<int32_t>> hollows(const std::vector<float>& depths) const;
  /// Whether no water but that lake's lies within `cells` of the node. Two bodies must not come to
  /// touch on a finer level, as each has a level of its own.
  [[nodiscard]] bool is_clear_for(int32_t lake, int32_t node, int cells = 2) const;
  /// The deepest sea beside `node`, if it is deeper, or else none.
  [[nodiscard]] int32_t deepest_beside(int32_t node) const;
  /// `course` is a river's last node on the old land, and then its nodes on the delta.
  void raise_delta(const std::vector<int32_t>& course);
  /// Metres from the cell's centre to where `depths` is 0, going by its gradient.
  [[nodiscard]] float distance_to_shore(const std::vector<float>& depths, size_t node) const;

  BaseTree& tree_;
  std::vector<float> sea_depths_;  ///< These two are below 0 on land.
  std::vector<float> lake_depths_;
  std::vector<std::vector<int32_t>> lakes_;
  std::vector<int32_t> lake_of_;  ///< For each node, an index into `lakes_`, or none.
};

}  // namespace craton::drainage
