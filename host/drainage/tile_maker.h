// Queues the stages that make tiles of the river network.
#pragma once

#include "cuda/drainage/tile.h"
#include "host/device/batch.h"
#include "host/drainage/network.h"
#include "host/levels/tile_cache.h"

namespace craton::drainage {

class TileMaker final : public TileRecipe {
 public:
  /// `terrain` is on the processor that makes the tiles. All three outlive the maker.
  TileMaker(const Network& network, const std::vector<Node>& base, const DeviceProgram& terrain)
      : network_(network), base_(base), terrain_(terrain) {}

  [[nodiscard]] size_t tile_bytes() const override;
  [[nodiscard]] std::vector<LevelTileKey> parents_of(const LevelTileKey& key) const override;
  void make(Device& device, std::span<const LevelTileOrder> orders) const override;

 private:
  [[nodiscard]] LevelTileLayout layout_of(int level) const;
  [[nodiscard]] std::vector<Node> base_nodes(const TileStage& stage,
                                             std::span<const TileJob> jobs) const;
  void hand_down(Device& device, const TileStage& stage) const;

  const Network& network_;
  const std::vector<Node>& base_;
  const DeviceProgram& terrain_;
};

}  // namespace craton::drainage
