// The sum of the terrain's layers.
#pragma once

#include "cuda/terrain/biomes.h"
#include "cuda/terrain/heightmap.h"
#include "cuda/terrain/plates.h"
#include "cuda/terrain/sculpt.h"

namespace craton {

/// A layer's value before its floor and exponent. The gradients of a noise are in noise space, and
/// those of any other kind in world axes. `separable_slot` is as in LayerProgram.
template <bool Gradient, class F>
CRATON_FN Duals<F> read_layer(FieldReader<F>& reader, const LayerProgram& layer,
                              int32_t separable_slot) {
  if (layer.is_noise())
    return read_field<Gradient>(reader, layer.field, layer.warp, separable_slot);
  if (layer.plates != no_index) return read_plates<Gradient>(reader, layer);
  return read_heightmap(layer.heightmap, reader.view, sites_of(reader), reader.context.strip);
}

/// Applies the layer's floor and exponent.
template <class F>
CRATON_FN Dual<F> shape_value(const LayerProgram& layer, Dual<F> v) {
  if (layer.has_floor) v = at_least(v - layer.floor, 0.0f);
  return layer.exponent == 1 ? v : signed_power(v, layer.exponent);
}

/// Evaluates the layers for one strip. Gradients are in world axes, and kept only if `Gradient`.
template <bool Gradient, class F, class Reader = FieldReader<F>>
class LayerStack {
 public:
  CRATON_FN explicit LayerStack(Reader& reader)
      : reader_(reader), program_(reader.program), context_(reader.context) {}

  /// Sets `heights` to the sum of the layers, in metres.
  CRATON_FN void sum(Duals<F>& heights) {
    if constexpr (!Reader::is_plain) {
      if (program_.layers_use_biomes) compute_biome_weights<Gradient>(reader_, biomes_);
    }

    for (const int i : context_.strip) assign<Gradient>(heights[i], constant<F>(0.0f));
    CRATON_NO_UNROLL
    for (int index = 0; index < program_.layer_count; ++index) {
      add_layer(program_.layers[index], heights);
    }
    if constexpr (!Reader::is_plain) {
      if (program_.sculpts_shape_layers && !reader_.ignores_sculpts)
        add_sculpts<Gradient>(reader_, heights);
    }
  }

 private:
  CRATON_FN void add_layer(const LayerProgram& layer, Duals<F>& heights) {
    // Skip the layer's noise if its mask and biome exclude the whole strip.
    const bool is_gated = layer.is_masked() || layer.biome != no_index;
    Duals<F> gates;
    const bool adds = layer.amplitude != 0 && (!is_gated || open_gates(layer, gates));
    if (!adds && layer.saved_as == no_index) return;

    const bool is_noise = layer.is_noise();
    const Duals<F> raw = read(layer);
    const auto add_each = [&](const auto& weighted) CRATON_LAMBDA {
      for (const int i : context_.strip) {
        Dual<F> v = constant<F>(0.0f);
        assign<Gradient>(v, raw[i]);
        if (is_noise) assign<Gradient>(v, to_world(program_.domain, v));
        assign<Gradient>(v, shape_value(layer, v));
        if (layer.saved_as != no_index) assign<Gradient>(saved_[layer.saved_as][i], v);
        if (!adds) continue;
        assign<Gradient>(v, weighted(i, v));
        if (is_gated) assign<Gradient>(v, v * gates[i]);
        assign<Gradient>(heights[i], add_scaled(heights[i], v, layer.amplitude));
      }
    };
    if (!adds || layer.weight.octave_count == 0) {
      add_each([](int /*i*/, const Dual<F>& v) CRATON_LAMBDA { return v; });
      return;
    }
    const Duals<F> noise = read_field<Gradient>(reader_, layer.weight);
    add_each([&](int i, const Dual<F>& v) CRATON_LAMBDA {
      const Dual<F> swing = at_most(at_least(to_world(program_.domain, noise[i]), -1.0f), 1.0f);
      return v * affine(swing, layer.weight_swing, layer.weight_middle);
    });
  }

  CRATON_FN Duals<F> read(const LayerProgram& layer) {
    if constexpr (Reader::is_plain) {
      return read_field<Gradient>(reader_, layer.field);
    } else {
      return read_layer<Gradient>(reader_, layer, layer.separable_slot);
    }
  }

  /// Sets `gates` to the layer's weight by mask and biome. Returns false if it is 0 in every lane.
  CRATON_FN bool open_gates(const LayerProgram& layer, Duals<F>& gates) const {
    [[maybe_unused]] Duals<F> strengths;
    const Duals<F>* masks = layer.mask != no_index ? &saved_[layer.mask] : nullptr;
    if constexpr (!Reader::is_plain) {
      if (layer.mask_sculpt != no_index)
        masks = &(strengths = sculpt_strength<Gradient>(reader_, layer.mask_sculpt));
    }
    F widest{};
    for (const int i : context_.strip) {
      Dual<F> gate = constant<F>(1.0f);
      if (masks != nullptr)
        gate = saturated(affine((*masks)[i], layer.mask_scale, layer.mask_shift));
      if (!Reader::is_plain && layer.biome != no_index) {
        gate = at_least(gate * to_world(program_.domain, biomes_[i][layer.biome]), 0.0f);
      }
      assign<Gradient>(gates[i], gate);
      widest = greater(gate.value, widest);
    }
    return any(widest > 0.0f);
  }

  Reader& reader_;
  const Program& program_;
  const NoiseContext<F> context_;
  Strip<F, BiomeWeights<F>> biomes_;
  Duals<F> saved_[max_layers];  ///< The value of each layer that is another's mask.
};

}  // namespace craton
