// Lists the tiles that a batch of samples reads.
#pragma once

#include <unordered_set>
#include <vector>

#include "cuda/levels/tile_table.h"
#include "host/device/batch.h"

namespace craton {

/// A batch may need more tiles than memory holds, so they are listed in passes. Each sample finds
/// all of its own in at least one pass.
class TileList {
 public:
  using Pass = std::vector<LevelTileKey>;

  /// On a plane, no tile is listed outside `low` to `high`, which are in cells of level 0.
  /// If `area` applies, the batch's samples are flat, and it leads to their places on the planet.
  TileList(const Lattice& lattice, const AreaProjection& area, Vec<double, 2> low,
           Vec<double, 2> high, size_t pass_tiles);

  /// Adds the tiles that rect number `rect` of the batch reads at that level.
  void add(const Batch& batch, size_t rect, int level);

  /// There is at least one. Each is sorted by level, coarsest first.
  [[nodiscard]] std::vector<Pass> finish() &&;

 private:
  struct Samples {
    int column;
    int row;
    int width;
    int height;
  };

  void add_points(std::span<const Vec3<double>> points, int level);
  void add_plane_grid(const GridRect& rect, int width, int height, int level);
  void add_sphere_grid(const GridRect& rect, const Samples& samples, int level);
  /// The tiles of any point of the bare shape within `radius` metres of `centre`.
  void add_ball(Vec3<double> centre, double radius, int level);
  /// The tiles of cells from `low` to `high` of one face.
  void list_tiles(int level, int face, Vec<double, 2> low, Vec<double, 2> high);
  /// Puts the listed tiles into one pass.
  void commit();

  Lattice lattice_;
  AreaProjection area_;
  Vec<double, 2> low_;
  Vec<double, 2> high_;
  size_t pass_tiles_;
  std::vector<LevelTileKey> listed_;
  std::vector<Pass> passes_{1};
  std::unordered_set<uint64_t> in_last_pass_;
};

/// Uploads the table through which kernels find those tiles. `data` has an address for each key.
LevelTileTable upload_table(Device& device, std::span<const LevelTileKey> keys,
                            std::span<const std::shared_ptr<std::byte>> data);

/// Sorting points by this number keeps those of one tile together, at every level up to `finest`.
uint64_t tile_order(const Lattice& lattice, int finest, const Vec3<double>& point);

}  // namespace craton
