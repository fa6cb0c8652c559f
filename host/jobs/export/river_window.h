// The part of the river network that a job traces: its level, its tiles and its edges.
#pragma once

#include <optional>
#include <vector>

#include "cuda/levels/lattice.h"
#include "host/jobs/export/export_grid.h"

namespace craton {

struct RiverWindow {
  int level = 0;
  float least_flow = 0;  ///< m². Smaller streams are left out, and so are narrower ones.
  float least_width = 0;
  /// On a plane or a flattened planet, the drained part of the region. Lines are cut at its edges.
  std::optional<Extent> bounds;
  bool leaves_drained_extent = false;
  /// Each tile that a line may start in. Neighbours come close together, to be found in the cache.
  std::vector<LevelTileKey> tiles;
};

/// The rivers that a raster on that grid shows. The terrain has drainage. Throws an input Error if
/// there are too many tiles.
RiverWindow plan_river_window(const CompiledTerrain& terrain, const ExportGrid& grid);

}  // namespace craton
