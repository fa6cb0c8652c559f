// A site is a sample's place on the bare shape. This takes it into noise space, and gradients back.
#pragma once

#include "cuda/noise/fractal.h"
#include "cuda/terrain/program.h"

namespace craton {

template <class F>
struct Site {
  Vec3<Doubles<F>> point;  ///< World metres.
  Vec3<F> up;              ///< The local vertical.
};

template <class F>
CRATON_FN Site<F> site_at(const Program& program, const Vec3<Doubles<F>>& point) {
  if (program.radius == 0) return {point, {F{}, splat<F>(1.0f), F{}}};
  const auto scale = static_cast<float>(program.inverse_radius);
  return {point, per_axis<3>([&](int i) CRATON_LAMBDA { return narrow(point[i]) * scale; })};
}

/// The last of a sample's FP64 work: every octave of every field starts from this.
template <class F>
CRATON_FN void to_noise_space(const DomainTransform& domain, const Site<F>& site,
                              NoisePoint<F>& result) {
  using D = Doubles<F>;
  const Vec3<D>& world = site.point;
  Vec3<D> point{world[0], world[2], world[1]};
  if (!domain.is_identity) {
    point = per_axis<3>([&](int row) CRATON_LAMBDA {
      D sum = D::all(domain.shift[row]);
      CRATON_UNROLL
      for (int i = 0; i < 3; ++i) sum = world[i].times_plus(D::all(domain.rows[row][i]), sum);
      return sum;
    });
  }

  const auto widened = [&](const auto& coordinate) CRATON_LAMBDA {
    return wide_point<F>({split(coordinate(0)), split(coordinate(1)),
                          domain.dimensions == 3 ? split(coordinate(2)) : Wide<F>{}});
  };
  if (domain.needs_straight) {
    result.straight = widened([&](int i) CRATON_LAMBDA { return point[i]; });
  }
  if (domain.needs_skewed) {
    // In 2D the third coordinate is 0.
    const D slide = (point[0] + point[1] + point[2]) * simplex_skew(domain.dimensions);
    result.skewed = widened([&](int i) CRATON_LAMBDA { return point[i] + slide; });
  }
}

/// A gradient per metre of noise space becomes one per metre of the world.
template <class F>
CRATON_FN Dual<F> to_world(const DomainTransform& domain, const Dual<F>& in_noise) {
  const Vec3<F>& gradient = in_noise.gradient;
  if (domain.is_identity) return {in_noise.value, {gradient[0], gradient[2], gradient[1]}};
  return {in_noise.value,
          per_axis<3>([&](int i) CRATON_LAMBDA { return dot(gradient, domain.columns[i]); })};
}

/// The part of `vector` that is level, where `up` is the vertical.
template <class F>
CRATON_FN Vec3<F> level_part(const Vec3<F>& vector, const Vec3<F>& up) {
  const F vertical = dot(vector, up);
  return per_axis<3>([&](int i) CRATON_LAMBDA { return craton::fma(-vertical, up[i], vector[i]); });
}

}  // namespace craton
