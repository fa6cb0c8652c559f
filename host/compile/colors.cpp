#include "host/compile/colors.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "host/compile/height_range.h"

namespace craton {
namespace {

constexpr double endless = std::numeric_limits<double>::infinity();

/// Extends to infinity each end that is at or past the quantity's limits, so that `slope = [0, 40]`
/// covers level ground in full.
Range opened(const Range& range, const Range& reach) {
  return {range.min <= reach.min ? -endless : range.min,
          range.max >= reach.max ? endless : range.max};
}

/// The soft edges are `blend` times as wide as the part of `range` that lies within `usual`.
Interval make_interval(const Range& range, const Range& usual, double blend) {
  const double overlap = std::min(range.max, usual.max) - std::max(range.min, usual.min);
  const double width = blend * std::max(overlap, 0.0);
  const auto bounded = [](double end) { return static_cast<float>(std::clamp(end, -1e15, 1e15)); };
  const bool is_soft = width > 1e-12;
  // A hard edge belongs to the range.
  return {true, bounded(range.min), bounded(range.max),
          is_soft ? static_cast<float>(1 / width) : 1e20f, is_soft ? 0.5f : 1.0f};
}

Interval bounded_interval(const std::optional<Range>& range, const Range& reach, double blend) {
  return range ? make_interval(opened(*range, reach), reach, blend) : Interval{};
}

/// For a quantity from 0 up, over many powers of ten. The soft edges are `blend` times as wide as
/// four times the range's first end above 0.
Interval unbounded_interval(const std::optional<Range>& range, double blend) {
  if (!range) return {};
  const double first = range->min > 0 ? range->min : std::min(range->max, 1e15);
  const Range usual{range->min, std::max(range->min, 0.0) + 4 * first};
  return make_interval(opened(*range, {0, endless}), usual, blend);
}

int32_t material_index(std::vector<std::string>& materials, const std::string& name) {
  if (name.empty()) return no_index;
  const auto index = static_cast<size_t>(std::ranges::find(materials, name) - materials.begin());
  if (index == materials.size()) materials.push_back(name);
  return static_cast<int32_t>(index);
}

/// The approximate `share` quantile of a simplex fBm with standard deviation `spread`.
double noise_quantile(double share, double spread) {
  const double centred = 2 * share - 1;
  return 1.3 * spread * centred / std::sqrt(std::sqrt(1.000001 - centred * centred));
}

}  // namespace

int32_t biome_index(const Recipe& recipe, const std::string& name) {
  if (name.empty()) return no_index;
  return static_cast<int32_t>(std::ranges::find(recipe.biomes, name, &Biome::name) -
                              recipe.biomes.begin());
}

void compile_biomes(CompiledTerrain& terrain, FieldBuilder& fields) {
  const Recipe& recipe = terrain.recipe;
  if (recipe.biomes.empty()) return;
  const BiomeMap& map = recipe.biome_map;
  BiomeProgram& biomes = terrain.program.biomes;
  biomes.count = static_cast<int32_t>(recipe.biomes.size());
  biomes.is_zoned = map.pattern == BiomePattern::zones;

  const FieldSpec spec{.seed = Seed(recipe.seed).child("biomes").child(map.seed.value_or(0)),
                       .wavelength = map.wavelength,
                       .octaves = biomes.is_zoned ? 1 : map.octaves,
                       .noise = biomes.is_zoned ? Noise::voronoi : Noise::simplex,
                       .feature = VoronoiFeature::cell};
  biomes.field = fields.add(spec);
  biomes.warp = fields.add(map.warp, spec);
  biomes.sharpness = static_cast<float>(1 / map.blend);

  // Independent octaves add in quadrature.
  double variance = 0;
  for (int i = 0; i < spec.octaves; ++i) {
    const double amplitude = terrain.octaves[biomes.field.first_octave + i].amplitude;
    variance += amplitude * amplitude;
  }
  const double spread = std::sqrt(variance) * (biomes.field.dimensions == 2 ? 0.33 : 0.29);

  double total = 0;
  for (const Biome& biome : recipe.biomes) total += biome.share;
  double so_far = 0;
  for (int i = 0; i < biomes.count; ++i) {
    so_far += recipe.biomes[i].share;
    const double share = so_far / total;
    biomes.borders[i] =
        static_cast<float>(biomes.is_zoned ? 2 * share - 1 : noise_quantile(share, spread));
  }
  biomes.borders[biomes.count - 1] = 100;
}

void compile_colors(CompiledTerrain& terrain, FieldBuilder& fields) {
  const Recipe& recipe = terrain.recipe;
  Program& program = terrain.program;
  const bool needs_range = std::ranges::any_of(recipe.colors, [](const ColorRule& rule) {
    return rule.relative_height || (rule.height && rule.blend > 0);
  });
  const Range heights = needs_range ? survey_heights(terrain, terrain.extent, 64) : Range{};
  const auto in_metres = [&](double relative) {
    return std::isinf(relative) ? relative
                                : heights.min + (relative + 1) / 2 * (heights.max - heights.min);
  };
  constexpr Range right_angle{0, 90};
  constexpr Range unit{-1, 1};
  std::map<std::pair<double, int>, NoiseField> ragged_fields;

  for (const ColorRule& rule : recipe.colors) {
    RuleProgram& result = program.rules[program.rule_count++];
    result.color = per_axis<3>([&](int i) { return static_cast<float>(rule.color.at(i)); });
    result.opacity = static_cast<float>(rule.opacity);
    result.material = material_index(terrain.materials, rule.material);
    result.biome = biome_index(recipe, rule.biome);
    result.slope = bounded_interval(rule.slope, right_angle, rule.blend);
    if (terrain.is_sphere())
      result.latitude = bounded_interval(rule.latitude, right_angle, rule.blend);
    result.erosion = bounded_interval(rule.erosion, unit, rule.blend);
    result.flow = unbounded_interval(rule.flow, rule.blend);
    result.water = unbounded_interval(rule.water, rule.blend);
    result.sediment = bounded_interval(rule.sediment, {0, 1}, rule.blend);
    program.colors_use_water = program.colors_use_water || rule.flow || rule.water || rule.sediment;
    if (rule.height) result.height = make_interval(*rule.height, heights, rule.blend);
    if (rule.relative_height) {
      const Range range = opened(*rule.relative_height, unit);
      result.relative_height =
          make_interval({in_metres(range.min), in_metres(range.max)}, heights, rule.blend);
    }

    if (rule.noise) {
      result.noise = bounded_interval(rule.noise->range, unit, rule.blend);
      result.noise_field =
          fields.add({.seed = Seed(recipe.seed).child("color").child(rule.noise->seed.value_or(0)),
                      .wavelength = rule.noise->wavelength,
                      .octaves = rule.noise->octaves});
    }
    if (rule.ragged) {
      result.ragged_amount = static_cast<float>(rule.ragged->amount);
      const std::pair key(rule.ragged->wavelength, rule.ragged->octaves);
      if (!ragged_fields.contains(key)) {
        ragged_fields[key] = fields.add({.seed = Seed(recipe.seed).child("ragged"),
                                         .wavelength = key.first,
                                         .octaves = key.second,
                                         .persistence = 0.7});
      }
      result.ragged_field = ragged_fields[key];
    }
  }
}

}  // namespace craton
