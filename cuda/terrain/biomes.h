// Biome weights: smooth, never negative, and adding up to 1 everywhere.
#pragma once

#include "cuda/terrain/field_reader.h"

namespace craton {

/// Gradients are in noise space.
template <class F>
using BiomeWeights = Vec<Dual<F>, max_biomes>;

/// Each biome takes a range of one noise, so a biome only ever borders the next in the list.
template <class F>
CRATON_FN void range_weights(const BiomeProgram& biomes, const Dual<F>& noise,
                             BiomeWeights<F>& weights) {
  Dual<F> past_previous = constant<F>(1.0f);
  for (int i = 0; i + 1 < biomes.count; ++i) {
    const Dual<F> past = smooth_step(affine(noise - biomes.borders[i], biomes.sharpness, 0.5f));
    weights[i] = past_previous - past;
    past_previous = past;
  }
  weights[biomes.count - 1] = past_previous;
}

/// Each Voronoi cell gets a random biome. A cell's weight fades with the distance past its border,
/// which is proportional to the difference of the squared distances.
template <int N, class F>
CRATON_OUTLINED void zone_weights(const BiomeProgram& biomes, const Cell<F, N>& cell,
                                  const Octave& octave, BiomeWeights<F>& weights) {
  const Neighbourhood<F, N> around{cell_keys(cell, octave), cell.offset, biomes.field.jitter};
  const auto squared_distance = [&](const Vec<F, N>& toward) CRATON_LAMBDA {
    Dual<F> result = constant<F>(dot(toward, toward));
    CRATON_UNROLL
    for (int i = 0; i < N; ++i) result.gradient[i] = toward[i] * (-2 * octave.frequency);
    return result;
  };
  const Dual<F> nearest = squared_distance(around.recall(nearest_points<1>(around).first).toward);

  for (int i = 0; i < biomes.count; ++i) weights[i] = constant<F>(0.0f);
  Dual<F> total = constant<F>(0.0f);
  const auto add_claim = [&](const FeaturePoint<F, N>& zone, int32_t /*code*/) CRATON_LAMBDA {
    const Dual<F> nearness = affine(squared_distance(zone.toward) - nearest, -biomes.sharpness, 1);
    if (!any(nearness.value > 0.0f)) return;

    const Dual<F> claim = squared(at_least(nearness, 0.0f));
    const F number = spare_number<F>(zone.hashed);
    total = total + claim;
    float low = -2;
    for (int i = 0; i < biomes.count; ++i) {
      const float high = biomes.borders[i];
      weights[i] = choose(number >= low && number < high, weights[i] + claim, weights[i]);
      low = high;
    }
  };
  if (around.reaches_past_adjacent(nearest.value + 1 / biomes.sharpness)) {
    around.template for_each<2>(add_claim);
  } else {
    around.template for_each<1, false>(add_claim);
  }

  const Dual<F> share = reciprocal(total);
  for (int i = 0; i < biomes.count; ++i) weights[i] = weights[i] * share;
}

template <bool Gradient, class F>
CRATON_OUTLINED void compute_biome_weights(FieldReader<F>& reader,
                                           Strip<F, BiomeWeights<F>>& weights) {
  const BiomeProgram& biomes = reader.program.biomes;
  const NoiseContext<F>& context = reader.context;
  if (!biomes.is_zoned) {
    const Duals<F> noise = read_field<Gradient>(reader, biomes.field, biomes.warp);
    for (const int i : context.strip) range_weights(biomes, noise[i], weights[i]);
    return;
  }

  const bool is_warped = biomes.warp.amplitude != 0;
  WarpedPoints<F> warped;
  if (is_warped) read_warp<Gradient>(reader, biomes.warp, NoiseKind::voronoi, warped);
  const WidePoints<F>& where =
      is_warped ? warped.points.straight : noise_points(reader, NoiseKind::voronoi).straight;
  const Octave& octave = context.octaves[biomes.field.first_octave];
  for (const int i : context.strip) {
    if (biomes.field.dimensions == 2) {
      zone_weights(biomes, find_cell<2>(where, i, octave), octave, weights[i]);
    } else {
      zone_weights(biomes, find_cell<3>(where, i, octave), octave, weights[i]);
    }
    for (int biome = 0; is_warped && biome < biomes.count; ++biome) {
      assign<Gradient>(weights[i][biome], warped.pull_back(weights[i][biome], i));
    }
  }
}

}  // namespace craton
