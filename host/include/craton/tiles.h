// Writes a terrain as a folder of tiles: a grid, or a 3D Tiles pyramid. docs/tiles.md describes it.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "craton/export.h"

namespace craton {

/// All but `pyramid` make a grid. The command line calls `pyramid` "3dtiles".
enum class TileFormat { png, r16, raw, f32, tif, exr, glb, pyramid };

/// Neighbours both hold the samples along their common side, or lie one spacing apart.
enum class TileEdges { shared, butted };

/// One of `count` even shares of the tiles, counted from 0.
struct Shard {
  int64_t index = 0;
  int64_t count = 1;
};

/// How large a job is, known before any of it is done.
struct TilesSize {
  int64_t tiles = 0;    ///< Of the whole folder.
  int64_t share = 0;    ///< The tiles that this run covers: all, or the shard's.
  int64_t missing = 0;  ///< Those of the share that are still to be made.
  int64_t width = 0;    ///< Of each tile, in samples.
  int64_t height = 0;
  std::array<double, 2> spacing{};  ///< As in ExportReport. Of a pyramid, at its deepest level.
  double bytes = 0;                 ///< What the missing tiles will take.
  bool is_exact = false;            ///< If not, `bytes` is a rough guess.
  double most_bytes = 0;  ///< About what they take if nothing can be compacted or compressed.
};

/// Sums over the tiles that a run made.
struct TileTotals {
  int64_t tiles = 0;
  uint64_t bytes = 0;
  int64_t triangles = 0;
  int64_t clipped_samples = 0;
  Range heights{HUGE_VAL, -HUGE_VAL};
  double measured_error = 0;  ///< The furthest that a sample lies from what its tile holds.

  void add(const TileTotals& other);
};

/// Gives the number of a tile to make, or nothing when none is left.
using NextTile = std::function<std::optional<int64_t>()>;

/// Hands out the work where several processes make one folder, each in a call of `make_tiles` with
/// the same terrain and options. Its functions are called on any thread, but never while another of
/// them or the progress callback runs. If `make_tiles` throws, `end` may not have been called: the
/// caller must then tell the other processes, which would otherwise wait for ever.
class TileTeam {
 public:
  virtual ~TileTeam() = default;

  /// True in just one process, which prepares the folder and writes the index.
  [[nodiscard]] virtual bool leads() const = 0;
  /// Called in the leader once the folder is ready, with the `count` tiles to hand out. `missing`
  /// may be called from the functions below and the progress callback, until `make_tiles` ends. A
  /// dry run does not call it.
  virtual void begin(int64_t count, NextTile missing) = 0;
  /// The next tile for this process. After it has given nothing, it is not called again.
  virtual std::optional<int64_t> next() = 0;
  /// Called when this process has made its tiles. In the leader it waits for all the others and
  /// adds their totals, or throws if one has failed.
  virtual void end(TileTotals& totals) = 0;
};

/// An option that does not apply to the terrain or the format is refused, not ignored.
struct TilesOptions {
  /// As for an export, but `output` is the folder and `resolution` is that of one tile. In a
  /// pyramid `detail` and `max_error` are those of the deepest level. `progress` has the stages
  /// "scan", over the tiles already there, "tiles" and "index".
  ExportOptions base;
  TileFormat format = TileFormat::png;  ///< `--format`

  // Grids only.
  std::optional<std::array<int64_t, 2>> grid;  ///< `--grid`: columns and rows. Unset: 4 by 4.
  std::optional<TileEdges> edges;              ///< `--edges`. Unset: the engine's, else shared.

  // Pyramids only, but for `area`.
  std::optional<int> depth;  ///< `--depth`: levels below the root.
  /// `--area`: only here is the pyramid that deep. A grid takes it too, and is then cut from
  /// `Terrain::flattened`.
  std::optional<Area> area;
  bool texel_error = false;  ///< `--texel-error`: no geometric error is less than a texel's width.

  std::optional<Shard> shard;  ///< `--shard`: make only these tiles, and no index.
  bool force = false;          ///< `--force`: remove another job's tiles from the folder.
  bool dry_run = false;        ///< `--dry-run`: find the job's size, and write nothing.

  /// Called once, before anything is written or removed.
  std::function<void(const TilesSize&)> announce;
  TileTeam* team = nullptr;
};

/// In a process that does not lead its team, only `made` and `backend` are set.
struct TilesReport {
  TilesSize size;
  TileTotals made;
  /// manifest.json or tileset.json. Empty after a shard or a dry run.
  std::filesystem::path index;

  // Rasters that store heights as integers.
  std::optional<Range> height_range;  ///< The metres at the lowest and highest code of every tile.
  std::optional<double> height_step;
  std::vector<ImportValue> import_values;  ///< Those that all tiles share.

  std::vector<std::string> warnings;
  std::string backend;
  std::vector<StageTime> stages;
  double seconds = 0;
  std::vector<std::string> marked_warnings;  ///< `warnings`, for `spell_options`.
};

/// Makes the folder if need be, and the tiles that it lacks. Throws Error. However it ends, a tile
/// that has its name is whole, and the next call with the same terrain and options carries on.
TilesReport make_tiles(const Terrain& terrain, const TilesOptions& options);

}  // namespace craton
