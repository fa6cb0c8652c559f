#include "host/compile/colors.h"

#include <algorithm>
#include <cmath>

namespace craton {
namespace {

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

void compile_colors(CompiledTerrain& terrain, ConditionCompiler& conditions) {
  Program& program = terrain.program;
  for (const ColorRule& rule : terrain.recipe.colors) {
    RuleProgram result = conditions.compile(rule);
    result.color = per_axis<3>([&](int i) { return static_cast<float>(rule.color.at(i)); });
    result.material = material_index(terrain.materials, rule.material);
    program.colors_use_water = program.colors_use_water || rule.flow || rule.water || rule.sediment;
    program.colors_use_weather = program.colors_use_weather || result.uses_weather();
    program.rules[program.rule_count++] = result;
  }
  program.material_count = static_cast<int32_t>(terrain.materials.size());
}

}  // namespace craton
