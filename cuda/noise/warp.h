// Domain warping: reading a noise at a point that other noises have pushed aside.
#pragma once

#include "cuda/noise/fractal.h"

namespace craton {

template <class F>
struct WarpedPoint {
  NoisePoint<F> point;
  Vec3<Dual<F>> push;  ///< Metres along each axis.

  /// Turns a gradient at the pushed point into one at the original point: the chain rule.
  [[nodiscard]] CRATON_FN Dual<F> pull_back(const Dual<F>& pushed) const {
    Dual<F> result = pushed;
    CRATON_UNROLL
    for (int i = 0; i < 3; ++i) {
      result.gradient = add_scaled(result, push[i], pushed.gradient[i]).gradient;
    }
    return result;
  }
};

/// Only the lattice that `for_noise` reads is filled in.
template <bool Gradient, class F>
CRATON_OUTLINED WarpedPoint<F> warp_point(const WarpFields& warp, NoiseKind for_noise,
                                          const NoisePoint<F>& point, const NoiseContext& context) {
  WarpedPoint<F> warped;
  const int dimensions = warp.push[0].dimensions;
  CRATON_NO_UNROLL
  for (int i = 0; i < 3; ++i) {
    warped.push[i] = i < dimensions
                         ? fractal<Gradient>(warp.push[i], point, context) * warp.amplitude
                         : constant<F>(0.0f);
  }

  const Vec3<Dual<F>>& push = warped.push;
  const auto pushed = [&](const WidePoint<F>& from, F slide) CRATON_LAMBDA {
    return wide_point(
        per_axis<3>([&](int i) CRATON_LAMBDA { return from.axes[i] + (push[i].value + slide); }));
  };
  if (for_noise == NoiseKind::simplex) {
    const auto skew = static_cast<float>(simplex_skew(dimensions));
    warped.point.skewed =
        pushed(point.skewed, (push[0].value + push[1].value + push[2].value) * skew);
  } else {
    warped.point.straight = pushed(point.straight, F{});
  }
  return warped;
}

template <bool Gradient, class F>
CRATON_FN Dual<F> warped_fractal(const Field& field, const WarpFields& warp,
                                 const NoisePoint<F>& point, const NoiseContext& context) {
  if (warp.amplitude == 0) return fractal<Gradient>(field, point, context);
  const WarpedPoint<F> warped = warp_point<Gradient>(warp, field.noise, point, context);
  return warped.pull_back(fractal<Gradient>(field, warped.point, context));
}

}  // namespace craton
