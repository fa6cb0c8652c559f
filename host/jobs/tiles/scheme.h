// What differs between a grid and a pyramid, and what planning them has in common.
#pragma once

#include <memory>

#include "host/jobs/export/export_grid.h"
#include "host/jobs/raster/engines.h"
#include "host/jobs/tiles/folder.h"

namespace craton {

/// A planned job. It does not change, so any number of threads can make tiles from one.
class TileScheme {
 public:
  virtual ~TileScheme() = default;

  /// Writes one tile. The caller sets the result's `tiles` and `bytes`.
  virtual TileTotals make(Job& job, const TileKey& key, OutputFile& file) const = 0;
  /// Call it once every tile exists. Advances the job by one for each tile.
  virtual void write_index(Job& job, const TileFolder& folder) const = 0;
  /// Adds the height codes, import values and warnings to a report whose totals are in.
  virtual void describe(TilesReport& /*report*/) const {}

  TileLayout layout;
  /// Text of every setting that affects the files' bytes, besides the terrain and the layout.
  std::string settings;
  TilesSize one_tile;  ///< Its samples, spacing and bytes.
};

/// Each throws an input Error, naming the option, for an option that is out of range or out of
/// place.
std::unique_ptr<TileScheme> plan_tile_grid(Job& job, const TilesOptions& options);
std::unique_ptr<TileScheme> plan_pyramid(Job& job, const TilesOptions& options);

/// The options of an export of one tile, checked.
ExportOptions options_of_one_tile(const CompiledTerrain& terrain, const TilesOptions& options);

/// The grid of a single export of all the tiles, with `size` samples or else its default.
ExportGrid plan_whole_grid(const CompiledTerrain& terrain, ExportOptions options,
                           std::optional<GridSize> size);

/// `options.resolution`, or else a size of shape `across` : `down` whose longer side is `usual`.
GridSize tile_size_for(const ExportOptions& options, double across, double down, int64_t usual);

/// One tile's part of `whole`. Neighbours have `overlap` columns or rows in common.
Windows tile_window(const GridRect& whole, const TileKey& key, const GridSize& size, int overlap);

/// The point of the bare plane or sphere under its middle sample.
Vec3<double> window_centre(const CompiledTerrain& terrain, const Windows& window);

/// The finest `max_error` that float32 positions allow in that window.
double finest_tolerance(const CompiledTerrain& terrain, const Windows& window);
/// Throws an input Error if the spacing or the options ask for less.
void check_precision(const CompiledTerrain& terrain, const Windows& window, double spacing,
                     const CompactionOptions& options);

/// For `TileScheme::settings`.
std::string compaction_settings(const CompactionOptions& options);

/// Sets the tile's `bytes`, `most_bytes` and `is_exact` from its size in samples.
void guess_mesh_bytes(TilesSize& tile, const FileFormat& format, bool is_compacted, int64_t texels);

/// Makes each tile that `next` gives. `report_progress` is called often with the number finished,
/// and may throw to stop the work. The two never run at once. After a failure the unfinished tiles
/// are dropped, and the first exception is rethrown.
TileTotals run_tile_workers(const Job& job, const TileScheme& scheme, const TileFolder& folder,
                            const NextTile& next,
                            const std::function<void(int64_t)>& report_progress);

}  // namespace craton
