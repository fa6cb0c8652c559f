// A river network on one processor: the cache of its tiles, and the stage that reads them.
#pragma once

#include "host/drainage/tile_maker.h"

namespace craton::drainage {

/// Thread-safe.
class DrainageField final : public GroundSource {
 public:
  DrainageField(std::shared_ptr<const Network> network, const BackendOptions& resolved);

  [[nodiscard]] const std::shared_ptr<const Network>& network() const { return network_; }
  [[nodiscard]] TileCache& cache() const { return cache_; }

  void enqueue(Device& device, const DeviceProgram& program, const Batch& batch,
               BatchView& view) const override;
  [[nodiscard]] int64_t widest_cached_band() const override;

  /// Whether the cache holds every tile of that level that the batch's first rect lies on.
  [[nodiscard]] bool holds(const DeviceProgram& program, const Batch& batch, int level) const;

  /// The tiles of those keys, which are all of one level, in this processor's memory.
  [[nodiscard]] std::vector<LevelTile> tiles(const DeviceProgram& program,
                                             std::span<const LevelTileKey> keys) const;

 private:
  std::shared_ptr<const Network> network_;
  int threads_;
  mutable TileCache cache_;
};

/// The level that samples with that footprint read: the coarsest whose cell is under 1.7
/// footprints.
int level_for(const Settings& settings, double footprint);

}  // namespace craton::drainage
