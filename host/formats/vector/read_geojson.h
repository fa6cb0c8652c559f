// The points, lines and areas of a GeoJSON file (RFC 7946).
#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace craton {

inline constexpr size_t max_geojson_bytes = size_t{64} << 20;

struct MapVertex {
  std::array<double, 2> place;  ///< X and Z, or latitude and longitude, as a recipe gives them.
  std::optional<double> height;
};

struct MapShape {
  /// One for a point or a line. An area has its outline and its holes, which need not be closed.
  std::vector<std::vector<MapVertex>> paths;
  bool is_area = false;
  size_t feature = 0;  ///< Counted from 0.
};

/// On a plane, coordinates are metres east and north. A feature's `height` property takes the place
/// of its third coordinates. Throws an input Error that names the feature at fault.
std::vector<MapShape> parse_geojson(std::string_view text, bool on_sphere);

/// The same, and the Error names the file too.
std::vector<MapShape> read_geojson(const std::filesystem::path& path, bool on_sphere);

}  // namespace craton
