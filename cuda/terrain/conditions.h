// The conditions that colour rules and scatter share, and how far they hold at each sample.
#pragma once

#include "cuda/terrain/climate.h"
#include "cuda/terrain/layers.h"

namespace craton {

/// Degrees between the normal and the local vertical.
template <class F>
CRATON_FN F slope_degrees(const Vec3<F>& normal, const Vec3<F>& up) {
  const Vec3<F> sideways = cross(normal, up);
  return angle_degrees(craton::sqrt(dot(sideways, sideways)), dot(normal, up));
}

/// Degrees from the equator, north or south.
template <class F>
CRATON_FN F latitude_degrees(const Vec3<F>& up) {
  return angle_degrees(magnitude(up[1]), craton::sqrt(craton::fma(up[0], up[0], up[2] * up[2])));
}

/// The interval's coverage of `x`, from 0 to 1. `shift` lowers both edges, in soft-edge widths.
template <class F>
CRATON_FN F coverage(const Interval& interval, F x, F shift) {
  return smooth_step(craton::fma(x - interval.low, interval.scale, interval.bias + shift)) *
         smooth_step(craton::fma(interval.high - x, interval.scale, interval.bias - shift));
}

/// The channels that tell of water.
template <class F>
struct Wetness {
  F flow;
  F water;
  F sediment;
};

/// One register's inputs to the rules.
template <class F>
struct RuleInputs {
  F height;
  F slope;
  F latitude;
  F erosion;
  Wetness<F> wetness;
  Weather<F> weather;

  /// With no water and no weather yet.
  CRATON_FN static RuleInputs of(const Program& program, const Site<F>& site, F height,
                                 const Vec3<F>& normal, F erosion) {
    return {height,
            slope_degrees(normal, site.up),
            program.is_plane() ? F{} : latitude_degrees(site.up),
            erosion,
            {F{}, F{}, F{}},
            {F{}, F{}}};
  }

  /// Calls `take(interval, x)` for each condition on these inputs that the rule has.
  template <class Take>
  CRATON_FN void each_condition(const RuleProgram& rule, const Take& take) const {
    if (rule.height.applies) take(rule.height, height);
    if (rule.relative_height.applies) take(rule.relative_height, height);
    if (rule.slope.applies) take(rule.slope, slope);
    if (rule.latitude.applies) take(rule.latitude, latitude);
    if (rule.erosion.applies) take(rule.erosion, erosion);
    if (rule.flow.applies) take(rule.flow, wetness.flow);
    if (rule.water.applies) take(rule.water, wetness.water);
    if (rule.sediment.applies) take(rule.sediment, wetness.sediment);
    if (rule.temperature.applies) take(rule.temperature, weather.temperature);
    if (rule.rain.applies) take(rule.rain, weather.rain);
  }

  /// The rule's opacity times its coverage by these inputs.
  [[nodiscard]] CRATON_FN F cover_of(const RuleProgram& rule, F shift) const {
    F cover = splat<F>(rule.opacity);
    each_condition(rule, [&](const Interval& interval, F x)
                             CRATON_LAMBDA { cover *= coverage(interval, x, shift); });
    return cover;
  }

  /// Signed distance inside the rule's nearest edge, in soft-edge widths; the soft edge is 0 to 1.
  [[nodiscard]] CRATON_FN F edge_distance(const RuleProgram& rule) const {
    F least = splat<F>(1e30f);
    each_condition(rule, [&](const Interval& interval, F x) CRATON_LAMBDA {
      const F inside = lesser(x - interval.low, interval.high - x);
      least = lesser(craton::fma(inside, interval.scale, interval.bias), least);
    });
    return least;
  }
};

/// A bound on the magnitude of ragged noise, with a margin for rounding.
inline constexpr float most_ragged = static_cast<float>(gradient_noise_bound + 0.05);

template <class F>
CRATON_OUTLINED void apply_mask(FieldReader<F>& reader, const RuleProgram& rule,
                                Strip<F, F>& covers) {
  const bool is_layer = rule.mask_layer != no_index;
  const Duals<F> values =
      is_layer ? read_layer<false>(reader, reader.program.layers[rule.mask_layer], no_index)
               : sculpt_strength<false>(reader, rule.mask_sculpt);
  for (const int i : reader.context.strip) {
    const Dual<F> v = constant<F>(values[i].value);
    const F value =
        is_layer ? shape_value(reader.program.layers[rule.mask_layer], v).value : v.value;
    covers[i] *= clamped(craton::fma(value, rule.mask_scale, rule.mask_shift), 0.0f, 1.0f);
  }
}

/// Finds how far each rule in turn covers one strip.
template <class F, class Reader>
class RuleCover {
 public:
  CRATON_FN RuleCover(Reader& reader, const Strip<F, RuleInputs<F>>& inputs)
      : reader_(reader), inputs_(inputs) {
    if constexpr (!Reader::is_plain) {
      if (reader.program.biomes.count != 0) compute_biome_weights<false>(reader, biomes_);
    }
  }

  [[nodiscard]] CRATON_FN Bits<F> strongest_biome(int i) const {
    Bits<F> strongest{};
    F most = splat<F>(-1.0f);
    for (int k = 0; k < (Reader::is_plain ? 0 : reader_.program.biomes.count); ++k) {
      strongest = select(biomes_[i][k].value > most, static_cast<uint32_t>(k), strongest);
      most = greater(biomes_[i][k].value, most);
    }
    return strongest;
  }

  /// Sets `covers` from 0 to 1. Returns false if it has found them all to be 0.
  CRATON_FN bool find(const RuleProgram& rule, Strip<F, F>& covers) {
    const StripRange<F> strip = reader_.context.strip;
    if (rule.ragged_amount != 0 && rule.ragged_field.first_octave != ragged_octave_) {
      // Far from the rule's edges the cover is 0 or 1 for any noise, so stale values will do.
      F nearest = splat<F>(1e30f);
      for (const int i : strip) {
        nearest = lesser(magnitude(inputs_[i].edge_distance(rule) - 0.5f), nearest);
      }
      if (any(nearest < 0.51f + most_ragged * magnitude(rule.ragged_amount))) {
        const Duals<F> noise = read_field<false>(reader_, rule.ragged_field);
        for (const int i : strip) ragged_[i] = noise[i].value;
        ragged_octave_ = rule.ragged_field.first_octave;
      }
    }

    F most{};
    for (const int i : strip) {
      covers[i] = inputs_[i].cover_of(rule, ragged_[i] * rule.ragged_amount);
      if (!Reader::is_plain && rule.biome != no_index)
        covers[i] *= clamped(biomes_[i][rule.biome].value, 0.0f, 1.0f);
      most = greater(covers[i], most);
    }
    if (!any(most > 0.0f)) return false;

    // Noise is costly, so it is the last condition tested.
    if (rule.noise.applies) {
      const Duals<F> noise = read_field<false>(reader_, rule.noise_field);
      for (const int i : strip) covers[i] *= coverage(rule.noise, noise[i].value, F{});
    }
    if constexpr (!Reader::is_plain) {
      if (rule.has_mask()) apply_mask(reader_, rule, covers);
    }
    return true;
  }

 private:
  Reader& reader_;
  const Strip<F, RuleInputs<F>>& inputs_;
  Strip<F, BiomeWeights<F>> biomes_;
  /// Consecutive rules often share their ragged noise, so the last one is kept.
  Strip<F, F> ragged_{};
  int32_t ragged_octave_ = no_index;
};

}  // namespace craton
