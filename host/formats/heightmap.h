// A grid of real heights, as the readers deliver it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "craton/recipe.h"

namespace craton {

struct Heightmap {
  int64_t width = 0;     ///< At least 2.
  int64_t height = 0;    ///< At least 2.
  double spacing_x = 1;  ///< Metres.
  double spacing_z = 1;
  /// Metres, all finite: north row first, west to east.
  std::vector<float> samples;
  /// Marked messages, such as how many voids were filled or that a spacing was assumed.
  std::vector<std::string> warnings;
};

/// Whether the path ends, in any letter case, like a file that `read_heightmap` knows.
bool is_heightmap_path(const std::filesystem::path& path);

/// What `source` leaves unset comes from Craton's sidecar beside the file, then from the file.
/// Throws an input Error that names the file and the cause, or the option that would settle it.
Heightmap read_heightmap(const HeightmapSource& source);

}  // namespace craton
