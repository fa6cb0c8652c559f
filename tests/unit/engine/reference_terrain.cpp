#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "tests/unit/engine/probe.h"
#include "tests/unit/engine/reference.h"

namespace craton::test {
namespace {

/// Undoes the domain's move, its turns from last to first, and its stretch.
Point undo_domain(const Recipe& recipe, const Point& world) {
  const Domain& domain = recipe.domain;
  Point point = along(world, domain.translate, -1);
  for (int about = 2; about >= 0; --about) {
    Point axis{};
    axis.at(about) = 1;
    const double angle = -domain.rotate.at(about) * std::numbers::pi / 180;
    // Rodrigues' formula.
    point = along(along(along({}, point, std::cos(angle)), cross(axis, point), std::sin(angle)),
                  axis, dot(axis, point) * (1 - std::cos(angle)));
  }
  const bool is_solid = recipe.surface.shape == Shape::sphere || domain.dimensions == 3;
  return {point[0] / domain.scale[0], point[2] / domain.scale[2],
          is_solid ? point[1] / domain.scale[1] : 0};
}

Point pushed(const CompiledTerrain& terrain, const WarpFields& warp, const Point& point) {
  const auto push = [&](int axis) { return reference_field(terrain, warp.push[axis], point); };
  return along(point, {push(0), push(1), push(2)}, warp.amplitude);
}

std::vector<double> biome_weights(const CompiledTerrain& terrain, const Point& point) {
  const BiomeProgram& biomes = terrain.program.biomes;
  if (biomes.count == 0) return {};
  const Point where = pushed(terrain, biomes.warp, point);
  if (biomes.is_zoned) return reference_zone_weights(terrain, where);

  const double noise = reference_field(terrain, biomes.field, where);
  const auto past = [&](int border) {
    if (border < 0) return 1.0;
    const double t = std::clamp(
        (noise - biomes.borders[border]) / terrain.recipe.biome_map.blend + 0.5, 0.0, 1.0);
    return t * t * (3 - 2 * t);
  };
  std::vector<double> weights(biomes.count);
  for (int i = 0; i < biomes.count; ++i) weights[i] = past(i - 1) - past(i);
  return weights;
}

}  // namespace

// Every disabled layer of the recipe must be a mask, so that both lists of layers line up.
double reference_height(const CompiledTerrain& terrain, const Point& point) {
  const Recipe& recipe = terrain.recipe;
  const Point in_noise = undo_domain(recipe, point);
  const std::vector<double> biomes = biome_weights(terrain, in_noise);

  std::map<std::string, double> values;
  double height = 0;
  for (size_t index = 0; index < recipe.layers.size(); ++index) {
    const Layer& layer = recipe.layers[index];
    const LayerProgram& seeds = terrain.program.layers[index];
    double v = reference_field(terrain, seeds.field, pushed(terrain, seeds.warp, in_noise));
    if (layer.floor) v = std::max(v - *layer.floor, 0.0);
    v = std::copysign(std::pow(std::abs(v), layer.exponent), v);
    values[layer.name] = v;
    if (!layer.enabled) continue;

    if (layer.weight) {
      const double noise = std::clamp(reference_field(terrain, seeds.weight, in_noise), -1.0, 1.0);
      v *= std::lerp(layer.weight->min, layer.weight->max, (noise + 1) / 2);
    }
    if (!layer.mask.empty()) {
      const Range& range = layer.mask_range;
      v *= std::clamp((values.at(layer.mask) - range.min) / (range.max - range.min), 0.0, 1.0);
    }
    for (size_t i = 0; i < biomes.size(); ++i) {
      if (recipe.biomes[i].name == layer.biome) v *= biomes[i];
    }
    height += layer.amplitude.value_or(100) * v;
  }
  return std::max(height * recipe.surface.elevation, recipe.surface.min_height.value_or(-1e30));
}

Point normal_by_differences(const CompiledTerrain& terrain, const Point& point, double step,
                            const std::function<double(const Point&)>& height) {
  const auto displaced = [&](const Point& near) {
    if (!terrain.is_sphere()) return Point{near[0], height(near), near[2]};
    const double radius = terrain.recipe.surface.radius;
    return along({}, unit(near), radius + height(along({}, unit(near), radius)));
  };
  const auto across = [&](const Point& way) {
    return along(displaced(along(point, way, step / 2)), displaced(along(point, way, -step / 2)),
                 -1);
  };
  const Point up = terrain.is_sphere() ? unit(point) : Point{0, 1, 0};
  const Point first = unit(cross(up, {0.6, 0.1, 0.8}));
  return unit(cross(across(first), across(cross(up, first))));
}

}  // namespace craton::test
