// The keys of a recipe, each described once; the other *_keys.cpp have the rest. A
// key's type and default are those of its member in craton/recipe.h. To add a key, add the member,
// a line here and a row in docs/recipe.md.
#include "host/formats/raster/kind_names.h"
#include "host/recipe/field_access.h"
#include "host/recipe/quantities.h"

namespace craton {
namespace {

namespace q = quantity;

template <class... Names>
constexpr std::array<std::string_view, sizeof...(Names)> words(Names... names) {
  return {names...};
}

constexpr auto shape_names = words("plane", "sphere");
constexpr auto noise_names =
    words("perlin", "simplex", "value", "voronoi", "dunes", "craters", "plates");
constexpr auto fractal_names = words("fbm", "ridged", "billow");
constexpr auto feature_names = words("f1", "f2", "f2-f1", "cell");
constexpr auto pattern_names = words("ranges", "zones");

}  // namespace

// clang-format off
std::span<const std::string_view> names_of(Shape /*kind*/) { return shape_names; }
std::span<const std::string_view> names_of(Noise /*kind*/) { return noise_names; }
std::span<const std::string_view> names_of(Fractal /*kind*/) { return fractal_names; }
std::span<const std::string_view> names_of(VoronoiFeature /*kind*/) { return feature_names; }
std::span<const std::string_view> names_of(BiomePattern /*kind*/) { return pattern_names; }
std::span<const std::string_view> names_of(HeightEncoding /*kind*/) { return encoding_names; }

Fields fields_of(Recipe& recipe) {
  return {
    Field("format", recipe.format, "The version of the recipe format.", q::between(1, Recipe{}.format)).when(false),
    Field("seed", recipe.seed, "Picks one of the worlds that the recipe describes.", q::seed),
    Field("surface", recipe.surface, "The bare shape that the layers displace.").required(),
    Field("domain", recipe.domain, "Moves, turns and stretches all noise."),
    Field("biome_map", recipe.biome_map, "The noise that shares the terrain out among the biomes.").when(!recipe.biomes.empty()),
    Field("biome", recipe.biomes, "Regions that layers and colour rules can be limited to.", q::between(0, max_biomes)),
    Field("layer", recipe.layers, "Noises and heightmaps, whose heights add up.", q::between(0, max_layers)),
    Field("curve", recipe.curve, "Points of a curve that reshapes the layers' sum.", q::between(0, max_curve_points)),
    Field("erosion", recipe.erosion, "Gullies that run downhill and branch."),
    Field("terraces", recipe.terraces, "Strata, each worn into a tread and a cliff."),
    Field("drainage", recipe.drainage, "Rivers and lakes, and the valleys that they carve."),
    Field("climate", recipe.climate, "Temperature and rain, for colours, scatter and rivers."),
    Field("sculpt", recipe.sculpts, "Points, lines and areas that raise, level or mask the ground.", q::between(0, max_sculpts)),
    Field("color", recipe.colors, "Colour rules. Later ones paint over earlier ones.", q::between(0, max_color_rules)),
    Field("scatter", recipe.scatter, "Trees, shrubs and rocks.", q::between(0, max_scatters)),
    Field("volume", recipe.volume, "How the surface extends into a volume of voxels."),
    Field("stratum", recipe.strata, "A volume's solids, from the top down.", q::between(0, max_strata)),
    Field("cave", recipe.caves, "Caverns and tunnels that carve a volume.", q::between(0, max_caves)),
    Field("ore", recipe.ores, "Deposits in a volume's solids.", q::between(0, max_ores)),
    Field("material", recipe.materials, "The viewer's textures for the materials that colour rules name.", q::between(0, max_materials)),
    Field("atmosphere", recipe.atmosphere, "The air, as the viewer shows it."),
    Field("clouds", recipe.clouds, "The clouds, as the viewer shows them."),
    Field("water", recipe.water, "The sea, rivers and lakes, as the viewer shows them.").when(recipe.surface.sea_level || recipe.drainage),
    Field("view", recipe.view, "Where the viewer opens, and the light there."),
  };
}

Fields fields_of(Surface& surface) {
  return {
    Field("shape", surface.shape, "An endless plane, or a planet.").required(),
    Field("size", surface.size, "The side of the default export, centred on the origin.", q::length).starts_at(8192).only_on(Shape::plane),
    Field("radius", surface.radius, "The radius of the bare sphere.", q::radius).only_on(Shape::sphere),
    Field("elevation", surface.elevation, "A gain on every layer. 0 gives the bare shape.", q::gain),
    Field("min_height", surface.min_height, "Ground below this height is raised to it, and flat.", q::height),
    Field("sea_level", surface.sea_level, "The height of the water's surface.", q::height),
  };
}

Fields fields_of(Domain& domain) {
  return {
    Field("translate", domain.translate, "Moves the noise along X, Y and Z.", q::shift),
    Field("rotate", domain.rotate, "Turns the noise about X, then Y, then Z.", q::angle),
    Field("scale", domain.scale, "Stretches the noise along X, Y and Z.", q::stretch),
    Field("dimensions", domain.dimensions, "2 for 2D noise, 3 for a slice of 3D noise.", q::between(2, 3)).only_on(Shape::plane),
    Field("interpolate", domain.interpolate, "Reads coarse octaves on lattices: faster, and nearly the same."),
  };
}

Fields fields_of(BiomeMap& map) {
  return {
    Field("pattern", map.pattern, "Bands of a smooth noise, or Voronoi zones."),
    Field("wavelength", map.wavelength, "About how far apart biomes of one kind lie.", q::length),
    Field("octaves", map.octaves, "More octaves give more winding borders.", q::octaves).when(map.pattern == BiomePattern::ranges),
    Field("blend", map.blend, "The width of a border.", q::between(0.001, 1)),
    Field("seed", map.seed, "Picks another map for the same world.", q::seed),
    Field("warp", map.warp, "Bends the borders."),
  };
}

Fields fields_of(Biome& biome) {
  return {
    Field("name", biome.name, "What layers and colour rules call it.").required(),
    Field("share", biome.share, "Its part of the area, relative to the other biomes' shares.", q::share),
  };
}

Fields fields_of(Layer& layer) {
  HeightmapSource& map = layer.heightmap;
  const bool is_noise = map.path.empty();
  const bool is_plates = is_noise && layer.noise == Noise::plates;
  const bool is_voronoi = is_noise && layer.noise == Noise::voronoi;
  return {
    Field("name", layer.name, "What masks and --set call it. It also seeds the layer."),
    Field("enabled", layer.enabled, "A disabled layer adds nothing, but can still be a mask."),
    Field("noise", layer.noise, "The kind of noise.").when(is_noise),
    Field("heightmap", map.path, "A file of heights to use instead of noise, relative to the recipe."),
    Field("encoding", map.encoding, "How the heightmap's pixels hold heights.").when(!is_noise),
    Field("height_range", map.height_range, "The heights that an integer heightmap spans.", q::height).starts_at(0, 1000).when(!is_noise),
    Field("spacing", map.spacing, "The distance between the heightmap's samples.", q::length).starts_at(1).when(!is_noise),
    Field("input_size", map.input_size, "The width and height of a headerless heightmap.", q::pixels).starts_at(1025).when(!is_noise),
    Field("fractal", layer.fractal, "How the octaves combine: rolling, sharp-crested or puffy.").when(is_noise && !is_plates),
    Field("land", layer.land, "The share of the plates' surface that stands above 0.", q::between(0.01, 0.99)).when(is_plates),
    Field("feature", layer.feature, "Which distance a Voronoi noise gives, or one value a cell.").when(is_voronoi),
    Field("jitter", layer.jitter, "How far Voronoi points stray from a regular grid.", q::fraction).when(is_voronoi || (is_noise && layer.noise == Noise::craters)),
    Field("wind", layer.wind, "The bearing that the wind blows from, clockwise from north.", q::angle).when(is_noise && layer.noise == Noise::dunes),
    Field("wavelength", layer.wavelength, "The size of the first octave's features.", q::length).when(is_noise),
    Field("octaves", layer.octaves, "How many ever finer copies of the noise are summed.", q::octaves).when(is_noise),
    Field("lacunarity", layer.lacunarity, "How many times finer each octave is than the last.", q::lacunarity).when(is_noise),
    Field("persistence", layer.persistence, "Each octave's amplitude, as a share of the last one's.", q::persistence).when(is_noise),
    Field("damping", layer.damping, "How much steep ground holds the finer octaves back.", {"", {0, 100}, {0, 2}}).when(is_noise && !is_plates),
    Field("amplitude", layer.amplitude, "The height added where v is 1. For a heightmap, a gain.", q::height).starts_at(is_noise ? 100 : 1),
    Field("offset", layer.offset, "Moves this layer along X, Y and Z.", q::shift),
    Field("seed", layer.seed, "Takes the place of the seed made from the name.", q::seed).when(is_noise),
    Field("floor", layer.floor, "Makes v into max(0, v - floor).", q::signal),
    Field("exponent", layer.exponent, "Raises v to this power, keeping its sign.", q::exponent),
    Field("mask", layer.mask, "An earlier layer, or a sculpt, whose v scales this one.").naming(ReferenceKind::earlier_layer),
    Field("mask_range", layer.mask_range, "The mask's v at no effect and at full effect.", q::remap).when(!layer.mask.empty()),
    Field("biome", layer.biome, "The biome that the layer is limited to.").naming(ReferenceKind::biome),
    Field("hardness", layer.hardness, "With drainage, how many times harder the rock is where v is 1.", q::hardness),
    Field("weight", layer.weight, "A factor that wanders across the terrain."),
    Field("warp", layer.warp, "Bends the layer by pushing the point at which it is read.").when(is_noise),
  };
}

Fields fields_of(Weight& weight) {
  return {
    Field("wavelength", weight.wavelength, "The distance over which the factor changes.", q::length),
    Field("octaves", weight.octaves, "More octaves make it change less smoothly.", q::octaves),
    Field("min", weight.min, "The factor where its noise is lowest.", q::gain),
    Field("max", weight.max, "The factor where its noise is highest.", q::gain),
  };
}

Fields fields_of(Warp& warp) {
  return {
    Field("wavelength", warp.wavelength, "The size of the bends.", q::length),
    Field("octaves", warp.octaves, "More octaves add smaller bends.", q::octaves),
    Field("amplitude", warp.amplitude, "The longest push along each axis.", q::push),
  };
}

Fields fields_of(CurvePoint& point) {
  return {
    Field("from", point.from, "A height of the layers' sum.", q::height),
    Field("to", point.to, "The height that it becomes.", q::height),
  };
}

Fields fields_of(Erosion& erosion) {
  return {
    Field("wavelength", erosion.wavelength, "The distance between the largest gullies.", q::length),
    Field("depth", erosion.depth, "How far gullies sink and ridges rise. A tenth of the wavelength suits.", {"m", {1e-4, 1e7}, {0.1, 1000}, true}),
    Field("octaves", erosion.octaves, "How many times the gullies branch into finer ones.", {"", {1, 16}, {1, 10}}),
    Field("persistence", erosion.persistence, "Each octave's depth, as a share of the last one's.", q::fraction),
    Field("slope", erosion.slope, "The slope at which the gullies have half their depth.", {"degrees", {0.1, 80}, {1, 45}}),
    Field("branching", erosion.branching, "How far finer gullies turn to run down the walls of coarser ones.", q::between(0, 4)),
    Field("base_level", erosion.base_level, "Ground below this height is left alone.", q::height),
  };
}

Fields fields_of(Terraces& terraces) {
  return {
    Field("step", terraces.step, "The thickness of one stratum.", {"m", {1e-4, 1e7}, {1, 1000}, true}),
    Field("strength", terraces.strength, "1 makes the treads level.", q::fraction),
    Field("cliff", terraces.cliff, "The share of a step's width that its cliff takes.", q::between(0.02, 1)),
    Field("variation", terraces.variation, "How much weaker some strata are than others.", q::fraction),
    Field("dip", terraces.dip, "How far the strata rise and fall.", q::push),
    Field("dip_wavelength", terraces.dip_wavelength, "The distance over which they do.", q::length),
  };
}

Fields fields_of(Drainage& drainage) {
  return {
    Field("enabled", drainage.enabled, "Whether the rivers carve the ground."),
    Field("version", drainage.version, "The version of the method.", q::between(1, Drainage{}.version)).when(false),
    Field("resolution", drainage.resolution, "Cells along the coarsest level: a multiple of 128. It moves every river.", {"", {128, 16384}, {128, 1024}}),
    Field("extent", drainage.extent, "The side of the drained square, centred on the origin.", q::length).starts_at(8192).only_on(Shape::plane),
    Field("hillslope", drainage.hillslope, "About how far a divide lies from its stream.", {"m", {1e-3, 1e6}, {10, 2000}, true}).starts_at(200),
    Field("hardness", drainage.hardness, "Hard rock keeps plateaus and steep gorges. Soft rock wears low.", q::hardness),
    Field("soil", drainage.soil, "How much soil rounds the divides and fills the gullies.", q::fraction),
    Field("cliffs", drainage.cliffs, "How strongly strata stand out on steep rock.", q::fraction),
    Field("roughness", drainage.roughness, "Fine noise on slopes.", q::between(0, 4)),
    Field("lakes", drainage.lakes, "More lets shallower hollows hold lakes.", {"", {0, 100}, {0, 8}}),
    Field("flood_plains", drainage.flood_plains, "The width of the level ground beside slow rivers.", q::between(0, 8)),
    Field("meander", drainage.meander, "How far rivers wander.", q::fraction),
    Field("river_width", drainage.river_width, "A factor on the width of every river.", {"", {0.1, 10}, {0.25, 4}, true}),
    Field("river_area", drainage.river_area, "The land that must drain to a stream before it holds water.", {"m²", {1e-6, 1e14}, {1e4, 1e9}, true}).starts_at(1e6),
  };
}
// clang-format on

}  // namespace craton
