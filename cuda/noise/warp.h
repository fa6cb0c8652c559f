// Domain warping: reading a noise at a point offset by other noises.
#pragma once

#include "cuda/noise/damped.h"

namespace craton {

template <class F>
struct WarpedPoints {
  NoisePoints<F> points;
  Vec3<Duals<F>> push;  ///< The offset along each axis, in units of the amplitude.
  float amplitude;

  /// Turns a gradient at warped point `i` into one at the original point, by the chain rule.
  [[nodiscard]] CRATON_FN Dual<F> pull_back(const Dual<F>& pushed, int i) const {
    Dual<F> result = pushed;
    unrolled<3>([&](int axis) CRATON_LAMBDA {
      result.gradient =
          add_scaled(result, push[axis][i], pushed.gradient[axis] * amplitude).gradient;
    });
    return result;
  }
};

/// Offsets `points` by the warp. Fills in only the lattice (straight or skewed) of `for_noise`.
/// `read(field)` gives the values of one of the warp's fields at those points.
template <bool Gradient, class F, class Read>
CRATON_FN void warp_points(const WarpFields& warp, NoiseKind for_noise,
                           const NoisePoints<F>& points, StripRange<F> strip, const Read& read,
                           WarpedPoints<F>& warped) {
  const int dimensions = warp.push[0].dimensions;
  Vec3<Duals<F>>& push = warped.push;
  warped.amplitude = warp.amplitude;
  CRATON_NO_UNROLL
  for (int axis = 0; axis < 3; ++axis) {
    push[axis] = axis < dimensions ? read(warp.push[axis]) : zero_duals(strip);
  }

  const bool is_skewed = for_noise == NoiseKind::simplex;
  const float skew = is_skewed ? static_cast<float>(simplex_skew(dimensions)) : 0;
  const WidePoints<F>& from = is_skewed ? points.skewed : points.straight;
  WidePoints<F>& to = is_skewed ? warped.points.skewed : warped.points.straight;
  to.fill(strip, [&](int i) CRATON_LAMBDA {
    const F slide = (push[0][i].value + push[1][i].value + push[2][i].value) * skew;
    return per_axis<3>([&](int axis) CRATON_LAMBDA {
      return from.at[i][axis] + (push[axis][i].value + slide) * warp.amplitude;
    });
  });
}

/// A field at warped points, with gradients at the original ones.
template <bool Gradient, class F>
CRATON_FN Duals<F> pushed_fractal(const NoiseField& field, const WarpedPoints<F>& warped,
                                  const NoiseContext<F>& context) {
  Duals<F> values = layer_fractal<Gradient>(field, warped.points, context);
  for (const int i : context.strip) assign<Gradient>(values[i], warped.pull_back(values[i], i));
  return values;
}

/// A field with no damping, read through its warp if it has one.
template <bool Gradient, class F>
CRATON_FN Duals<F> warped_fractal(const NoiseField& field, const WarpFields& warp,
                                  const NoisePoints<F>& points, const NoiseContext<F>& context) {
  if (warp.amplitude == 0) return fractal<Gradient>(field, points, context);
  WarpedPoints<F> warped;
  warp_points<Gradient>(
      warp, field.noise, points, context.strip,
      [&](const NoiseField& push)
          CRATON_LAMBDA { return fractal<Gradient>(push, points, context); },
      warped);
  return pushed_fractal<Gradient>(field, warped, context);
}

}  // namespace craton
