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
enum class Noise { perlin, simplex, value, voronoi };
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

  bool operator==(const Domain&) const = default;
};

/// A factor that wanders between `min` and `max` across the terrain.
struct Weight {
  double wavelength = 4000;
  int octaves = 2;
  double min = 0;
  double max = 1;

  bool operator==(const Weight&) const = default;
};

/// Pushes the point at which a noise is read by up to `amplitude` along each axis.
struct Warp {
  double wavelength = 1000;
  int octaves = 2;
  double amplitude = 100;

  bool operator==(const Warp&) const = default;
};

/// A heightmap file, and what the file may not say about itself.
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
  /// With a path, the layer's v is the heightmap's metres, and the noise keys do not apply.
  HeightmapSource heightmap;
  Fractal fractal = Fractal::fbm;
  VoronoiFeature feature = VoronoiFeature::f1;
  double jitter = 1;
  double wavelength = 1000;
  int octaves = 6;
  double lacunarity = 2;
  double persistence = 0.5;
  /// Unset: 100 for noise, and 1 for a heightmap.
  std::optional<double> amplitude;
  std::array<double, 3> offset{0, 0, 0};
  std::optional<int64_t> seed;  ///< Unset: made from the name.
  std::optional<double> floor;
  double exponent = 1;
  std::string mask;        ///< The name of an earlier layer, or empty.
  Range mask_range{0, 1};  ///< The mask's v at weight 0 and at weight 1. Reversed, it inverts.
  std::string biome;       ///< The biome that the layer is limited to, or empty.
  std::optional<Weight> weight;
  std::optional<Warp> warp;

  bool operator==(const Layer&) const = default;
};

/// The noise that shares the terrain out among the biomes.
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
  std::optional<NoiseCondition> noise;
  std::string biome;
  /// The width of each soft edge, as a share of the condition's range (within the terrain's own).
  double blend = 0.1;
  double opacity = 1;
  std::optional<Ragged> ragged;

  bool operator==(const ColorRule&) const = default;
};

struct Recipe {
  int format = 1;
  int64_t seed = 0;
  Surface surface;
  Domain domain;
  BiomeMap biome_map;
  std::vector<Biome> biomes;
  std::vector<Layer> layers;
  std::vector<ColorRule> colors;
  /// The folder that relative paths start from. It is no key of the file.
  std::filesystem::path folder;

  bool operator==(const Recipe&) const = default;
};

}  // namespace craton
