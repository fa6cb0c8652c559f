// Follows the river network's links, and joins them into reaches.
#pragma once

#include <vector>

#include "craton/rivers.h"
#include "host/jobs/export/river_window.h"

namespace craton {

/// The reaches that start in one tile, each followed to its end through any others. Thread-safe.
std::vector<Reach> trace_reaches(const CompiledTerrain& terrain, const RiverWindow& window,
                                 const LevelTileKey& tile);

}  // namespace craton
