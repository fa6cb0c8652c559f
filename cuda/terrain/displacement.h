// From a height and its gradient to a point, a normal and a tangent on the displaced surface.
#pragma once

#include "cuda/terrain/site.h"

namespace craton {

template <class F>
CRATON_FN Vec3<F> surface_normal(const Program& program, const Site<F>& site,
                                 const Dual<F>& height) {
  if (program.is_plane()) {
    return normalized(
        Vec3<F>{0.0f - height.gradient[0], splat<F>(1.0f), 0.0f - height.gradient[2]});
  }
  // Higher ground is stretched over a larger sphere, which reduces its slopes.
  const F stretch = craton::fma(height.value, program.curvature, 1.0f);
  return normalized(site.up * stretch - level_part(height.gradient, site.up));
}

/// The displaced point, in metres from `origin`. Summed in double, so a near origin loses nothing.
template <class F>
CRATON_FN Vec3<F> displaced_position(const Program& program, const Site<F>& site, F height,
                                     const Vec3<double>& origin) {
  using D = Doubles<F>;
  const D lift = widen(height);
  const auto bare = [&](int i) CRATON_LAMBDA { return site.point[i] - D::all(origin[i]); };
  if (program.is_plane()) return {narrow(bare(0)), narrow(bare(1) + lift), narrow(bare(2))};
  const D growth = lift * program.inverse_radius;
  return per_axis<3>(
      [&](int i) CRATON_LAMBDA { return narrow(site.point[i].times_plus(growth, bare(i))); });
}

/// The unit tangent that lies straight above or below `heading`.
template <class F>
CRATON_FN Vec3<F> surface_tangent(const Vec3<F>& heading, const Vec3<F>& up,
                                  const Vec3<F>& normal) {
  // The clamp keeps the tangent finite on a wall so steep that rounding makes it overhang.
  return normalized(heading * greater(dot(normal, up), 1e-6f) - up * dot(normal, heading));
}

}  // namespace craton
