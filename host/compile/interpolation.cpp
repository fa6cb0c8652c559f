#include "host/compile/interpolation.h"

#include <algorithm>
#include <cmath>
#include <span>

#include "cuda/math/power.h"

namespace craton {
namespace {

bool has_cliffs(const NoiseField& field) {
  return field.noise == NoiseKind::voronoi && field.feature == CellFeature::cell_value;
}

/// Returns false if a plane is so nearly edge-on to 2D noise that gradients cannot be converted.
bool invert_domain(const DomainTransform& domain, Vec3<Vec3<float>>& inverse) {
  const Vec3<Vec3<double>>& rows = domain.rows;
  const auto narrowed = [](const Vec3<double>& row) {
    return per_axis<3>([&](int i) { return static_cast<float>(row[i]); });
  };
  if (domain.dimensions == 3) {
    // The rows are perpendicular.
    inverse = per_axis<3>([&](int i) { return narrowed(rows[i] * (1 / dot(rows[i], rows[i]))); });
    return true;
  }
  const double area = rows[0][0] * rows[1][2] - rows[0][2] * rows[1][0];
  if (area * area < 1e-4 * dot(rows[0], rows[0]) * dot(rows[1], rows[1])) return false;
  inverse = {narrowed({rows[1][2] / area, 0, -rows[1][0] / area}),
             narrowed({-rows[0][2] / area, 0, rows[0][0] / area})};
  return true;
}

/// Lets the field's value be off by `error`. Only smooth octaves can be interpolated.
void allow(const CompiledTerrain& terrain, NoiseField& field, double error) {
  if (field.octave_count == 0 || field.damping != 0 || field.noise == NoiseKind::voronoi ||
      field.noise == NoiseKind::dunes)
    return;
  double gain = 1;
  if (field.fractal != FractalKind::fbm) {
    // A folded octave is read at its amplitude and scaled back to 1.
    if (terrain.octaves[field.first_octave + field.octave_count - 1].amplitude < 1e-12f ||
        terrain.octaves[field.first_octave].amplitude < 1e-12f)
      return;
    gain = field.fractal == FractalKind::ridged ? 5 : 2;
  }
  field.tolerance = static_cast<float>(error / gain);
}

/// Lets the warp move a field's value by `error`.
void allow(const CompiledTerrain& terrain, WarpFields& warp, const NoiseField& field,
           double error) {
  if (warp.amplitude == 0) return;
  const bool is_gentle = field.fractal == FractalKind::fbm && field.damping == 0 &&
                         field.noise != NoiseKind::voronoi && field.noise != NoiseKind::dunes;
  double slope = 0;
  for (const Octave& octave :
       std::span(terrain.octaves).subspan(field.first_octave, field.octave_count)) {
    slope += (is_gentle ? 5.0 : 24.0) * octave.amplitude * octave.frequency;
  }
  for (NoiseField& push : warp.push.axis)
    allow(terrain, push, std::min(error / (slope * std::abs(warp.amplitude)), error));
}

/// The error in a layer's noise that its exponent turns into `error`.
double before_exponent(const LayerProgram& layer, double error) {
  const auto power = [](double x, float exponent) {
    return double{signed_power(constant<float>(static_cast<float>(x)), exponent).value};
  };
  if (layer.exponent < 1) return 2 * power(error / 2, 1 / layer.exponent);
  const double largest = layer.has_floor ? std::max(1.0 - layer.floor, 1.0) : 1;
  return error * largest / (layer.exponent * power(largest, layer.exponent));
}

/// Each layer's error is shared equally by its noise, warp, weight, mask and biome. Returns the
/// error that the layers allow in a biome's weight.
double allow_layers(CompiledTerrain& terrain) {
  Program& program = terrain.program;
  double in_biome = 4 * interpolation_error;  // Enough for colours.
  double in_masks[max_layers];
  std::ranges::fill(in_masks, interpolation_error);
  // A mask comes before the layers that use it.
  for (int index = program.layer_count - 1; index >= 0; --index) {
    LayerProgram& layer = program.layers[index];
    const bool has_weight = layer.weight.octave_count != 0;
    const int noises = layer.warp.amplitude != 0 ? 2 : 1;
    const int factors = int{has_weight} + int{layer.is_masked()} + int{layer.biome != no_index};
    const double weight =
        has_weight ? std::max(std::abs(layer.weight_middle) + std::abs(layer.weight_swing), 1.0f)
                   : 1;
    const double share = interpolation_error / (noises + factors) / weight;

    double in_value = share;
    if (layer.saved_as != no_index)
      in_value = std::min(in_value, in_masks[layer.saved_as] / noises);
    const double in_noise = before_exponent(layer, in_value);
    // Plates magnify their noises too much.
    if (layer.plates == no_index) {
      allow(terrain, layer.field, in_noise);
      if (!has_cliffs(layer.field)) allow(terrain, layer.warp, layer.field, in_noise);
    }

    // A factor's error is multiplied by the layer's value.
    const double largest = layer.has_floor ? std::max(1.0 - layer.floor, 1.0) : 1;
    const double in_factor = share / largest;
    if (has_weight)
      allow(terrain, layer.weight,
            in_factor * weight / std::max(std::abs(layer.weight_swing), 1.0f));
    if (layer.mask != no_index)
      in_masks[layer.mask] = std::min(in_masks[layer.mask], in_factor / std::abs(layer.mask_scale));
    if (layer.biome != no_index) in_biome = std::min(in_biome, in_factor);
  }
  return in_biome;
}

}  // namespace

void compile_interpolation(CompiledTerrain& terrain) {
  Program& program = terrain.program;
  InterpolationProgram& result = program.interpolation;
  if (!terrain.recipe.domain.interpolate) return;
  result.applies = invert_domain(program.domain, result.gradient_to_noise);
  if (!result.applies) return;

  // A border's smooth step is 1.5 times as steep as its width suggests.
  BiomeProgram& biomes = program.biomes;
  const double in_biome = allow_layers(terrain);
  if (biomes.count != 0) {
    const double error = in_biome / (1.5 * biomes.sharpness) / (biomes.warp.amplitude != 0 ? 2 : 1);
    allow(terrain, biomes.field, error);
    allow(terrain, biomes.warp, biomes.field, error);
  }

  for (NoiseField* field :
       {&program.terraces.dip_field, &program.drained.strata.dip_field, &program.drained.field})
    allow(terrain, *field, interpolation_error);
  for (RuleProgram& rule : std::span(program.rules, program.rule_count)) {
    allow(terrain, rule.noise_field, interpolation_error);
    allow(terrain, rule.ragged_field, interpolation_error);
  }

  // Heightmaps are not filtered and cells have cliffs, so no lattice could follow either.
  const auto is_rough = [](const LayerProgram& layer) {
    return layer.heightmap.width != 0 || has_cliffs(layer.field);
  };
  result.has_stencil =
      program.erosion.field.octave_count != 0 &&
      std::ranges::none_of(std::span(program.layers, program.layer_count), is_rough);
}

}  // namespace craton
