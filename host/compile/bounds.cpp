#include "host/compile/bounds.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>

#include "cuda/math/power.h"
#include "cuda/noise/fractal.h"
#include "cuda/terrain/plates.h"
#include "cuda/terrain/profile.h"
#include "host/base/error.h"
#include "host/compile/compile.h"
#include "host/compile/drainage.h"
#include "host/compile/heightmaps.h"
#include "host/compile/interpolation.h"

namespace craton {
namespace {

std::span<const Octave> octaves_of(const CompiledTerrain& terrain, const NoiseField& field) {
  return std::span(terrain.octaves).subspan(field.first_octave, field.octave_count);
}

double size_of(const Range& range) {
  return std::max(std::abs(range.min), std::abs(range.max));
}

Range product(const Range& a, const Range& b) {
  const auto [low, high] =
      std::minmax({a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max});
  return {low, high};
}

/// Bounds on a layer's value before its exponent.
Range floored_bounds(const CompiledTerrain& terrain, const LayerProgram& layer) {
  const HeightmapView& map = layer.heightmap;
  // An interpolated noise can overshoot. The margin is several times its error.
  const double margin = terrain.recipe.domain.interpolate ? 1 + 5 * interpolation_error : 1;
  const Range raw = map.width != 0 ? Range{map.lowest, map.highest}
                    : layer.plates != no_index
                        ? Range{-4, 2.5}
                        : product(field_bounds(layer.field), {margin, margin});
  if (!layer.has_floor) return raw;
  const auto floored = [&](double v) {
    return std::max(static_cast<float>(v) - layer.floor, 0.0f);
  };
  return {floored(raw.min), floored(raw.max)};
}

/// The layer's exponent applied to `v`, and its derivative there.
Dual<float, 2> raised(const LayerProgram& layer, double v) {
  const Dual<float, 2> x{static_cast<float>(v), {1, 0}};
  return layer.exponent == 1 ? x : signed_power(x, layer.exponent);
}

/// Bounds on the factor that multiplies a layer's value.
Range factor_bounds(const LayerProgram& layer) {
  Range factor{layer.amplitude, layer.amplitude};
  if (layer.weight.octave_count != 0) {
    factor = product(factor, {layer.weight_middle - layer.weight_swing,
                              layer.weight_middle + layer.weight_swing});
  }
  return layer.is_masked() || layer.biome != no_index ? product(factor, {0, 1}) : factor;
}

/// A bound on the field's slope per world metre, over the octaves resolvable near the origin.
double slope_bound(const CompiledTerrain& terrain, const NoiseField& field) {
  const double stretch = terrain.program.domain.stretch;
  double slope = 0;
  for (const Octave& octave : octaves_of(terrain, field)) {
    slope += 16.0 * octave.amplitude * std::min<double>(octave.frequency, far_cell_limit) * stretch;
  }
  return slope;
}

/// Estimates the field's deviation from a mesh of this spacing. A skipped octave counts in full,
/// and a coarser one by the sag of a chord, or by a crease's depth.
double field_error(const CompiledTerrain& terrain, const NoiseField& field, double footprint) {
  const bool has_creases = field.fractal != FractalKind::fbm || field.noise == NoiseKind::voronoi ||
                           field.noise == NoiseKind::dunes;
  double error = 0;
  for (const Octave& octave : octaves_of(terrain, field)) {
    const double cells = footprint / octave.wavelength;
    error += octave.amplitude * std::min(1.0, has_creases ? 1.5 * cells : 3 * cells * cells);
  }
  return error;
}

double noise_error(const CompiledTerrain& terrain, const LayerProgram& layer, double footprint) {
  const double error = field_error(terrain, layer.field, footprint);
  if (layer.plates == no_index) return error;
  const auto* plates = terrain.view().table<PlatesProgram>(layer.plates);
  return error + 0.4 * field_error(terrain, plates->ridges, footprint);
}

double heightmap_error(const CompiledTerrain& terrain, int layer, double footprint) {
  const std::vector<float>& errors = halving_errors(terrain, layer);
  double step = footprint / terrain.heightmap_details[layer].spacing;
  if (step <= 2) return errors.front() * step * step / 4;
  for (const float error : errors) {
    step /= 2;
    if (step <= 1) return error;
  }
  return errors.back();
}

/// The image of `range` under the curve, which is monotone between its points.
Range through_curve(const CurveProgram& curve, const Range& range) {
  if (curve.piece_count == 0) return range;
  const auto mapped = [&](double height) {
    return apply_curve(curve, constant<float>(std::clamp(height, range.min, range.max))).value;
  };
  const auto [first, last] = std::minmax({mapped(range.min), mapped(range.max)});
  Range result{first, last};
  for (const CurvePiece& piece : std::span(curve.pieces, curve.piece_count)) {
    result = {std::min<double>(result.min, mapped(piece.start)),
              std::max<double>(result.max, mapped(piece.start))};
  }
  return result;
}

/// The steepest chord between the curve's points.
double curve_gain(const CurveProgram& curve) {
  double gain = curve.piece_count == 0 ? 1 : 0;
  for (const CurvePiece& piece : std::span(curve.pieces, curve.piece_count)) {
    const float* c = piece.coefficients;
    gain = std::max<double>(gain, std::abs(c[1] + c[2] + c[3]) * piece.scale);
  }
  return gain;
}

}  // namespace

Range field_bounds(const NoiseField& field) {
  double octave = 1;
  if (field.noise == NoiseKind::voronoi) {
    octave = field.feature == CellFeature::cell_value ? 1
             : field.feature == CellFeature::crater   ? 8
                                                      : 3.2;
  } else if (field.noise != NoiseKind::value && field.noise != NoiseKind::dunes) {
    octave = field.noise == NoiseKind::perlin && field.dimensions == 3 ? 2.2 : gradient_noise_bound;
  }
  if (field.fractal == FractalKind::fbm) return {-octave * 1.001, octave * 1.001};
  return {-1.001, field.fractal == FractalKind::billow ? 2 * octave - 0.999 : 1.001};
}

Range prove_height_bounds(const CompiledTerrain& terrain) {
  const Program& program = terrain.program;
  Range total = terrain.sculpted_rise;
  double steepest_v = 0;
  for (const LayerProgram& layer : std::span(program.layers, program.layer_count)) {
    const Range floored = floored_bounds(terrain, layer);
    const Range v{raised(layer, floored.min).value, raised(layer, floored.max).value};
    const Range added = product(v, factor_bounds(layer));
    // The weight is applied before the amplitude, however small that is.
    if (size_of(added) > double{std::numeric_limits<float>::max()} * std::abs(layer.amplitude))
      fail_input("A layer's value times its weight is too large. Lower its exponent.");
    total = {total.min + added.min, total.max + added.max};

    const double warp =
        1 + std::abs(layer.warp.amplitude) * slope_bound(terrain, layer.warp.push[0]);
    steepest_v = std::max(
        {steepest_v, slope_bound(terrain, layer.field) * warp, slope_bound(terrain, layer.weight)});
  }
  const double before_curve = std::max(size_of(total), 1.0);
  if (before_curve < 1e12) total = through_curve(program.curve, total);
  const double carved = 1.3 * program.erosion.depth + 0.5 * program.terraces.step;
  total = {total.min - carved, total.max + carved};
  steepest_v =
      std::max(steepest_v,
               slope_bound(terrain, program.terraces.dip_field) * std::abs(program.terraces.dip)) *
      std::max(1.0f, program.terraces.steepness) * std::max(1.0, curve_gain(program.curve));
  steepest_v = std::max(steepest_v, slope_bound(terrain, program.erosion.field));
  total = product(total, {program.elevation, program.elevation});

  if (!(size_of(total) < 1e12)) {
    fail_input(
        "The layers could reach {:.3g} m, and the limit is 1e12 m. Lower an amplitude, an "
        "exponent or surface.elevation.",
        size_of(total));
  }
  if (!(steepest_v * std::max(size_of(total), before_curve) < 1e17)) {
    fail_input(
        "The layers' finest octaves are too steep to compute. Use fewer octaves, a lower "
        "persistence or a longer wavelength.");
  }
  return {std::max<double>(total.min, program.min_height),
          std::max<double>(total.max, program.min_height)};
}

void check_octave_reach(const DomainTransform& domain, double distance, double pushed,
                        double finest) {
  const double stretch = domain.stretch;
  // A rotation can lengthen a coordinate by a factor √3, and the simplex skew by another 2.
  const double reach =
      std::max(distance * stretch, 1.0) + std::sqrt(dot(domain.shift, domain.shift)) + 2 * pushed;
  const double cells = reach * (domain.is_identity ? 2 : 3.5) / finest;
  if (!(distance < 1e12)) {
    fail_input("A coordinate of {:.6g} m is not under the limit of 1e12 m.", distance);
  }
  if (cells >= far_cell_limit) {
    fail_input(
        "The finest octave, of wavelength {:.3g} m, cannot be resolved {:.6g} m from the "
        "origin, where the finest possible is {:.3g} m. Use fewer octaves, a larger @detail "
        "or a nearer place.",
        finest, reach / stretch, finest * cells / far_cell_limit);
  }
}

void check_reach(const CompiledTerrain& terrain, double distance, double footprint) {
  // Any valid point of a flattened planet reads its noise on the sphere.
  if (terrain.area && distance < 1e12) distance = terrain.program.radius;
  const DomainTransform& domain = terrain.program.domain;
  const double stretch = domain.stretch;
  double finest = 1e30;
  for (const Octave& octave : terrain.octaves) {
    if (octave.wavelength > footprint * stretch)
      finest = std::min<double>(finest, octave.wavelength);
  }
  double pushed = std::abs(terrain.program.biomes.warp.amplitude);
  for (const LayerProgram& layer : std::span(terrain.program.layers, terrain.program.layer_count)) {
    pushed = std::max<double>(pushed, std::abs(layer.warp.amplitude));
  }
  check_octave_reach(domain, distance, pushed, finest);
}

double omitted_height(const CompiledTerrain& terrain, double footprint) {
  const Program& program = terrain.program;
  const double in_noise = footprint * program.domain.stretch;
  double error = 0;
  for (int index = 0; index < program.layer_count; ++index) {
    const LayerProgram& layer = program.layers[index];
    const bool is_map = layer.heightmap.width != 0;
    const double in_v =
        is_map ? heightmap_error(terrain, index, footprint) : noise_error(terrain, layer, in_noise);
    const double usual_v = is_map ? size_of(floored_bounds(terrain, layer)) : 0.5;
    error += in_v * raised(layer, usual_v).gradient[0] * size_of(factor_bounds(layer));
  }
  error *= curve_gain(program.curve);
  for (const Octave& octave : octaves_of(terrain, program.erosion.field)) {
    error +=
        program.erosion.depth * octave.amplitude * std::min(1.0, 3 * footprint / octave.wavelength);
  }
  const TerraceProgram& terraces = program.terraces;
  error += terraces.strength * std::min(0.5 * terraces.step, 0.1 * footprint * terraces.steepness);
  const double dunes =
      program.climate.dunes * field_error(terrain, program.climate.dune_field, in_noise);
  return error * std::abs(program.elevation) + dunes / 2 + omitted_relief(terrain, footprint);
}

}  // namespace craton
