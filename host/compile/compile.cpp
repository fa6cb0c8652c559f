#include "host/compile/compile.h"

#include <algorithm>
#include <map>
#include <set>

#include "craton/recipe_io.h"
#include "cuda/math/power.h"
#include "host/compile/bounds.h"
#include "host/compile/climate.h"
#include "host/compile/colors.h"
#include "host/compile/conditions.h"
#include "host/compile/drainage.h"
#include "host/compile/fields.h"
#include "host/compile/heightmaps.h"
#include "host/compile/interpolation.h"
#include "host/compile/landforms.h"
#include "host/compile/plates.h"
#include "host/compile/scatter.h"
#include "host/compile/sculpts.h"
#include "host/drainage/drainage_field.h"

namespace craton {
namespace {

void compile_surface(CompiledTerrain& terrain) {
  const Surface& surface = terrain.recipe.surface;
  Program& program = terrain.program;
  program.radius = terrain.is_sphere() ? surface.radius : 0;
  program.inverse_radius = terrain.is_sphere() ? 1 / surface.radius : 0;
  program.curvature = static_cast<float>(program.inverse_radius);
  program.elevation = static_cast<float>(surface.elevation);
  // Ground that reached a planet's centre would turn inside out.
  const double deepest = terrain.is_sphere() ? -0.9 * surface.radius : -1e30;
  program.min_height = static_cast<float>(std::max(surface.min_height.value_or(deepest), deepest));

  program.sea_level = static_cast<float>(surface.sea_level.value_or(-1e30));
  const double size = surface.size.value_or(8192);
  terrain.extent = {-size / 2, -size / 2, size, size};
}

/// Compiles a layer, except for its heightmap, mask and biome.
LayerProgram compile_layer(CompiledTerrain& terrain, const Layer& layer, const Seed& seed,
                           FieldBuilder& fields) {
  const bool is_noise = layer.heightmap.path.empty();
  LayerProgram result{};
  if (is_noise && layer.noise == Noise::plates) {
    compile_plates(terrain, layer, seed, fields, result);
  } else if (is_noise) {
    const FieldSpec spec{seed,         layer.wavelength, layer.octaves,
                         layer.noise,  layer.fractal,    layer.feature,
                         layer.jitter, layer.lacunarity, layer.persistence,
                         layer.offset, layer.wind,       layer.damping};
    result.field = fields.add(spec);
    result.warp = fields.add(layer.warp, spec);
  }
  result.has_floor = layer.floor.has_value();
  result.floor = static_cast<float>(layer.floor.value_or(0));
  result.exponent = static_cast<float>(layer.exponent);
  if (!layer.enabled) return result;

  result.amplitude = static_cast<float>(layer.amplitude.value_or(is_noise ? 100 : 1));
  if (layer.weight) {
    result.weight = fields.add({.seed = seed.child("weight"),
                                .wavelength = layer.weight->wavelength,
                                .octaves = layer.weight->octaves,
                                .offset = layer.offset});
    result.weight_middle = static_cast<float>((layer.weight->max + layer.weight->min) / 2);
    result.weight_swing = static_cast<float>((layer.weight->max - layer.weight->min) / 2);
  }
  return result;
}

/// Whether the noise is 2D Perlin or value noise, with one axis along X and the other along Z.
bool is_separable(const DomainTransform& domain, const LayerProgram& layer) {
  const NoiseField& field = layer.field;
  return field.octave_count != 0 && field.dimensions == 2 &&
         (field.noise == NoiseKind::perlin || field.noise == NoiseKind::value) &&
         field.damping == 0 && layer.warp.amplitude == 0 && domain.rows[0][2] == 0 &&
         domain.rows[1][0] == 0;
}

/// Returns the binary logarithm of each compiled layer's hardness.
std::vector<float> compile_layers(CompiledTerrain& terrain, FieldBuilder& fields) {
  std::vector<float> hardness;
  const Recipe& recipe = terrain.recipe;
  Program& program = terrain.program;
  std::set<std::string> masks;
  for (const Layer& layer : recipe.layers) {
    if (layer.enabled && !layer.mask.empty()) masks.insert(layer.mask);
  }
  const auto masks_a_rule = [&](const std::string& name) {
    return !name.empty() && (std::ranges::count(recipe.colors, name, &ColorRule::mask) != 0 ||
                             std::ranges::count(recipe.scatter, name, &Scatter::mask) != 0);
  };

  std::map<std::string, int32_t> slots;
  for (size_t source = 0; source < recipe.layers.size(); ++source) {
    const Layer& layer = recipe.layers[source];
    if (!layer.enabled && !masks.contains(layer.name) && layer.hardness == 1 &&
        !masks_a_rule(layer.name))
      continue;
    hardness.push_back(layer.hardness == 1 ? 0
                                           : binary_logarithm(static_cast<float>(layer.hardness)));
    const int index = program.layer_count++;
    terrain.heightmap_details.emplace_back();
    terrain.layer_names.push_back(layer.name);
    LayerProgram& result = program.layers[index];
    const Seed seed = Seed(recipe.seed).child("layer").entry(layer.name, layer.seed, source);
    result = compile_layer(terrain, layer, seed, fields);
    if (!layer.heightmap.path.empty()) add_heightmap(terrain, layer, index);
    if (is_separable(program.domain, result)) result.separable_slot = program.separable_layers++;

    if (masks.contains(layer.name)) {
      result.saved_as = static_cast<int32_t>(slots.size());
      slots[layer.name] = result.saved_as;
    }
    if (!layer.enabled) continue;
    if (!layer.mask.empty()) {
      const double span = layer.mask_range.max - layer.mask_range.min;
      result.mask_sculpt = sculpt_index(recipe, layer.mask);
      if (result.mask_sculpt == no_index) result.mask = slots.at(layer.mask);
      result.mask_scale = static_cast<float>(1 / span);
      result.mask_shift = static_cast<float>(-layer.mask_range.min / span);
    }
    result.biome = biome_index(recipe, layer.biome);
    program.layers_use_biomes = program.layers_use_biomes || result.biome != no_index;
  }
  return hardness;
}

/// The same layers, each with that amplitude, and nothing else.
std::unique_ptr<Program> with_amplitudes(const Program& program,
                                         std::span<const float> amplitudes) {
  auto result = std::make_unique<Program>(program);
  for (size_t i = 0; i < amplitudes.size(); ++i) result->layers[i].amplitude = amplitudes[i];
  result->sculpts_shape_layers = false;
  result->curve = {};
  result->erosion = {};
  result->terraces = {};
  result->elevation = 1;
  result->min_height = -1e30f;
  return result;
}

bool is_plain(const Program& program) {
  const auto is_noise_alone = [](const LayerProgram& layer) {
    return layer.is_noise() && layer.warp.amplitude == 0 && layer.field.damping == 0;
  };
  return std::all_of(program.layers, program.layers + program.layer_count, is_noise_alone) &&
         std::none_of(program.rules, program.rules + program.rule_count,
                      [](const RuleProgram& rule) { return rule.has_mask(); }) &&
         program.sculpt_count == 0 && !program.climate.applies && !program.colors_use_weather &&
         program.material_count <= splat_materials && program.biomes.count == 0 &&
         program.erosion.field.octave_count == 0 && program.terraces.step == 0 &&
         !program.interpolation.applies;
}

}  // namespace

DeviceProgram CompiledTerrain::on_cpu() const {
  return {view(), octaves.size(), program.area, drainage.get(), view()};
}

TerrainPtr compile(const Recipe& recipe) {
  validate(recipe);
  auto terrain = std::make_shared<CompiledTerrain>();
  terrain->recipe = recipe;
  terrain->program.domain = compile_domain(recipe);
  compile_surface(*terrain);

  FieldBuilder fields(*terrain);
  compile_biomes(*terrain, fields);
  const std::vector<float> hardness = compile_layers(*terrain, fields);
  compile_landforms(*terrain, fields);
  compile_sculpts(*terrain);
  terrain->is_bare_heightmap = is_bare_heightmap(recipe);
  terrain->height_bounds = prove_height_bounds(*terrain);
  compile_climate(*terrain);
  compile_drainage(*terrain, fields, with_amplitudes(terrain->program, hardness));
  ConditionCompiler conditions(*terrain, fields);
  compile_colors(*terrain, conditions);
  compile_scatter(*terrain, conditions);
  compile_sand_and_ice(*terrain, fields);
  compile_levelling(*terrain);
  // Last, so that the rivers and the colours' heights follow from the exact noise.
  compile_interpolation(*terrain);
  terrain->program.is_plain = !terrain->drainage && is_plain(terrain->program);
  return terrain;
}

}  // namespace craton
