#include "host/compile/landforms.h"

#include <algorithm>
#include <cmath>

#include "cuda/math/trigonometry.h"

namespace craton {
namespace {

/// The monotone cubic of Fritsch and Butland (1984), which never overshoots a point, and a straight
/// line beyond each end.
CurveProgram compile_curve(const std::vector<CurvePoint>& points) {
  CurveProgram curve{};
  if (points.empty()) return curve;
  const size_t last = points.size() - 1;
  const auto chord = [&](size_t i) {
    return (points[i + 1].to - points[i].to) / (points[i + 1].from - points[i].from);
  };
  const auto slope = [&](size_t i) {
    if (last == 0) return 1.0;
    if (i == 0 || i == last) return chord(i == 0 ? 0 : last - 1);
    const double product = chord(i - 1) * chord(i);
    return product > 0 ? 2 * product / (chord(i - 1) + chord(i)) : 0;
  };
  const auto add = [&](size_t i, double width, double quadratic, double cubic) {
    curve.pieces[curve.piece_count++] = {
        static_cast<float>(points[i].from),
        static_cast<float>(1 / width),
        {static_cast<float>(points[i].to), static_cast<float>(slope(i) * width),
         static_cast<float>(quadratic), static_cast<float>(cubic)}};
  };

  add(0, 1, 0, 0);
  for (size_t i = 0; i < last; ++i) {
    const double width = points[i + 1].from - points[i].from;
    add(i, width, (3 * chord(i) - 2 * slope(i) - slope(i + 1)) * width,
        (slope(i) + slope(i + 1) - 2 * chord(i)) * width);
  }
  add(last, 1, 0, 0);
  return curve;
}

ErosionProgram compile_erosion(const Erosion& erosion, const Seed& seed, FieldBuilder& fields) {
  const SineCosine onset = sine_cosine(erosion.slope);
  // The gullies fade in over the first `depth` above the base level.
  const double base_scale = erosion.base_level ? 1 / erosion.depth : 0;
  return {
      .field = fields.add({.seed = seed,
                           .wavelength = erosion.wavelength * gullies_per_cell,
                           .octaves = erosion.octaves,
                           .noise = Noise::value,
                           .persistence = erosion.persistence}),
      .depth = static_cast<float>(erosion.depth),
      .reach = static_cast<float>(erosion.wavelength / 4),
      .onset_slope = static_cast<float>(onset.sine / onset.cosine),
      .wall_slope = static_cast<float>(erosion.branching * 0.6),
      .base_scale = static_cast<float>(base_scale),
      .base_shift = static_cast<float>(erosion.base_level ? -*erosion.base_level * base_scale : 1)};
}

}  // namespace

TerraceProgram compile_terraces(const Terraces& terraces, const Seed& seed, FieldBuilder& fields) {
  return {
      .step = static_cast<float>(terraces.step),
      .strength = static_cast<float>(terraces.strength),
      .steepness = static_cast<float>(1 / terraces.cliff),
      .variation = static_cast<float>(terraces.variation),
      .seed = seed.word(),
      .dip = static_cast<float>(terraces.dip),
      .dip_field = fields.add(
          {.seed = seed, .wavelength = terraces.dip_wavelength, .octaves = 2, .persistence = 0.3})};
}

void compile_landforms(CompiledTerrain& terrain, FieldBuilder& fields) {
  const Recipe& recipe = terrain.recipe;
  Program& program = terrain.program;
  const Seed world(recipe.seed);
  program.curve = compile_curve(recipe.curve);
  if (recipe.erosion) {
    program.erosion = compile_erosion(*recipe.erosion, world.child("erosion"), fields);
  }
  if (recipe.terraces) {
    program.terraces = compile_terraces(*recipe.terraces, world.child("terraces"), fields);
  }
}

}  // namespace craton
