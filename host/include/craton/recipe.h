// A recipe: what the user wrote, as plain data. Lengths are in metres and angles in degrees.
// docs/recipe.md describes each key.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace craton {

enum class Shape { plane, sphere };
enum class Noise { perlin, simplex, value, voronoi, dunes, craters, plates };
enum class Fractal { fbm, ridged, billow };
enum class VoronoiFeature { f1, f2, f2_minus_f1, cell };
enum class BiomePattern { ranges, zones };
enum class HeightEncoding { gray, terrain_rgb, terrarium };

/// From `min` to `max`. In a colour rule either end may be infinite.
struct Range {
  double min = 0;
  double max = 0;

  bool operator==(const Range&) const = default;
};

struct Surface {
  Shape shape = Shape::plane;
  /// The side of a plane's default extent. Unset: that of the first heightmap, or else 8192.
  std::optional<double> size;
  double radius = 6371000;
  double elevation = 1;
  std::optional<double> min_height;
  std::optional<double> sea_level;

  bool operator==(const Surface&) const = default;
};

/// The noise is stretched by `scale`, turned about X, then Y, then Z, and moved by `translate`.
struct Domain {
  std::array<double, 3> translate{0, 0, 0};
  std::array<double, 3> rotate{0, 0, 0};
  std::array<double, 3> scale{1, 1, 1};
  int dimensions = 2;  ///< Planes only: a sphere always uses 3D noise.
  /// Reads coarse octaves on lattices: faster, and within 0.3% of each layer's amplitude.
  bool interpolate = false;

  bool operator==(const Domain&) const = default;
};

/// A factor that noise varies between `min` and `max` across the terrain.
struct Weight {
  double wavelength = 4000;
  int octaves = 2;
  double min = 0;
  double max = 1;

  bool operator==(const Weight&) const = default;
};

/// A domain warp: offsets the point at which a noise is read by up to `amplitude` along each axis.
struct Warp {
  double wavelength = 1000;
  int octaves = 2;
  double amplitude = 100;

  bool operator==(const Warp&) const = default;
};

/// A heightmap file, and the metadata that the file may lack.
struct HeightmapSource {
  std::filesystem::path path;  ///< Relative to the recipe's folder.
  std::optional<HeightEncoding> encoding;
  std::optional<Range> height_range;
  std::optional<double> spacing;
  std::optional<std::array<int64_t, 2>> input_size;

  bool operator==(const HeightmapSource&) const = default;
};

struct Layer {
  std::string name;
  bool enabled = true;
  Noise noise = Noise::simplex;
  /// With a path, the layer's value v is the heightmap's metres, and the noise keys do not apply.
  HeightmapSource heightmap;
  Fractal fractal = Fractal::fbm;
  VoronoiFeature feature = VoronoiFeature::f1;
  double jitter = 1;
  double wind = 270;  ///< The bearing that the wind blows from, for dunes.
  double wavelength = 1000;
  int octaves = 6;
  double lacunarity = 2;
  double persistence = 0.5;
  double damping = 0;  ///< How much steep ground holds the finer octaves back.
  /// Unset: 100 for noise, and 1 for a heightmap.
  std::optional<double> amplitude;
  std::array<double, 3> offset{0, 0, 0};
  std::optional<int64_t> seed;  ///< Unset: made from the name.
  std::optional<double> floor;
  double exponent = 1;
  std::string mask;        ///< The name of an earlier layer or of a sculpt, or empty.
  Range mask_range{0, 1};  ///< The mask's v at weight 0 and at weight 1. Reversed, it inverts.
  std::string biome;       ///< The biome that the layer is limited to, or empty.
  std::optional<Weight> weight;
  std::optional<Warp> warp;

  /// With drainage, the rock's hardness is multiplied by this to the power of v, where the layer's
  /// mask, biome and weight let it through. A disabled layer still sets it.
  double hardness = 1;
  double land = 0.3;  ///< Of plates: the share of the surface where v is above 0.

  bool operator==(const Layer&) const = default;
};

/// The layers' sum at `from` becomes `to`. A smooth curve joins such points.
struct CurvePoint {
  double from = 0;
  double to = 0;

  bool operator==(const CurvePoint&) const = default;
};

