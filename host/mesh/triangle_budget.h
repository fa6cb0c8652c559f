// Finds the finest tolerance that fits a triangle budget.
#pragma once

#include <cstdint>
#include <functional>

namespace craton {

/// The result of compacting at one tolerance.
struct Trial {
  int64_t triangles = 0;
  float error = 0;
};

/// Throws an input Error if the budget is below the fewest triangles possible.
void check_budget(int64_t budget, int64_t fewest);

/// The least tolerance from `finest` up, to within 0.1%, for which `attempt` fits the budget.
/// That takes about ten attempts. Throws an input Error, naming the minimum, if none fits.
float tolerance_for_budget(int64_t budget, float finest,
                           const std::function<Trial(float tolerance)>& attempt);

}  // namespace craton
