// The uniform cubic B-spline through which samples read a level.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

/// The weights of four control points, and their derivatives, at `t` between the middle two.
struct SplineWeights {
  float value[4];
  float slope[4];

  CRATON_FN static SplineWeights at(float t) {
    const float s = 1 - t;
    constexpr float sixth = 1.0f / 6;
    return {{s * s * s * sixth, (0.5f * t - 1) * t * t + 2.0f / 3,
             (0.5f * s - 1) * s * s + 2.0f / 3, t * t * t * sixth},
            {-0.5f * s * s, (1.5f * t - 2) * t, (2 - 1.5f * s) * s, 0.5f * t * t}};
  }
};

}  // namespace craton
