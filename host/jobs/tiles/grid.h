// A grid of tiles: the windows of one export's grid, each in a file of its own.
#pragma once

#include "host/jobs/export/raster_export.h"
#include "host/jobs/mesh/mesh_job.h"
#include "host/jobs/tiles/scheme.h"

namespace craton {

struct TileGrid final : TileScheme {
  TileTotals make(Job& job, const TileKey& key, OutputFile& file) const override;
  void write_index(Job& job, const TileFolder& folder) const override;
  void describe(TilesReport& report) const override;

  /// The tile's samples. For a mesh, the window's origin is set too.
  [[nodiscard]] Windows window(const TileKey& key) const;
  /// The ground that a plane's tile covers, from its first sample to its last.
  [[nodiscard]] Extent extent_of(const TileKey& key) const;
  /// What a single export of all the tiles would report, had it found `summary`.
  [[nodiscard]] ExportReport export_report(const RasterSummary& summary) const;

  TerrainPtr terrain;
  ExportOptions options;
  const FileFormat* format = nullptr;
  GridSize count{};  ///< Columns and rows of tiles.
  GridSize size{};   ///< Samples in each tile.
  int overlap = 1;   ///< 0 for butted edges.
  ExportGrid whole;
  std::vector<RasterPart> rasters;  ///< One for each group. Meshes have none.
  MeshSpec mesh;
  std::optional<Vec3<double>> mesh_origin;  ///< Unset: each tile has its own.
};

/// The samples of all the grid's tiles put together, if each had this size.
inline GridSize joined_size(const TileGrid& grid, const GridSize& size) {
  return {grid.count[0] * (size[0] - grid.overlap) + grid.overlap,
          grid.count[1] * (size[1] - grid.overlap) + grid.overlap};
}

/// All of manifest.json up to its list of tiles.
std::string manifest_head(const TileGrid& grid);

/// Throws an input Error for edges that the engine cannot take.
TileEdges tile_edges_for(std::optional<Engine> engine, std::optional<TileEdges> given);

/// A size near `wanted` that the engine imports. A size that the user gave is kept or refused.
GridSize engine_tile_size(const TileGrid& grid, const GridSize& wanted);

/// Adds the import values that all tiles share, and warnings.
void describe_for_engine(const TileGrid& grid, ExportReport& report);

/// The import values that put one tile in its place. Unreal goes by the names alone.
std::vector<ImportValue> engine_placement(const TileGrid& grid, const TileKey& key);

}  // namespace craton
