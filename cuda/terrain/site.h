// A site is a sample's position on the bare shape. Maps it to noise space, and gradients back.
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
  if (program.is_plane()) return {point, {F{}, splat<F>(1.0f), F{}}};
  return {point,
          per_axis<3>([&](int i) CRATON_LAMBDA { return narrow(point[i]) * program.curvature; })};
}

template <class F>
using Sites = Strip<F, Site<F>>;

template <class F>
CRATON_FN Vec3<Doubles<F>> in_noise_space(const DomainTransform& domain, const Site<F>& site) {
  using D = Doubles<F>;
  const Vec3<D>& world = site.point;
  if (domain.is_identity) return {world[0], world[2], world[1]};
  return per_axis<3>([&](int row) CRATON_LAMBDA {
    D sum = D::all(domain.shift[row]);
    CRATON_UNROLL
    for (int i = 0; i < 3; ++i) sum = world[i].times_plus(D::all(domain.rows[row][i]), sum);
    return sum;
  });
}

/// Converts sites to wide coordinates, from which every octave starts: a sample's last FP64 work.
template <class F>
CRATON_FN void to_lattice(const DomainTransform& domain, bool is_skewed, const Sites<F>& sites,
                          StripRange<F> strip, WidePoints<F>& result) {
  result.fill(strip, [&](int i) CRATON_LAMBDA {
    // In 2D the third coordinate is 0.
    Vec3<Doubles<F>> point = in_noise_space(domain, sites[i]);
    if (is_skewed) {
      const Doubles<F> slide = (point[0] + point[1] + point[2]) * simplex_skew(domain.dimensions);
      point = {point[0] + slide, point[1] + slide, point[2] + slide};
    }
    return Vec3<Wide<F>>{split(point[0]), split(point[1]),
                         domain.dimensions == 3 ? split(point[2]) : Wide<F>{}};
  });
}

/// The same for each kind of lattice that the domain's fields read.
template <class F>
CRATON_FN void to_noise_space(const DomainTransform& domain, const Sites<F>& sites,
                              StripRange<F> strip, NoisePoints<F>& result) {
  if (domain.needs_straight) to_lattice(domain, false, sites, strip, result.straight);
  if (domain.needs_skewed) to_lattice(domain, true, sites, strip, result.skewed);
}

/// Converts a gradient per metre of noise space to one per world metre.
template <class F>
CRATON_FN Dual<F> to_world(const DomainTransform& domain, const Dual<F>& in_noise) {
  const Vec3<F>& gradient = in_noise.gradient;
  if (domain.is_identity) return {in_noise.value, {gradient[0], gradient[2], gradient[1]}};
  return {in_noise.value,
          per_axis<3>([&](int i) CRATON_LAMBDA { return dot(gradient, domain.columns[i]); })};
}

/// The horizontal part of `vector`, where `up` is the vertical.
template <class F>
CRATON_FN Vec3<F> level_part(const Vec3<F>& vector, const Vec3<F>& up) {
  const F vertical = dot(vector, up);
  return per_axis<3>([&](int i) CRATON_LAMBDA { return craton::fma(-vertical, up[i], vector[i]); });
}

}  // namespace craton
