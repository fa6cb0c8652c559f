// job.craton, the file that says whose tiles a folder holds.
#pragma once

#include <string>

#include "host/compile/compiled_terrain.h"
#include "host/jobs/tiles/layout.h"

namespace craton {

inline constexpr std::string_view job_marker_name = "job.craton";

/// It stores no paths, only the numbers that Craton's own file names are built from.
struct JobMarker {
  std::string terrain;  ///< A hash of the recipe and its heightmaps' samples.
  std::string options;  ///< A hash of every option that affects the tiles' bytes.
  TileLayout layout;

  bool operator==(const JobMarker&) const = default;
};

JobMarker make_marker(const CompiledTerrain& terrain, std::string_view settings, TileLayout layout);

std::string marker_text(const JobMarker& marker);

/// Returns nothing if the folder has none. Throws an input Error if it is damaged.
std::optional<JobMarker> read_marker(const std::filesystem::path& folder);

}  // namespace craton
