// The azimuthal equidistant projection, which lays an area of a planet flat. It keeps every
// distance and bearing from the centre. X is east there, and Z is south.
#pragma once

#include "cuda/math/doubles.h"
#include "cuda/math/vec.h"

namespace craton {

struct AreaProjection {
  double radius;  ///< The planet's. 0 for a terrain that is not laid flat.
  double inverse_radius;
  Vec3<double> up;  ///< These three are unit vectors in world axes, at the centre.
  Vec3<double> east;
  Vec3<double> south;

  [[nodiscard]] CRATON_FN bool applies() const { return radius != 0; }
};

/// π²: the squared angle, in radians, from a place to its antipode.
inline constexpr double antipode_angle_squared = 9.869604401089358;

/// `first` · (1 - x²/(n(n+1)) + ...): cos x from n = 1, and sin x / x from n = 2. Unlike
/// `alternating_series`, it takes lanes and holds up to x = π.
template <int N, class F>
CRATON_FN Doubles<F> half_turn_series(const Doubles<F>& x_squared, double first = 1) {
  if constexpr (N > 28) {
    return Doubles<F>::all(first);
  } else {
    return half_turn_series<N + 2>(x_squared, first / -(N * (N + 1)))
        .times_plus(x_squared, Doubles<F>::all(first));
  }
}

/// The great-circle arc from the centre to a flat point's place. Its angle θ appears only squared,
/// so the centre is no special case.
template <class F>
struct AreaArc {
  Doubles<F> east;  ///< The flat point's X and Z, in planet radii.
  Doubles<F> south;
  Doubles<F> angle_squared;  ///< It stops at the antipode.
  Doubles<F> cosine;
  Doubles<F> sinc;  ///< sin θ / θ.
};

template <class F>
CRATON_FN AreaArc<F> arc_to(const AreaProjection& area, const Vec3<Doubles<F>>& flat) {
  using D = Doubles<F>;
  const D east = flat[0] * area.inverse_radius;
  const D south = flat[2] * area.inverse_radius;
  const D unlimited = east.times_plus(east, south * south);
  const D squared = D::per_part([&](int p) CRATON_LAMBDA {
    return select(unlimited.part[p] < antipode_angle_squared, unlimited.part[p],
                  antipode_angle_squared);
  });
  return {east, south, squared, half_turn_series<1>(squared), half_turn_series<2>(squared)};
}

/// From a flat point, whose Y is ignored, to its place on the bare sphere. Both are in metres.
/// Every point further out than half the circumference is at the antipode.
template <class F>
CRATON_FN Vec3<Doubles<F>> point_on_planet(const AreaProjection& area,
                                           const Vec3<Doubles<F>>& flat) {
  using D = Doubles<F>;
  const AreaArc<F> arc = arc_to(area, flat);
  return per_axis<3>([&](int i) CRATON_LAMBDA {
    const D outward = arc.east.times_plus(D::all(area.east[i]), arc.south * area.south[i]);
    return outward.times_plus(arc.sinc, arc.cosine * area.up[i]) * area.radius;
  });
}

/// The same for one point, with the same bits.
CRATON_FN Vec3<double> point_on_planet(const AreaProjection& area, const Vec3<double>& flat) {
  const Vec3<Doubles<float>> point = point_on_planet<float>(
      area, per_axis<3>([&](int i) CRATON_LAMBDA { return Doubles<float>::all(flat[i]); }));
  return {point[0][0], point[1][0], point[2][0]};
}

/// The normal of the flattened ground at a flat point, from the planet's `normal` and `height` at
/// its place. This is the chain rule through `point_on_planet`.
template <class F>
CRATON_FN Vec3<F> flat_normal(const AreaProjection& area, const Vec3<Doubles<F>>& flat,
                              const Vec3<F>& normal, F height) {
  const AreaArc<F> arc = arc_to(area, flat);
  const auto along = [&](const Vec3<double>& axis) CRATON_LAMBDA {
    return dot(normal, per_axis<3>([&](int i) CRATON_LAMBDA {
                 return splat<F>(static_cast<float>(axis[i]));
               }));
  };
  const F up = along(area.up);
  const F east = along(area.east);
  const F south = along(area.south);
  const F x = narrow(arc.east);
  const F z = narrow(arc.south);
  const F sinc = narrow(arc.sinc);
  const F squared = narrow(arc.angle_squared);
  const F outward = craton::fma(x, east, z * south);

  // The derivative of sinc, over θ. Near the centre it is imprecise, but multiplied by θ².
  const F sinc_rate = narrow(arc.cosine - arc.sinc) / greater(squared, 1e-20f);
  const F radial = craton::fma(outward, sinc_rate, -sinc * up);
  // On the planet, higher ground is stretched over a larger sphere. Past the antipode it is level.
  const F stretch =
      select(squared < static_cast<float>(antipode_angle_squared),
             craton::fma(height, static_cast<float>(area.inverse_radius), 1.0f), 0.0f);
  // The clamp keeps a wall upright where rounding would make it overhang.
  const F vertical = greater(craton::fma(outward, sinc, narrow(arc.cosine) * up), 1e-9f);
  return normalized(Vec3<F>{craton::fma(x, radial, sinc * east) * stretch, vertical,
                            craton::fma(z, radial, sinc * south) * stretch});
}

}  // namespace craton
