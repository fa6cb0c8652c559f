// The count of triangles falls roughly as a power of the tolerance, so the search is regula falsi
// on the logarithms of both, with the Illinois rule against a stuck end.
// M. Dowell and P. Jarratt, "A modified regula falsi method for computing the root of an equation",
// BIT 11, 1971.
#include "host/mesh/triangle_budget.h"

#include <algorithm>
#include <bit>
#include <limits>
#include <optional>

#include "host/base/error.h"

namespace craton {
namespace {

/// A positive float's bits are a piecewise linear logarithm of it, and the same on every machine.
int64_t bit_logarithm(float value) {
  return std::bit_cast<int32_t>(value);
}
float bit_power(int64_t logarithm) {
  return std::bit_cast<float>(static_cast<int32_t>(logarithm));
}
constexpr int64_t one_octave = 1 << 23;
constexpr int64_t close_enough = one_octave / 1024;

struct BracketEnd {
  int64_t tolerance;  ///< Its logarithm.
  int64_t excess;     ///< log(triangles / budget).
};

}  // namespace

void check_budget(int64_t budget, int64_t fewest) {
  if (budget >= fewest) return;
  fail_input(
      "@max_triangles {}: this grid needs at least {}, two for each of its patches. Raise the "
      "budget, or lower @resolution.",
      budget, fewest);
}

float tolerance_for_budget(int64_t budget, float finest,
                           const std::function<Trial(float tolerance)>& attempt) {
  constexpr float unlimited = std::numeric_limits<float>::max();
  const Trial coarsest = attempt(unlimited);
  check_budget(budget, coarsest.triangles);
  const auto excess = [&](const Trial& trial) {
    return bit_logarithm(static_cast<float>(trial.triangles)) -
           bit_logarithm(static_cast<float>(budget));
  };

  float best = unlimited;
  BracketEnd fits{bit_logarithm(coarsest.error), excess(coarsest)};
  std::optional<BracketEnd> overflows;
  const int64_t least = bit_logarithm(finest);
  int64_t least_step = one_octave / 8;
  bool last_fitted = true;
  while (fits.tolerance > (overflows ? overflows->tolerance + close_enough : least)) {
    int64_t guess = 0;
    if (overflows) {
      const int64_t gap = fits.tolerance - overflows->tolerance;
      const int64_t step =
          gap * -fits.excess / std::max<int64_t>(overflows->excess - fits.excess, 1);
      // The count is a step function, on whose flat parts interpolation alone would crawl.
      const int64_t margin = std::max(gap / 16, close_enough / 2);
      guess = fits.tolerance - std::clamp(step, margin, gap - margin);
    } else {
      guess = std::max(fits.tolerance - std::max(-fits.excess, least_step), least);
      least_step *= 2;
    }

    const Trial trial = attempt(bit_power(guess));
    const bool fitted = trial.triangles <= budget;
    if (fitted) {
      best = bit_power(guess);
      if (trial.error == 0) break;
      fits = {guess, excess(trial)};
      if (last_fitted && overflows) overflows->excess /= 2;
    } else {
      overflows = {guess, excess(trial)};
      if (!last_fitted) fits.excess /= 2;
    }
    last_fitted = fitted;
  }
  return best;
}

}  // namespace craton
