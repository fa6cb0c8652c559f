// FILE.json, which says what a raster beside it cannot say itself.
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "craton/export.h"

namespace craton {

struct Sidecar {
  std::string map = "height";
  int64_t width = 0;
  int64_t height = 0;
  int channels = 1;         ///< This and the next are only written.
  std::string sample_type;  ///< "uint8", "uint16" or "float32".
  std::array<double, 2> spacing{};
  bool south_first = false;
  /// Of the codes where heights are integers, else of the samples.
  Range height_range;
  HeightEncoding encoding = HeightEncoding::gray;

  // The rest is only written too.
  std::string projection;  ///< "plane", "equirectangular" or "cube".
  /// X and Z of the north-west sample; its longitude and latitude; or -1, -1 on a cube face.
  std::array<double, 2> origin{};
  std::optional<double> radius;
  std::string face;
  double detail = 0;
  std::optional<double> height_step;
  /// The materials behind a splat map's channels, or the biomes behind a biome map's values.
  std::vector<std::string> names;
  std::vector<ImportValue> import_values;
  std::optional<Area> area;
  double planet_radius = 0;  ///< Written only with `area`.
  /// For integers of flow, water or sediment: what the lowest and highest code stand for.
  std::optional<Range> value_range;
  bool is_logarithmic = false;  ///< Whether `value_range` is of the value's decimal logarithm.
};

/// As JSON files and reports hold it: latitude, longitude and radius.
inline std::array<double, 3> area_numbers(const Area& area) {
  return {area.centre[0], area.centre[1], area.radius};
}

std::filesystem::path sidecar_path(const std::filesystem::path& raster);

std::string sidecar_text(const Sidecar& sidecar);

/// Returns nothing for the JSON of another program. Throws an input Error for one of Craton's that
/// is damaged or from a later version.
std::optional<Sidecar> parse_sidecar(std::string_view text);

}  // namespace craton
