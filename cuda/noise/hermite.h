// The bicubic Hermite patch with no twist (Ferguson, "Multivariable Curve Interpolation", 1964). It
// needs only the values and gradients at a cell's four corners, and joins its neighbours with no
// crease.
#pragma once

#include "cuda/math/dual.h"

namespace craton {

/// At `t` along an edge, the weights of the rise in value and of the two ends' slopes. Each has its
/// derivative beside it.
template <class F>
struct HermiteWeights {
  F rise, rise_rate;
  F first, first_rate;
  F last, last_rate;

  CRATON_FN static HermiteWeights at(F t) {
    const F rest = 1.0f - t;
    const F bump = t * rest;
    return {craton::fma(bump, t - rest, t), bump * 6.0f, bump * rest,
            craton::fma(bump, -3.0f, rest), -(bump * t), craton::fma(bump, -3.0f, t)};
  }

  /// The cubic between two corners that lie along `axis`. The slope across it blends smoothly.
  [[nodiscard]] CRATON_FN Dual<F, 2> curve(const Dual<F, 2>& from, const Dual<F, 2>& to,
                                           int axis) const {
    const F up = to.value - from.value;
    const auto sum = [&](F so_far, F of_first, F of_last) CRATON_LAMBDA {
      return craton::fma(to.gradient[axis], of_last,
                         craton::fma(from.gradient[axis], of_first, so_far));
    };
    return {sum(craton::fma(up, rise, from.value), first, last),
            per_axis<2>([&](int i) CRATON_LAMBDA {
              return i == axis ? sum(up * rise_rate, first_rate, last_rate)
                               : mix(from.gradient[i], to.gradient[i], rise);
            })};
  }
};

/// The patch at `t`, which is from 0 to 1 along each axis. Gradients are per cell. Bit `i` of a
/// corner's number says whether it is at the high end of axis `i`.
template <class F>
CRATON_FN Dual<F, 2> hermite_patch(const Vec<Dual<F, 2>, 4>& corners, const Vec<F, 2>& t) {
  const auto across = HermiteWeights<F>::at(t[0]);
  const auto down = HermiteWeights<F>::at(t[1]);
  Dual<F, 2> result = down.curve(across.curve(corners[0], corners[1], 0),
                                 across.curve(corners[2], corners[3], 0), 1);
  // Each row's slope down the cell also changes along the row.
  const F first_twist = corners[1].gradient[1] - corners[0].gradient[1];
  const F last_twist = corners[3].gradient[1] - corners[2].gradient[1];
  result.gradient[0] = craton::fma(craton::fma(last_twist, down.last, first_twist * down.first),
                                   across.rise_rate, result.gradient[0]);
  return result;
}

/// The gradient from the corners' gradients alone. Where a function is nearly linear across a cell,
/// the differences of its rounded values are noise, and this is far closer to its slope.
template <class F>
CRATON_FN Vec<F, 2> bilinear_gradient(const Vec<Dual<F, 2>, 4>& corners, const Vec<F, 2>& t) {
  return per_axis<2>([&](int i) CRATON_LAMBDA {
    return mix(mix(corners[0].gradient[i], corners[1].gradient[i], t[0]),
               mix(corners[2].gradient[i], corners[3].gradient[i], t[0]), t[1]);
  });
}

}  // namespace craton
