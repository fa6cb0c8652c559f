// The sum of the terrain's layers.
#pragma once

#include "cuda/terrain/biomes.h"
#include "cuda/terrain/heightmap.h"

namespace craton {

/// Evaluates the layers for one strip. Gradients are in world axes, and kept only if `Gradient`.
template <bool Gradient, class F>
class LayerStack {
 public:
  CRATON_FN LayerStack(const ProgramView& view, const Sites<F>& sites,
                       const NoiseContext<F>& context)
      : view_(view), program_(*view.program), sites_(sites), context_(context) {}

  /// Sets `heights` to the sum of the layers, in metres.
  CRATON_FN void sum(Duals<F>& heights) {
    to_noise_space(program_.domain, sites_, context_.strip, points_);
    if (program_.layers_use_biomes) {
      compute_biome_weights<Gradient>(program_.biomes, points_, context_, biomes_);
    }

    for (const int i : context_.strip) assign<Gradient>(heights[i], constant<F>(0.0f));
    CRATON_NO_UNROLL
    for (int index = 0; index < program_.layer_count; ++index) {
      add_layer(program_.layers[index], heights);
    }
  }

 private:
  CRATON_FN void add_layer(const LayerProgram& layer, Duals<F>& heights) {
    // Skip the layer's noise if its mask and biome exclude the whole strip.
    const bool is_gated = layer.mask != no_index || layer.biome != no_index;
    Duals<F> gates;
    const bool adds = layer.amplitude != 0 && (!is_gated || open_gates(layer, gates));
    if (!adds && layer.saved_as == no_index) return;

    Duals<F> v = layer_values(layer);
    if (layer.saved_as != no_index) {
      for (const int i : context_.strip) assign<Gradient>(saved_[layer.saved_as][i], v[i]);
    }
    if (!adds) return;

    if (layer.weight.octave_count != 0) {
      const Duals<F> noise = fractal<Gradient>(layer.weight, points_, context_);
      for (const int i : context_.strip) {
        const Dual<F> swing = at_most(at_least(to_world(program_.domain, noise[i]), -1.0f), 1.0f);
        assign<Gradient>(v[i], v[i] * affine(swing, layer.weight_swing, layer.weight_middle));
      }
    }
    for (const int i : context_.strip) {
      assign<Gradient>(heights[i],
                       add_scaled(heights[i], is_gated ? v[i] * gates[i] : v[i], layer.amplitude));
    }
  }

  /// Sets `gates` to the layer's weight by mask and biome. Returns false if it is 0 in every lane.
  CRATON_FN bool open_gates(const LayerProgram& layer, Duals<F>& gates) const {
    F widest{};
    for (const int i : context_.strip) {
      Dual<F> gate = constant<F>(1.0f);
      if (layer.mask != no_index) {
        gate = saturated(affine(saved_[layer.mask][i], layer.mask_scale, layer.mask_shift));
      }
      if (layer.biome != no_index) {
        gate = at_least(gate * to_world(program_.domain, biomes_[i][layer.biome]), 0.0f);
      }
      assign<Gradient>(gates[i], gate);
      widest = greater(gate.value, widest);
    }
    return any(widest > 0.0f);
  }

  /// The layer's value v: its noise or heightmap, after the floor and the exponent.
  [[nodiscard]] CRATON_FN Duals<F> layer_values(const LayerProgram& layer) const {
    const bool is_map = layer.heightmap.width != 0;
    Duals<F> values = is_map ? read_heightmap(layer.heightmap, view_, sites_, context_.strip)
                             : warped_fractal<Gradient>(layer.field, layer.warp, points_, context_);
    for (const int i : context_.strip) {
      Dual<F> v = is_map ? values[i] : to_world(program_.domain, values[i]);
      if (layer.has_floor) v = at_least(v - layer.floor, 0.0f);
      if (layer.exponent != 1) v = signed_power(v, layer.exponent);
      assign<Gradient>(values[i], v);
    }
    return values;
  }

  const ProgramView& view_;
  const Program& program_;
  const Sites<F>& sites_;
  const NoiseContext<F> context_;
  NoisePoints<F> points_;
  Strip<F, BiomeWeights<F>> biomes_;
  Duals<F> saved_[max_layers];  ///< The value of each layer that is another's mask.
};

}  // namespace craton
