// The keys that only volumes read: they never change a height, a mesh of the surface or a raster.
#include "host/recipe/field_access.h"
#include "host/recipe/quantities.h"

namespace craton {
namespace {

constexpr Quantity feature_size{"m", quantity::length.limits, {1, 1000}, true};
constexpr Quantity thickness{"m", {0, 1e7}, {0, 100}, true};
constexpr Quantity depth_band = quantity::condition("m", quantity::height.limits, {0, 500});
constexpr Quantity volume_octaves{"", {1, 16}, {1, 6}};
constexpr Quantity flattening{"", {0.125, 8}, {0.25, 4}, true};

}  // namespace

std::span<const std::string_view> names_of(VolumeNoise /*kind*/) {
  static constexpr std::array<std::string_view, 3> names{"perlin", "simplex", "voronoi"};
  return names;
}

std::span<const std::string_view> names_of(CaveKind /*kind*/) {
  static constexpr std::array<std::string_view, 2> names{"cavern", "tunnel"};
  return names;
}

// clang-format off
Fields fields_of(Volume& volume) {
  return {
    Field("top_depth", volume.top_depth, "The thickness of the top material. It is at least one voxel.", thickness),
    Field("flood_caves", volume.flood_caves, "Whether caves fill with water below sea level."),
    Field("overhang", volume.overhang, "3D noise that pushes the surface in and out."),
  };
}

Fields fields_of(Overhang& overhang) {
  return {
    Field("noise", overhang.noise, "The kind of noise."),
    Field("wavelength", overhang.wavelength, "The size of the largest bulges.", feature_size),
    Field("octaves", overhang.octaves, "More octaves add smaller bulges.", volume_octaves),
    Field("amplitude", overhang.amplitude, "The most that the surface moves.", thickness),
    Field("flatten", overhang.flatten, "How many times wider than tall the bulges are.", flattening),
    Field("seed", overhang.seed, "Picks other overhangs for the same world.", quantity::seed),
  };
}

Fields fields_of(Stratum& stratum) {
  return {
    Field("name", stratum.name, "The material's name.").required(),
    Field("color", stratum.color, "Its colour, in sRGB."),
    Field("depth", stratum.depth, "The depth at which it ends.", thickness).starts_at(4),
    Field("under", stratum.under, "The top material that it is limited to."),
  };
}

Fields fields_of(Cave& cave) {
  const bool is_tunnel = cave.kind == CaveKind::tunnel;
  return {
    Field("name", cave.name, "What --set calls it. It also seeds the cave."),
    Field("kind", cave.kind, "Chambers where a noise is high, or winding tubes."),
    Field("noise", cave.noise, "The kind of noise."),
    Field("wavelength", cave.wavelength, "About how far apart chambers or bends lie.", feature_size),
    Field("octaves", cave.octaves, "More octaves give rougher walls.", volume_octaves),
    Field("threshold", cave.threshold, "A cavern is where the noise, about -1 to 1, is above this.", {"", {-1, 1}, {0, 1}}).when(!is_tunnel),
    Field("width", cave.width, "About how wide a tunnel is.", {"m", quantity::length.limits, {1, 50}, true}).when(is_tunnel),
    Field("flatten", cave.flatten, "How many times wider than tall the caves are.", flattening),
    Field("depth", cave.depth, "They lie between these depths. From 0, they open to the sky.", depth_band),
    Field("seed", cave.seed, "Takes the place of the seed made from the name.", quantity::seed),
  };
}

Fields fields_of(Ore& ore) {
  return {
    Field("name", ore.name, "The material's name. It also seeds the ore.").required(),
    Field("color", ore.color, "Its colour, in sRGB."),
    Field("noise", ore.noise, "Lumpy pockets from a fractal, or round nodules from Voronoi cells."),
    Field("wavelength", ore.wavelength, "About how far apart deposits lie.", feature_size),
    Field("octaves", ore.octaves, "More octaves give rougher outlines.", volume_octaves),
    Field("rarity", ore.rarity, "One solid voxel in this many is ore, within its depths.", {"", {2, 1e4}, {10, 1e4}, true}),
    Field("depth", ore.depth, "It lies between these depths.", depth_band),
    Field("seed", ore.seed, "Takes the place of the seed made from the name.", quantity::seed),
  };
}
// clang-format on

}  // namespace craton
