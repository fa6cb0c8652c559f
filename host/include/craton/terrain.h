// A compiled recipe, ready to be sampled or exported.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "craton/backend.h"
#include "craton/recipe.h"

namespace craton {

struct CompiledTerrain;

/// World metres: +X east, +Y up, +Z south. On a sphere +Y is the north pole and +Z longitude 0.
using Point = std::array<double, 3>;

/// The unit vector toward a latitude and longitude in degrees, with the same bits on any machine.
Point direction_at(double latitude, double longitude);

/// A place on the ground, and a distance around it.
struct Area {
  std::array<double, 2> centre{};  ///< X and Z in metres; on a planet, latitude and longitude.
  double radius = 0;               ///< Metres.
};

struct Sample {
  float height = 0;                           ///< Metres above the bare plane or sphere.
  std::array<float, 3> normal{};              ///< Unit, in world axes.
  float slope = 0;                            ///< Degrees from the local vertical.
  std::array<uint8_t, 3> color{};             ///< sRGB.
  std::array<uint8_t, 4> material_weights{};  ///< Of the first four of `Terrain::materials`.
  uint32_t biome = 0;                         ///< An index into the recipe's biomes, if it has any.
  float erosion = 0;      ///< About -1 in gullies and 1 on the ridges between them.
  float flow = 0;         ///< The area that drains through here, in m². 0 without drainage.
  float water = 0;        ///< The depth of the sea, lake or river in metres, and 0 on dry ground.
  float sediment = 0;     ///< From 0 on bedrock to 1 on a flood plain. 0 without drainage.
  float temperature = 0;  ///< The mean of the year, in °C. 15 without a climate.
  float rain = 0;         ///< Millimetres a year. 1,000 without a climate.
  std::array<uint8_t, 12> more_weights{};  ///< Of the materials after the fourth.

  /// By its place in `Terrain::materials`. The weights add up to 255.
  [[nodiscard]] uint8_t material_weight(size_t material) const {
    return material < 4 ? material_weights.at(material) : more_weights.at(material - 4);
  }
};

/// Immutable and cheap to copy. Any number of threads may use one at once.
class Terrain {
 public:
  /// Validates the recipe and reads its heightmaps. Throws Error.
  explicit Terrain(const Recipe& recipe);

  // There is no move, which would leave nothing to call.
  Terrain(const Terrain&) = default;
  Terrain& operator=(const Terrain&) = default;

  [[nodiscard]] const Recipe& recipe() const;
  /// The recipe's materials, in the order of their first rules.
  [[nodiscard]] const std::vector<std::string>& materials() const;
  /// What the user should hear about the inputs, such as voids filled in a heightmap.
  [[nodiscard]] const std::vector<std::string>& warnings() const;
  /// The same, for `spell_options`.
  [[nodiscard]] const std::vector<std::string>& marked_warnings() const;

  /// The ground under each point: straight down on a plane, toward the centre on a sphere.
  /// `detail` is the footprint in metres; with 0 every octave counts. Throws an input Error for a
  /// point that is not finite, is a sphere's centre, or lies beyond the recipe's reach.
  [[nodiscard]] std::vector<Sample> sample(std::span<const Point> points, double detail = 0,
                                           const BackendOptions& backend = {}) const;

  /// `--area`: this planet as a plane, by the azimuthal equidistant projection. The area's centre
  /// is at the origin with north toward -Z, and the default region is the square of side 2 × its
  /// radius. Heights and colours are the planet's, as is `recipe()`; normals and slopes are the
  /// flat ground's. Throws an input Error on a plane, or for an area that is out of range.
  [[nodiscard]] Terrain flattened(const Area& area) const;
  /// What `flattened` was given, if that made this terrain.
  [[nodiscard]] const std::optional<Area>& area() const;

  /// For Craton's own use.
  [[nodiscard]] const std::shared_ptr<const CompiledTerrain>& compiled() const { return compiled_; }

 private:
  std::shared_ptr<const CompiledTerrain> compiled_;
};

}  // namespace craton
