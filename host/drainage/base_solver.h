// Solves level 0 of the river network whole. It is the one serial step of drainage.
#pragma once

#include <functional>

#include "host/drainage/network.h"

namespace craton::drainage {

/// The arrays are in the order of the BaseGrid.
struct BaseInput {
  Settings settings;
  std::vector<float> targets;
  std::vector<float> hardness;
  std::vector<float> runoff;  ///< As in Node.
};

/// Calls `progress` often, with the share that is done. It may throw.
std::vector<Node> solve_base(const BaseInput& input, const std::function<void(double)>& progress);

}  // namespace craton::drainage
