// The terrain's height: the sum of its layers.
#pragma once

#include "cuda/terrain/biomes.h"
#include "cuda/terrain/heightmap.h"

namespace craton {

/// Metres above the bare shape, and if asked the gradient in world axes.
template <bool Gradient, class F>
CRATON_FN Dual<F> terrain_height(const ProgramView& view, const Site<F>& site,
                                 const NoiseContext& context) {
  const Program& program = *view.program;
  const DomainTransform& domain = program.domain;
  NoisePoint<F> point;
  to_noise_space(domain, site, point);

  BiomeWeights<F> biomes;
  if (program.layers_use_biomes) weigh_biomes<Gradient>(program.biomes, point, context, biomes);

  Dual<F> saved[max_layers];
  Dual<F> height = constant<F>(0.0f);
  CRATON_NO_UNROLL
  for (int index = 0; index < program.layer_count; ++index) {
    const LayerProgram& layer = program.layers[index];

    // Where the layer applies. A block of samples that it misses altogether skips its noise.
    const bool is_gated = layer.mask != no_index || layer.biome != no_index;
    Dual<F> gate = constant<F>(1.0f);
    if (layer.mask != no_index) {
      gate = saturated(affine(saved[layer.mask], layer.mask_scale, layer.mask_shift));
    }
    if (layer.biome != no_index) gate = gate * to_world(domain, biomes[layer.biome]);
    if (is_gated) gate = at_least(gate, 0.0f);
    const bool adds = layer.amplitude != 0 && (!is_gated || any(gate.value > 0.0f));
    if (!adds && layer.saved_as == no_index) continue;

    Dual<F> v =
        layer.heightmap.width != 0
            ? read_heightmap(layer.heightmap, view, site)
            : to_world(domain, warped_fractal<Gradient>(layer.field, layer.warp, point, context));
    if (layer.has_floor) v = at_least(v - layer.floor, 0.0f);
    if (layer.exponent != 1) v = signed_power(v, layer.exponent);
    if (layer.saved_as != no_index) saved[layer.saved_as] = v;
    if (!adds) continue;

    if (layer.weight.octave_count != 0) {
      const Dual<F> noise = to_world(domain, fractal<Gradient>(layer.weight, point, context));
      v = v *
          affine(at_most(at_least(noise, -1.0f), 1.0f), layer.weight_swing, layer.weight_middle);
    }
    if (is_gated) v = v * gate;
    height = add_scaled(height, v, layer.amplitude);
  }

  // Adding 0 turns -0 into 0, so a skipped layer and one that added nothing leave the same bits.
  height = affine(height, program.elevation, 0);
  return choose(height.value < program.min_height, constant<F>(program.min_height), height) + 0.0f;
}

}  // namespace craton
