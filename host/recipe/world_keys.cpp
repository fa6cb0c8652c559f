// The keys of the climate, sculpts, colour rules and scatter.
#include "host/recipe/field_access.h"
#include "host/recipe/quantities.h"

namespace craton {
namespace {

// clang-format off
/// Appends the conditions that colour rules and scatter share.
template <class Rule>
Fields with_conditions(Fields fields, Rule& rule) {
  using namespace quantity;
  fields.insert(fields.end(), {
    Field("height", rule.height, "Only between these heights.", height_band).starts_at(0, 1000),
    Field("relative_height", rule.relative_height, "The same, from -1 to 1 over the terrain's range.", signal_band).starts_at(0, 1),
    Field("slope", rule.slope, "Only between these slopes.", angle_band).starts_at(30, 90),
    Field("latitude", rule.latitude, "Only between these distances from the equator.", angle_band).starts_at(60, 90).only_on(Shape::sphere),
    Field("erosion", rule.erosion, "From gullies, at -1, to the ridges between them, at 1.", signal_band).starts_at(-1, 0),
    Field("flow", rule.flow, "Only where this much land drains through.", area_band).starts_at(1e6, 1e14),
    Field("water", rule.water, "Only where water is this deep.", depth_band).starts_at(0.01, 1e4),
    Field("sediment", rule.sediment, "From bedrock, at 0, to flood plains, at 1.", condition("", {0, 1}, {0, 1})).starts_at(0.5, 1),
    Field("temperature", rule.temperature, "Only where the year's mean is this warm.", condition("°C", {-1000, 1000}, {-30, 35})).starts_at(0, 15),
    Field("rain", rule.rain, "Only where this much falls in a year.", condition("mm", {0, 1e6}, {0, 4000})).starts_at(500, 2000),
    Field("noise", rule.noise, "Only in patches."),
    Field("biome", rule.biome, "Only in this biome.").naming(ReferenceKind::biome),
    Field("mask", rule.mask, "A layer or a sculpt whose value scales it.").naming(ReferenceKind::mask),
    Field("mask_range", rule.mask_range, "The mask's value at no effect and at full effect.", remap).when(!rule.mask.empty()),
    Field("blend", rule.blend, "The width of each soft edge, as a share of its condition's range.", fraction),
  });
  return fields;
}

constexpr std::string_view ragged_help = "Frays the edges, so that they do not follow contour lines.";

}  // namespace

Fields fields_of(ColorRule& rule) {
  Fields fields = with_conditions({
    Field("color", rule.color, "The paint, in sRGB."),
    Field("material", rule.material, "The material whose weight the rule paints too."),
  }, rule);
  fields.emplace_back("opacity", rule.opacity, "How much of the paint below is covered.", quantity::fraction);
  fields.emplace_back("ragged", rule.ragged, ragged_help);
  return fields;
}

Fields fields_of(Scatter& scatter) {
  Fields fields = with_conditions({
    Field("name", scatter.name, "What files and --set call it. It also seeds the pattern."),
    Field("enabled", scatter.enabled, "A disabled kind is neither drawn nor exported."),
    Field("model", scatter.model, "conifer, broadleaf, palm, acacia, shrub, cactus, rock, grass, or a .glb file."),
    Field("spacing", scatter.spacing, "The least distance between two of them.", {"m", {0.05, 1e5}, {0.5, 100}, true}),
    Field("density", scatter.density, "The share of the places that get one.", quantity::fraction),
    Field("scale", scatter.scale, "A factor on the model's size.", {"", {1e-3, 1e3}, {0.2, 5}, true}),
    Field("variation", scatter.variation, "How far each one's scale strays from that, as a share.", quantity::between(0, 0.9)),
    Field("color", scatter.color, "Of a built-in model's leaves or stone, in sRGB."),
    Field("export", scatter.exported, "Whether exports hold it, or only the viewer draws it."),
    Field("seed", scatter.seed, "Takes the place of the seed made from the name.", quantity::seed),
  }, scatter);
  fields.emplace_back("ragged", scatter.ragged, ragged_help);
  return fields;
}

Fields fields_of(NoiseCondition& noise) {
  return {
    Field("wavelength", noise.wavelength, "The size of the patches.", quantity::length),
    Field("octaves", noise.octaves, "More octaves give rougher outlines.", quantity::octaves),
    Field("range", noise.range, "Holds where the noise, about -1 to 1, lies between these.", quantity::signal_band),
    Field("seed", noise.seed, "Rules with equal seeds and wavelengths see the same noise.", quantity::seed),
  };
}

Fields fields_of(Ragged& ragged) {
  return {
    Field("wavelength", ragged.wavelength, "The size of the largest frays.", quantity::length),
    Field("octaves", ragged.octaves, "More octaves add smaller frays.", quantity::octaves),
    Field("amount", ragged.amount, "How far an edge may move, in widths of its soft edge.", {"", {0, 100}, {0, 8}}),
  };
}

Fields fields_of(Climate& climate) {
  constexpr Quantity warmth{"°C", {-300, 300}, {-50, 50}};
  return {
    Field("enabled", climate.enabled, "Without a climate it is 15 °C everywhere, with 1,000 mm of rain."),
    Field("latitude", climate.latitude, "Of the plane's origin.", {"degrees", {-90, 90}, {-90, 90}}).only_on(Shape::plane),
    Field("wind", climate.wind, "The bearing that the wind blows from, clockwise from north.", quantity::angle).starts_at(270).only_on(Shape::plane),
    Field("equator", climate.equator, "The mean temperature there, at sea level.", warmth),
    Field("pole", climate.pole, "The same at the poles.", warmth),
    Field("lapse_rate", climate.lapse_rate, "The cooling in a climb of 1 km. Raise it to make low hills act as mountains.", {"°C", {0, 1e4}, {1, 100}, true}),
    Field("rain", climate.rain, "A factor on all rain.", {"", {0, 20}, {0, 3}}),
    Field("dunes", climate.dunes, "The height of the dunes that bury the driest lowlands.", {"m", {0, 1e4}, {0, 150}}),
    Field("ice", climate.ice, "The thickness of the ice sheets that bury the coldest land.", {"m", {0, 1e5}, {0, 4000}}),
  };
}

std::span<const std::string_view> names_of(SculptMode /*kind*/) {
  static constexpr std::array<std::string_view, 3> names{"add", "level", "mask"};
  return names;
}

Fields fields_of(Sculpt& sculpt) {
  constexpr Quantity reach{"m", {0, 1e8}, {1, 1e6}, true};
  return {
    Field("name", sculpt.name, "What masks and --set call it."),
    Field("enabled", sculpt.enabled, "A disabled sculpt changes no height, but can still be a mask."),
    Field("mode", sculpt.mode, "Adds to the layers, levels the finished ground, or only serves as a mask."),
    Field("points", sculpt.points, "X,Z on a plane and LAT,LON on a planet: one point, or a line.", {"", {-1e9, 1e9}, {-1e4, 1e4}}),
    Field("closed", sculpt.closed, "Makes the points the outline of an area."),
    Field("file", sculpt.file, "A GeoJSON file of points, lines and areas, relative to the recipe."),
    Field("radius", sculpt.radius, "It has its full strength within this distance.", reach),
    Field("falloff", sculpt.falloff, "And none this much further out.", reach),
    Field("height", sculpt.height, "One for all the points, or one for each.", quantity::height).when(sculpt.mode != SculptMode::mask),
  };
}
// clang-format on

}  // namespace craton
