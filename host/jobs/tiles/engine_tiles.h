// How Unity, Unreal and Godot's Terrain3D take a terrain that comes in tiles.
#pragma once

#include "host/jobs/tiles/grid.h"

namespace craton {

/// Throws an input Error for edges that the engine cannot take.
TileEdges tile_edges_for(std::optional<Engine> engine, std::optional<TileEdges> given);

/// A size near `wanted` that the engine imports. A size that the user gave is kept or refused.
GridSize engine_tile_size(const TileGrid& grid, const GridSize& wanted);

/// Adds the import values that all tiles share, and warnings.
void describe_for_engine(const TileGrid& grid, ExportReport& report);

/// The import values that put one tile in its place. Unreal goes by the names alone.
std::vector<ImportValue> engine_placement(const TileGrid& grid, const TileKey& key);

}  // namespace craton