/// Gullies that run downhill and branch.
struct Erosion {
  double wavelength = 800;  ///< Between the largest gullies.
  double depth = 80;        ///< Of all the octaves together, below the ground and above it.
  int octaves = 5;
  double persistence = 0.5;
  double slope = 12;  ///< The slope at which the gullies have half their depth.
  double branching = 1;
  std::optional<double> base_level;  ///< Ground below this height is left alone.

  bool operator==(const Erosion&) const = default;
};

/// Level strata, each worn into a tread and a cliff.
struct Terraces {
  double step = 40;
  double strength = 0.8;
  double cliff = 0.4;  ///< The share of a step's width that its cliff takes.
  double variation = 0.6;
  double dip = 0;  ///< How far the strata rise and fall.
  double dip_wavelength = 10000;

  bool operator==(const Terraces&) const = default;
};

/// The noise that divides the terrain among the biomes.
struct BiomeMap {
  BiomePattern pattern = BiomePattern::ranges;
  double wavelength = 4000;
  int octaves = 3;      ///< Ranges only.
  double blend = 0.15;  ///< The width of a border, from 0.001 to 1.
  std::optional<int64_t> seed;
  std::optional<Warp> warp;

  bool operator==(const BiomeMap&) const = default;
};

struct Biome {
  std::string name;
  double share = 1;  ///< Of the area, relative to the other biomes' shares.

  bool operator==(const Biome&) const = default;
};

/// Holds where an fBm noise, about -1 to 1, lies within `range`.
struct NoiseCondition {
  double wavelength = 500;
  int octaves = 4;
  Range range{0, 1};
  std::optional<int64_t> seed;  ///< Rules with equal seeds and wavelengths see the same noise.

  bool operator==(const NoiseCondition&) const = default;
};

/// Frays a rule's height, slope and latitude edges, so that they do not follow contour lines.
struct Ragged {
  double wavelength = 500;
  int octaves = 4;
  double amount = 2;  ///< How far an edge may move, in widths of its soft edge.

  bool operator==(const Ragged&) const = default;
};

/// Paints where all of its conditions hold, over the rules before it.
struct ColorRule {
  std::array<uint8_t, 3> color{128, 128, 128};  ///< sRGB.
  std::string material;                         ///< Empty leaves the material weights alone.
  std::optional<Range> height;
  std::optional<Range> relative_height;
  std::optional<Range> slope;
  std::optional<Range> latitude;
  std::optional<Range> erosion;
  std::optional<NoiseCondition> noise;
  std::string biome;
  /// The width of each soft edge, as a share of the condition's range (within the terrain's own).
  double blend = 0.1;
  double opacity = 1;
  std::optional<Ragged> ragged;

  std::optional<Range> flow;   ///< The area that drains through, in m².
  std::optional<Range> water;  ///< Its depth.
  std::optional<Range> sediment;
  std::optional<Range> temperature;  ///< The mean of the year, in °C.
  std::optional<Range> rain;         ///< Millimetres a year.
  std::string mask;                  ///< The name of a layer or a sculpt, or empty.
  Range mask_range{0, 1};            ///< As in Layer.

  bool operator==(const ColorRule&) const = default;
};

enum class VolumeNoise { perlin, simplex, voronoi };
enum class CaveKind { cavern, tunnel };

/// 3D noise that pushes a volume's surface in and out.
struct Overhang {
  VolumeNoise noise = VolumeNoise::simplex;
  double wavelength = 60;
  int octaves = 3;
  double amplitude = 12;
  double flatten = 2;  ///< How many times wider than tall its features are.
  std::optional<int64_t> seed;

  bool operator==(const Overhang&) const = default;
};

/// How the surface extends into a volume.
struct Volume {
  double top_depth = 1;  ///< Of the material that the colour rules choose. At least one voxel.
  bool flood_caves = false;
  std::optional<Overhang> overhang;

  bool operator==(const Volume&) const = default;
};

/// A voxel below the top material takes the first stratum that matches it, or else the last.
struct Stratum {
  std::string name;
  std::array<uint8_t, 3> color{128, 128, 128};  ///< sRGB.
  std::optional<double> depth;                  ///< The depth at which it ends. Unset: never.
  std::string under;                            ///< The top material it is limited to, or empty.

  bool operator==(const Stratum&) const = default;
};

