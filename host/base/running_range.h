// The lowest and the highest of many floats, at the speed of reading them.
#pragma once

#include <cmath>
#include <cstring>
#include <span>

#include "cuda/math/lanes.h"

namespace craton {

/// The values must not be NaN. A zero comes out as +0, so their order does not matter.
class RunningRange {
 public:
  void take(std::span<const float> values) {
    // Local copies stay in registers, and two of each halve the wait for the last comparison.
    Vec<Quad, 2> low{low_, low_};
    Vec<Quad, 2> high{high_, high_};
    const auto take_quad = [&](int i, Quad quad) {
      low[i] = lesser(low[i], quad);
      high[i] = greater(high[i], quad);
    };
    for (; values.size() >= 8; values = values.subspan(8)) {
      unrolled<2>([&](int i) {
        Quad quad;
        std::memcpy(&quad, values.data() + 4 * i, sizeof(quad));
        take_quad(i, quad);
      });
    }
    for (const float value : values) take_quad(0, splat<Quad>(value));
    low_ = lesser(low[0], low[1]);
    high_ = greater(high[0], high[1]);
  }

  [[nodiscard]] float lowest() const { return 0.0F - greatest(-low_); }
  [[nodiscard]] float highest() const { return 0.0F + greatest(high_); }

 private:
  using Quad = Floats<4>;

  Quad low_ = splat<Quad>(HUGE_VALF);
  Quad high_ = splat<Quad>(-HUGE_VALF);
};

}  // namespace craton
