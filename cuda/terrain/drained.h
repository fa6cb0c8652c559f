// The ground of a recipe with drainage. A stage of its own reads the river network into the batch's
// `drained` buffers (cuda/drainage/query.h); this adds the fine detail on top.
#pragma once

#include "cuda/terrain/color.h"
#include "cuda/terrain/ground.h"
#include "cuda/terrain/lane_samples.h"

namespace craton {

/// The water level of dry ground.
inline constexpr float no_water = -1e30f;

/// Gradients are in world axes. The first two fields are already multiplied by `share`.
template <class F>
struct Drained {
  Dual<F> height;
  Dual<F> exposure;  ///< From 0 for level soil and for river banks, to about 1 for a face of rock.
  Dual<F> share;     ///< The rest of the height is the recipe's undrained ground.
  F ridge;           ///< About -1 in gullies and 1 on divides.
  F sediment;
  F flow;
  F level;  ///< Of a lake or a river.
  F film;   ///< The mean depth of streams that are narrower than the footprint.
};

using DrainedSample = Drained<float>;
inline constexpr int drained_floats = sizeof(DrainedSample) / sizeof(float);

CRATON_FN void store_drained(const BatchView& batch, size_t entry, const DrainedSample& sample) {
  const auto floats = reinterpret<Vec<float, drained_floats>>(sample);
  const size_t entries = batch.shape.entries();
  unrolled<drained_floats>([&](int i)
                               CRATON_LAMBDA { batch.drained[i * entries + entry] = floats[i]; });
}

/// Only the fields that the height stage reads.
CRATON_FN void store_drained_height(const BatchView& batch, size_t entry,
                                    const DrainedSample& sample) {
  const size_t entries = batch.shape.entries();
  batch.drained[entry] = sample.height.value;
  batch.drained[4 * entries + entry] = sample.exposure.value;
  batch.drained[8 * entries + entry] = sample.share.value;
}

/// The compiler drops the loads of fields that go unused.
template <class F>
CRATON_FN Drained<F> load_drained(const LaneSamples<F>& samples) {
  const size_t entries = samples.batch.shape.entries();
  const auto at = [&](int i)
                      CRATON_LAMBDA { return samples.load(samples.batch.drained + i * entries); };
  const auto dual = [&](int i)
                        CRATON_LAMBDA { return Dual<F>{at(i), {at(i + 1), at(i + 2), at(i + 3)}}; };
  return {dual(0), dual(4), dual(8), at(12), at(13), at(14), at(15), at(16)};
}

/// Writes back the fields from `sediment` on.
template <class F>
CRATON_FN void store_drained_water(const LaneSamples<F>& samples, const Drained<F>& drained) {
  const F fields[]{drained.sediment, drained.flow, drained.level, drained.film};
  unrolled<4>([&](int i) CRATON_LAMBDA {
    samples.store(samples.batch.drained + (13 + i) * samples.batch.shape.entries(), fields[i]);
  });
}

/// Without drainage there is only the sea.
template <class F>
CRATON_FN Wetness<F> wetness_of(const Program& program, const LaneSamples<F>& samples, F height) {
  const F sea = greater(program.sea_level - height, 0.0f);
  if (samples.batch.drained == nullptr) return {F{}, sea, F{}};
  const Drained<F> drained = load_drained(samples);
  return {drained.flow, greater(greater(drained.level - height, drained.film), sea),
          drained.sediment};
}

/// Whether any sample of the strip shows some of the undrained ground.
template <class F>
CRATON_FN bool needs_layers(const StripSamples<F>& samples) {
  if (samples.batch.drained == nullptr) return true;
  F least = splat<F>(1.0f);
  for (const int i : samples.range()) least = lesser(load_drained(samples[i]).share.value, least);
  return any(least < 1.0f);
}

/// Blends the drained ground over `ground`, and adds strata and roughness where the slope is steep
/// enough to shed its water in spite of them.
template <bool Gradient, class F>
CRATON_OUTLINED void drain_ground(FieldReader<F>& reader, Ground<F>& ground) {
  const Program& program = reader.program;
  const StripSamples<F>& samples = *reader.samples;
  const NoiseContext<F>& context = reader.context;
  const DrainedDetail& detail = program.drained;
  Duals<F> exposures;
  for (const int i : context.strip) {
    const Drained<F> drained = load_drained(samples[i]);
    const auto is_whole = drained.share.value == 1.0f;
    assign<Gradient>(ground.heights[i],
                     choose(is_whole, drained.height,
                            drained.height + ground.heights[i] * (1.0f - drained.share)));
    ground.erosion[i] = select(is_whole, drained.ridge,
                               drained.ridge + ground.erosion[i] * (1.0f - drained.share.value));
    exposures[i] = drained.exposure;
  }

  if (detail.strata.step != 0) {
    Duals<F> stepped;
    for (const int i : context.strip) assign<Gradient>(stepped[i], ground.heights[i]);
    terrace_ground<Gradient>(reader, detail.strata, stepped);
    for (const int i : context.strip) {
      const Dual<F> bare =
          smooth_step(affine(exposures[i], detail.strata_scale, detail.strata_shift));
      assign<Gradient>(ground.heights[i],
                       ground.heights[i] + (stepped[i] - ground.heights[i]) * bare);
    }
  }

  if (detail.roughness != 0 &&
      context.footprint < context.octaves[detail.field.first_octave].wavelength) {
    const Duals<F> noise = read_field<Gradient>(reader, detail.field);
    for (const int i : context.strip) {
      // Rock is rougher than soil by more than it is steeper.
      const Dual<F> amount = exposures[i] * affine(exposures[i], 0.7f, 0.3f);
      assign<Gradient>(ground.heights[i],
                       add_scaled(ground.heights[i], to_world(program.domain, noise[i]) * amount,
                                  detail.roughness));
    }
  }

  for (const int i : context.strip)
    assign<Gradient>(ground.heights[i], at_least(ground.heights[i], program.min_height));
}

}  // namespace craton
