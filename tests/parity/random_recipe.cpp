#include <cmath>
#include <limits>
#include <random>

#include "tests/parity/cases.h"

namespace craton::parity {
namespace {

class RecipeDice {
 public:
  explicit RecipeDice(uint32_t seed) : engine_(seed) {}

  Recipe recipe() {
    Recipe recipe;
    recipe.seed = static_cast<int64_t>(engine_());
    recipe.surface.shape = pick<Shape>(2);
    size_ = std::pow(10, between(2, 7));
    if (recipe.surface.shape == Shape::sphere) {
      recipe.surface.radius = size_;
    } else {
      recipe.surface.size = size_;
      recipe.domain.dimensions = 2 + pick<int>(2);
    }
    recipe.surface.elevation = between(0.2, 2);
    if (chance(0.3)) recipe.surface.min_height = -size_ / 1000;
    if (chance(0.5)) {
      recipe.domain.translate = triple(-size_, size_);
      recipe.domain.rotate = triple(-180, 180);
      recipe.domain.scale = triple(0.5, 2);
    }

    recipe.biome_map = {pick<BiomePattern>(2), wavelength(), 1 + pick<int>(3), between(0.01, 1)};
    if (chance(0.3)) recipe.biome_map.warp = warp();
    for (int left = pick<int>(5); left > 0; --left) {
      recipe.biomes.push_back({"biome" + std::to_string(left), between(0.5, 3)});
    }
    for (int left = 1 + pick<int>(5); left > 0; --left) recipe.layers.push_back(layer(recipe));
    add_landforms(recipe);
    for (int left = pick<int>(6); left > 0; --left) recipe.colors.push_back(rule(recipe));
    return recipe;
  }

 private:
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) * 0x1p-32;
  }
  bool chance(double probability) { return between(0, 1) < probability; }
  template <class T>
  T pick(size_t choices) {
    return static_cast<T>(engine_() % choices);
  }
  std::array<double, 3> triple(double low, double high) {
    return {between(low, high), between(low, high), between(low, high)};
  }
  Range band(double low, double high) {
    return {between(low, 0.6 * low + 0.4 * high), between(0.4 * low + 0.6 * high, high)};
  }
  double wavelength() { return size_ * std::pow(10, between(-2, 0)); }
  Warp warp() { return {wavelength(), 1 + pick<int>(3), wavelength() / 10}; }
  std::string biome(const Recipe& recipe) {
    if (recipe.biomes.empty() || chance(0.6)) return {};
    return recipe.biomes[pick<size_t>(recipe.biomes.size())].name;
  }

  Layer layer(const Recipe& recipe) {
    Layer layer{.name = "layer" + std::to_string(recipe.layers.size()),
                .enabled = chance(0.85),
                .noise = pick<Noise>(6),
                .fractal = pick<Fractal>(3),
                .wavelength = wavelength(),
                .octaves = 1 + pick<int>(14),
                .lacunarity = between(1.6, 2.4),
                .persistence = between(0.3, 0.7),
                .amplitude = size_ * between(-0.01, 0.03),
                .offset = triple(-size_, size_),
                .biome = biome(recipe)};
    if (layer.noise == Noise::voronoi) {
      layer.feature = pick<VoronoiFeature>(4);
      layer.jitter = chance(0.2) ? 0 : between(0, 1);  // With 0, distances tie.
    }
    if (layer.noise == Noise::dunes) layer.wind = between(0, 360);
    if (chance(0.15)) layer.damping = between(0, 2);
    if (chance(0.3)) layer.floor = between(-0.5, 0.3);
    if (chance(0.4)) layer.exponent = between(0.3, 3);
    if (chance(0.3)) layer.weight = Weight{wavelength(), 2, between(-1, 0.5), between(0.5, 2)};
    if (chance(0.3)) layer.warp = warp();
    if (!recipe.layers.empty() && chance(0.5)) {
      layer.mask = recipe.layers[pick<size_t>(recipe.layers.size())].name;
      layer.mask_range = band(-0.5, 0.5);
    }
    return layer;
  }

  void add_landforms(Recipe& recipe) {
    const double relief = size_ / 100;
    if (chance(0.3))
      recipe.curve = {{-relief, -relief}, {0, between(-1, 1) * relief}, {relief, 2 * relief}};
    if (chance(0.3)) {
      const double spacing = wavelength();
      recipe.erosion = Erosion{spacing, spacing / 10, 1 + pick<int>(5), 0.5, between(0.5, 10)};
      if (chance(0.5)) recipe.erosion->base_level = 0;
    }
    if (chance(0.3))
      recipe.terraces = Terraces{relief, 0.9, between(0.1, 1), 0.5, relief, wavelength()};
  }

  ColorRule rule(const Recipe& recipe) {
    ColorRule rule{.color = {pick<uint8_t>(256), pick<uint8_t>(256), pick<uint8_t>(256)},
                   .material = chance(0.7) ? "material" + std::to_string(pick<int>(4)) : "",
                   .biome = biome(recipe),
                   .blend = chance(0.2) ? 0 : between(0, 0.5),
                   .opacity = between(0.3, 1)};
    if (chance(0.3)) rule.height = Range{0, std::numeric_limits<double>::infinity()};
    if (chance(0.3)) rule.relative_height = band(-1, 1);
    if (chance(0.4)) rule.slope = band(0, 60);
    if (recipe.surface.shape == Shape::sphere && chance(0.4)) rule.latitude = band(0, 90);
    if (chance(0.3)) rule.erosion = band(-0.5, 0.5);
    if (chance(0.3)) rule.noise = NoiseCondition{wavelength(), 3, band(-0.6, 0.6)};
    if (chance(0.3)) rule.ragged = Ragged{wavelength()};
    return rule;
  }

  std::mt19937 engine_;
  double size_ = 0;  ///< Metres across, to which every length is scaled.
};

}  // namespace

Recipe random_recipe(uint32_t seed) {
  return RecipeDice(seed).recipe();
}

}  // namespace craton::parity
