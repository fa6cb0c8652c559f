// Plate tectonics as a layer. The host moves the plates (host/compile/plates.cpp) and lays a belt
// along each border. A sample sums the belts near it, and turns the sums into a height.
#pragma once

#include "cuda/terrain/field_reader.h"

namespace craton {

/// What a belt can add to.
enum PlateTerm : int { crust_term, range_term, plateau_term, trough_term, swell_term, arc_term };
inline constexpr int plate_terms = arc_term + 1;

/// A bump across a belt, which may be wider on one side.
struct BeltBand {
  float gain;  ///< 0 for none.
  float centre;
  float scale_before;  ///< One over the half-width on each side.
  float scale_after;
};

/// Lengths are in wavelengths of the layer.
struct alignas(16) Belt {
  Vec3<float> centre;
  float reach_squared;  ///< It adds nothing further than this from its centre.
  Vec3<float> along;
  float half_length;
  Vec3<float> across;  ///< Toward the overriding plate.
  float bow;           ///< Its ends lie this times their squared distance further across.
  float end_scale;     ///< One over the length in which each end fades.
  float folds;         ///< Parallel ridges of its range, to a wavelength.
  BeltBand bands[plate_terms];
};

struct alignas(16) PlatesProgram {
  Vec3<Vec3<double>> rows;  ///< With `shift`, from world metres to the belts' space.
  Vec3<double> shift;
  Vec3<Vec3<float>> gradients;  ///< The rows again.
  float push;                   ///< The warp's amplitude, in wavelengths.
  double period;                ///< After which a plane's belts repeat. 0 on a sphere.
  double inverse_period;
  NoiseField ridges;
  NoiseField lumps;
  float crust_bias;  ///< It gives the share of land that the recipe asks for.
  int32_t belt_count;
  TableOffset belts;
};

template <class F>
using PlateSums = Vec<Dual<F>, plate_terms>;

template <class F>
CRATON_FN Dual<F> band_profile(const BeltBand& band, const Dual<F>& across) {
  const Dual<F> offset = across - band.centre;
  const F scale = select(offset.value < 0.0f, splat<F>(band.scale_before), band.scale_after);
  return squared(at_least(1.0f - squared(chain(offset, offset.value * scale, scale)), 0.0f));
}

/// `toward` runs from the belt's centre to the sample, and `lumps` is a noise.
template <bool Gradient, class F>
CRATON_FN void add_belt(const Belt& belt, const Vec3<Dual<F>>& toward, const Dual<F>& lumps,
                        PlateSums<F>& sums) {
  const auto project = [&](const Vec3<float>& axis) CRATON_LAMBDA {
    return add_scaled(add_scaled(toward[0] * axis[0], toward[1], axis[1]), toward[2], axis[2]);
  };
  const Dual<F> along = project(belt.along);
  const Dual<F> across = add_scaled(project(belt.across), squared(along), -belt.bow);
  const Dual<F> strength =
      smooth_step(affine(magnitude(along) - belt.half_length, -belt.end_scale, 0.5f)) *
      smooth_step(affine(sum_of_squares(toward), -8 / belt.reach_squared, 7.99f));
  const auto is_near = strength.value > 0.0f;
  if (!any(is_near)) return;

  unrolled<plate_terms>([&](int term) CRATON_LAMBDA {
    const BeltBand& band = belt.bands[term];
    if (band.gain == 0) return;
    Dual<F> profile = band_profile(band, across) * strength;
    if (term == range_term) {
      const Dual<F> phase = add_scaled(across * belt.folds, lumps, 2.2f);
      const Dual<F> wave = magnitude(Dual<F>{phase.value - rounded(phase.value), phase.gradient});
      profile = profile * affine(smooth_step(wave * 2.0f), -0.42f, 1);
    }
    assign<Gradient>(sums[term],
                     choose(is_near, add_scaled(sums[term], profile, band.gain), sums[term]));
  });
}

/// The layer's value: 0 at the coast, about -0.75 on the deep sea floor and 1 on the highest
/// ranges. Thick crust floats high, so heights have one hump for land and one for the sea floor.
template <class F>
CRATON_FN Dual<F> plate_height(const PlateSums<F>& sums, const Dual<F>& ridges,
                               const Dual<F>& lumps) {
  const Dual<F>& crust = sums[crust_term];
  const Dual<F> ocean = smooth_step(affine(crust, -1 / 0.085f, -0.045f / 0.085f));
  const Dual<F> inland = smooth_step(affine(crust, 1 / 0.13f, 0.25f));
  const Dual<F> shelf = crust * reciprocal(affine(magnitude(crust), 3, 1)) * 0.36f;
  const Dual<F> floor = add_scaled(sums[swell_term] - 0.68f, ridges, 0.05f);

  const Dual<F> rugged = affine(ridges, 0.5f, 0.62f) * affine(lumps, 0.9f, 1);
  const Dual<F> raised = sums[range_term] * rugged +
                         sums[plateau_term] * add_scaled(affine(lumps, 0.9f, 1), ridges, 0.3f);
  // Where ranges meet they cannot double: a mountain's own weight limits it.
  const Dual<F> uplift = raised * inverse_sqrt(affine(squared(raised), 0.7f, 1));
  Dual<F> height = shelf + floor * ocean + uplift * inland;
  height = height - sums[trough_term] * affine(ocean, 0.86f, 0.14f);

  const Dual<F> islands = add_scaled(affine(ridges, 0.42f, -0.02f), lumps, 0.4f);
  return height + (islands - height) * smooth_step(sums[arc_term]) * ocean;
}

/// Values, with gradients in world axes.
template <bool Gradient, class F>
CRATON_OUTLINED Duals<F> read_plates(FieldReader<F>& reader, const LayerProgram& layer) {
  using D = Doubles<F>;
  const auto& plates = *reader.view.template table<PlatesProgram>(layer.plates);
  const Belt* belts = reader.view.template table<Belt>(plates.belts);
  const DomainTransform& domain = reader.program.domain;
  WarpedPoints<F> warped;
  read_warp<Gradient>(reader, layer.warp, layer.field.noise, warped);
  Duals<F> values = pushed_fractal<Gradient>(layer.field, warped, reader.context);
  const Duals<F> ridges = read_field<Gradient>(reader, plates.ridges);
  const Duals<F> lumps = read_field<Gradient>(reader, plates.lumps);
  const Sites<F>& sites = sites_of(reader);
  const auto period = static_cast<float>(plates.period);
  const auto inverse_period = static_cast<float>(plates.inverse_period);

  CRATON_NO_UNROLL
  for (const int i : reader.context.strip) {
    const Vec3<Dual<F>> place = per_axis<3>([&](int axis) CRATON_LAMBDA {
      D sum = D::all(plates.shift[axis]);
      unrolled<3>([&](int k) CRATON_LAMBDA {
        sum = sites[i].point[k].times_plus(D::all(plates.rows[axis][k]), sum);
      });
      // Adding this rounds a double to a whole number.
      const D turns = (sum * plates.inverse_period + D::all(0x1.8p52)) - D::all(0x1.8p52);
      const Dual<F> unwarped{
          narrow(sum - turns * plates.period),
          per_axis<3>([&](int k) CRATON_LAMBDA { return splat<F>(plates.gradients[axis][k]); })};
      return add_scaled(unwarped, to_world(domain, warped.push[axis][i]), plates.push);
    });

    const Dual<F> lump = to_world(domain, lumps[i]);
    PlateSums<F> sums;
    unrolled<plate_terms>([&](int term) CRATON_LAMBDA { sums[term] = constant<F>(0.0f); });
    assign<Gradient>(sums[crust_term], to_world(domain, values[i]) + plates.crust_bias);
    CRATON_NO_UNROLL
    for (int index = 0; index < plates.belt_count; ++index) {
      const Belt& belt = belts[index];
      const Vec3<F> toward = per_axis<3>([&](int axis) CRATON_LAMBDA {
        const F offset = place[axis].value - belt.centre[axis];
        return period == 0 ? offset
                           : craton::fma(rounded(offset * inverse_period), -period, offset);
      });
      if (!any(dot(toward, toward) < belt.reach_squared)) continue;
      add_belt<Gradient>(belt, per_axis<3>([&](int axis) CRATON_LAMBDA {
                           return Dual<F>{toward[axis], place[axis].gradient};
                         }),
                         lump, sums);
    }
    assign<Gradient>(values[i], plate_height(sums, to_world(domain, ridges[i]), lump));
  }
  return values;
}

}  // namespace craton