struct Cave {
  std::string name;
  CaveKind kind = CaveKind::cavern;
  VolumeNoise noise = VolumeNoise::simplex;
  double wavelength = 100;
  int octaves = 3;
  double threshold = 0.3;       ///< Caverns lie where the noise, about -1 to 1, is above it.
  double width = 8;             ///< Of a tunnel.
  double flatten = 1.5;         ///< How many times wider than tall the caves are.
  Range depth{10, 150};         ///< Below the surface. From 0 or less, caves open to the sky.
  std::optional<int64_t> seed;  ///< Unset: made from the name.

  bool operator==(const Cave&) const = default;
};

/// Where ores overlap, the rarer one wins.
struct Ore {
  std::string name;
  std::array<uint8_t, 3> color{200, 160, 60};  ///< sRGB.
  VolumeNoise noise = VolumeNoise::simplex;
  double wavelength = 20;
  int octaves = 2;
  double rarity = 100;  ///< One solid voxel in this many, within `depth`.
  Range depth{5, 150};
  std::optional<int64_t> seed;  ///< Unset: made from the name.

  bool operator==(const Ore&) const = default;
};

/// The viewer's initial camera and sun. Unset values are chosen to fit the terrain.
struct OpeningView {
  std::optional<double> latitude;  ///< Spheres.
  std::optional<double> longitude;
  std::optional<double> x;  ///< Planes.
  std::optional<double> z;
  std::optional<double> altitude;  ///< Above the ground or the sea.
  std::optional<double> heading;   ///< Clockwise from north.
  std::optional<double> pitch;     ///< -90 is straight down.
  double field_of_view = 45;       ///< From the bottom of the picture to its top.
  std::optional<double> sun_azimuth;
  std::optional<double> sun_elevation;
  double exposure = 0;  ///< Stops brighter than the automatic exposure.

  bool operator==(const OpeningView&) const = default;
};

/// The defaults are a clear day on Earth.
struct Atmosphere {
  bool enabled = true;
  double density = 1;  ///< Of the gas in a vertical column, relative to Earth's.
  /// How strongly the gas scatters red, green and blue, relative to Earth's air.
  std::array<double, 3> scattering{1, 1, 1};
  double haze = 0.05;  ///< The optical depth of dust and droplets in a vertical column.
  std::array<uint8_t, 3> haze_color{243, 243, 243};  ///< sRGB: the haze's scattering albedo.
  double ozone = 1;                                  ///< Relative to Earth's.
  std::optional<double> scale_height;                ///< Unset: to suit the radius.

  bool operator==(const Atmosphere&) const = default;
};

/// The look of the sea, where the surface has a `sea_level`.
struct Water {
  std::array<uint8_t, 3> color{10, 38, 66};  ///< sRGB, where the bottom is out of sight.
  double clarity = 20;                       ///< The depth at which the bottom fades from sight.
  double waves = 1;                          ///< Their steepness. 0 is a mirror.

  bool operator==(const Water&) const = default;
};

enum class BuiltInTexture { none, grass, rock, sand, snow, dirt, forest };

/// The texture of a material that colour rules name.
struct Material {
  std::string name;
  std::optional<BuiltInTexture> texture;  ///< Unset: the one that the name suggests.
  std::filesystem::path image;            ///< Takes the place of `texture`.
  std::filesystem::path normal_image;
  bool tint = true;  ///< Whether the image varies the rules' colour, or replaces it.
  double size = 3;   ///< The side of one repeat.
  double contrast = 1;
  double bump = 1;

  bool operator==(const Material&) const = default;
};

/// Rivers that carve the layers' ground. docs/drainage.md describes it.
struct Drainage {
  bool enabled = true;
  int version = 1;       ///< Of the method. Each keeps its bits for ever.
  int resolution = 256;  ///< The coarsest level's cells along the extent, or along a cube's edge.
  std::optional<double> extent;     ///< Planes only. Unset: the surface's own.
  std::optional<double> hillslope;  ///< From a divide to its stream. Unset: to suit the relief.
  double hardness = 1;
  double soil = 0.8;
  double cliffs = 0.7;
  double roughness = 1;
  double lakes = 1;
  double flood_plains = 1;
  double meander = 1;
  double river_width = 1;
  std::optional<double> river_area;  ///< The m² that feed a spring. Unset: to suit `hillslope`.

