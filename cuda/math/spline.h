// The uniform cubic B-spline through which samples read a level, or the climate.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

/// The weights of four control points, and their derivatives, at `t` between the middle two.
template <class F>
struct SplineWeights {
  F value[4];
  F slope[4];

  CRATON_FN static SplineWeights at(F t) {
    const F s = 1.0f - t;
    constexpr float sixth = 1.0f / 6;
    return {{s * s * s * sixth, (0.5f * t - 1.0f) * t * t + 2.0f / 3,
             (0.5f * s - 1.0f) * s * s + 2.0f / 3, t * t * t * sixth},
            {-0.5f * s * s, (1.5f * t - 2.0f) * t, (2.0f - 1.5f * s) * s, 0.5f * t * t}};
  }
};

}  // namespace craton
