#include "host/drainage/drainage_field.h"

#include <algorithm>

#include "cuda/drainage/query.h"
#include "host/levels/tile_list.h"

namespace craton::drainage {
namespace {

constexpr size_t default_cache_bytes = size_t{512} << 20;
constexpr size_t first_cache_bytes = size_t{96} << 20;

/// The outermost cells are outlets, so the ground has faded to the recipe's before them.
float fade_of(const BaseGrid& grid) {
  return static_cast<float>(grid.margin - 4);
}

TileList make_tile_list(const BaseGrid& grid, const DeviceProgram& program, size_t pass_tiles) {
  const double rim = fade_of(grid) + 1;
  return {grid.lattice,
          program.area,
          {-rim, -rim},
          {grid.extent[0] + rim, grid.extent[1] + rim},
          pass_tiles};
}

}  // namespace

int level_for(const Settings& settings, double footprint) {
  int level = 0;
  while (level < settings.law.finest_level &&
         settings.grid.lattice.cell_size(level) > 1.7 * footprint)
    ++level;
  return level;
}

DrainageField::DrainageField(std::shared_ptr<const Network> network, const BackendOptions& resolved)
    : network_(std::move(network)), threads_(resolved.threads), cache_(resolved) {
  cache_.set_budget(default_cache_bytes, first_cache_bytes);
}

std::vector<LevelTile> DrainageField::tiles(const DeviceProgram& program,
                                            std::span<const LevelTileKey> keys) const {
  return cache_.acquire(TileMaker(*network_, network_->base(program.on_host, threads_), program),
                        keys);
}

// A row of tiles needs as many again for its ancestors. A sample spans up to 1.2 cells.
int64_t DrainageField::widest_cached_band() const {
  const auto tiles = static_cast<int64_t>(cache_.budget() / LevelTileLayout::of(false).bytes());
  return (tiles - network_->settings().law.finest_level - 2) * level_tile_side * 3 / 8;
}

bool DrainageField::holds(const DeviceProgram& program, const Batch& batch, int level) const {
  TileList list = make_tile_list(network_->settings().grid, program, SIZE_MAX);
  list.add(batch, 0, level);
  const std::vector<TileList::Pass> passes = std::move(list).finish();
  return std::ranges::all_of(passes.front(),
                             [&](const LevelTileKey& key) { return cache_.holds(key); });
}

void DrainageField::enqueue(Device& device, const DeviceProgram& program, const Batch& batch,
                            BatchView& view) const {
  const Settings& settings = network_->settings();
  const BaseGrid& grid = settings.grid;
  const float fade = fade_of(grid);
  const auto extent = per_axis<2>([&](int i) { return static_cast<float>(grid.extent[i]); });
  const size_t pass_tiles = cache_.budget() / LevelTileLayout::of(false).bytes() / 4;
  TileList list = make_tile_list(grid, program, pass_tiles);

  std::vector<RectLevel> levels;
  for (size_t rect = 0; rect < batch.rects.size(); ++rect) {
    // From far away, level 0 would alias, and the recipe's own ground is nearly the same.
    const float footprint = batch.rects[rect].footprint;
    const float cells = footprint / static_cast<float>(grid.lattice.cell);
    levels.push_back({level_for(settings, footprint), 1 - smooth_step((cells - 2) / 6)});
    if (levels.back().share > 0) list.add(batch, rect, levels.back().level);
  }

  view.drained = device.allocate<float>(drained_floats * view.shape.entries());
  view.has_drained_water = with_inputs(batch.channels) != ChannelSet{Channel::height};
  ReadDrainage stage{grid.lattice, settings.law, extent,
                     fade,         view,         device.upload<RectLevel>(levels)};
  const std::vector<TileList::Pass> passes = std::move(list).finish();
  for (const TileList::Pass& pass : passes) {
    auto held = std::make_shared<std::vector<LevelTile>>();
    for (auto first = pass.begin(); first != pass.end();) {
      const auto last = std::find_if(
          first, pass.end(), [&](const LevelTileKey& key) { return key.level != first->level; });
      std::ranges::move(tiles(program, {first, last}), std::back_inserter(*held));
      first = last;
    }
    stage.tiles = upload_table(device, pass, *held);
    if (!view.has_drained_water) {
      device.run(ReadDrainedHeights{stage});
    } else {
      device.run(stage);
    }
    if (&pass == &passes.back()) {
      device.keep_alive(std::move(held));
    } else {
      device.wait();
    }
  }
}

}  // namespace craton::drainage