  bool operator==(const Drainage&) const = default;
};

/// Temperature and rain. docs/climate.md describes them.
struct Climate {
  bool enabled = true;
  double latitude = 45;        ///< Planes only: that of the origin.
  std::optional<double> wind;  ///< Planes only: the bearing that it blows from. Unset: by latitude.
  double equator = 27;         ///< °C, at sea level.
  double pole = -20;
  double lapse_rate = 6.5;  ///< °C a kilometre.
  double rain = 1;          ///< A factor on all of it.
  double dunes = 0;         ///< The height of those in the driest lowlands.
  double ice = 0;           ///< The thickness of the sheets on the coldest land.

  bool operator==(const Climate&) const = default;
};

/// The viewer's clouds.
struct Clouds {
  bool enabled = true;
  double cover = 0.5;               ///< About the share of the sky that they hide.
  std::optional<double> altitude;   ///< Of their base, above the sea. Unset: to suit the air.
  std::optional<double> thickness;  ///< Unset: likewise.
  double speed = 12;                ///< Metres a second.

  bool operator==(const Clouds&) const = default;
};

enum class SculptMode { add, level, mask };

/// Points, lines and areas that raise, level or mask the ground.
struct Sculpt {
  std::string name;
  bool enabled = true;
  SculptMode mode = SculptMode::add;
  /// X and Z; on a planet, latitude and longitude. One point, a line, or if `closed` an area.
  std::vector<std::array<double, 2>> points;
  bool closed = false;
  std::filesystem::path file;  ///< GeoJSON, relative to the recipe's folder.
  double radius = 50;          ///< It has its full strength within this distance,
  double falloff = 100;        ///< and none this much further out.
  /// One for all, or one for each of `points`. Empty: the file's own, or else 100 to add and the
  /// ground's to level.
  std::vector<double> height;

  bool operator==(const Sculpt&) const = default;
};

/// One kind of tree, shrub or rock, and where it stands.
struct Scatter {
  std::string name;
  bool enabled = true;
  std::filesystem::path model = "conifer";  ///< A built-in model's name, or a .glb file.
  double spacing = 6;                       ///< The least distance between two of them.
  double density = 1;                       ///< The share of the places that get one.
  double scale = 1;
  double variation = 0.3;                       ///< Of each one's scale, as a share either way.
  std::optional<std::array<uint8_t, 3>> color;  ///< sRGB. Unset: the model's own.
  bool exported = true;                         ///< If not, only the viewer draws it.
  std::optional<int64_t> seed;                  ///< Unset: made from the name.

  // As in ColorRule. Without `water`, none stands in any.
  std::optional<Range> height;
  std::optional<Range> relative_height;
  std::optional<Range> slope;
  std::optional<Range> latitude;
  std::optional<Range> erosion;
  std::optional<Range> flow;
  std::optional<Range> water;
  std::optional<Range> sediment;
  std::optional<Range> temperature;
  std::optional<Range> rain;
  std::optional<NoiseCondition> noise;
  std::string biome;
  std::string mask;
  Range mask_range{0, 1};
  double blend = 0.1;
  std::optional<Ragged> ragged;

  bool operator==(const Scatter&) const = default;
};

struct Recipe {
  int format = 1;
  int64_t seed = 0;
  Surface surface;
  Domain domain;
  BiomeMap biome_map;
  std::vector<Biome> biomes;
  std::vector<Layer> layers;
  std::vector<CurvePoint> curve;
  std::optional<Erosion> erosion;
  std::optional<Terraces> terraces;
  std::vector<ColorRule> colors;
  // Only volumes read these four.
  Volume volume;
  std::vector<Stratum> strata;
  std::vector<Cave> caves;
  std::vector<Ore> ores;
  // Only the viewer reads these four, except that `view` also places the default box of voxels.
  std::vector<Material> materials;
  Atmosphere atmosphere;
  Water water;
  OpeningView view;
  /// The folder that relative paths start from. It is not a key in the file.
  std::filesystem::path folder;

  std::optional<Drainage> drainage;
  std::optional<Climate> climate;
  std::vector<Sculpt> sculpts;
  std::vector<Scatter> scatter;
  std::optional<Clouds> clouds;  ///< Only the viewer reads it.

  bool operator==(const Recipe&) const = default;
};

}  // namespace craton
