// Keeps the tiles of one field's levels in a processor's memory, within a budget.
#pragma once

#include <condition_variable>
#include <deque>
#include <list>
#include <mutex>
#include <unordered_map>
#include <vector>

#include "cuda/levels/lattice.h"
#include "host/device/device.h"

namespace craton {

/// A tile's device memory. While a copy of it is held, the tile stays in the cache.
using LevelTile = std::shared_ptr<std::byte>;

struct LevelTileOrder {
  LevelTileKey key;
  LevelTile tile;
  std::vector<LevelTileKey> parent_keys;
  std::vector<LevelTile> parents;
};

/// How a field's tiles are made. A tile is a pure function of its key and its parents.
class TileRecipe {
 public:
  virtual ~TileRecipe() = default;

  [[nodiscard]] virtual size_t tile_bytes() const = 0;
  /// The tiles of the next coarser level that it is made from.
  [[nodiscard]] virtual std::vector<LevelTileKey> parents_of(const LevelTileKey& key) const = 0;
  /// Queues the work that fills the tiles, which are all of one level.
  virtual void make(Device& device, std::span<const LevelTileOrder> orders) const = 0;
};

/// Thread-safe. Each tile is made once, however many threads ask for it, and the least recently
/// used ones make room. Tiles that are held may take it past its budget.
class TileCache {
 public:
  explicit TileCache(const BackendOptions& resolved);

  void set_budget(size_t bytes) { set_budget(bytes, bytes); }
  /// Keeps only `first_bytes` of tiles at first, and more whenever it has to make one again. So a
  /// job that passes over its ground once stays small.
  void set_budget(size_t bytes, size_t first_bytes);
  [[nodiscard]] size_t budget() const;
  /// How many tiles it has made, counting each time that one was made again.
  [[nodiscard]] size_t tiles_made() const;

  /// Whether `acquire` would return that tile at once. It counts as a use of the tile.
  [[nodiscard]] bool holds(const LevelTileKey& key);
  /// The tiles of those keys, which are all of one level. Missing ones are made first, after their
  /// parents.
  std::vector<LevelTile> acquire(const TileRecipe& recipe, std::span<const LevelTileKey> keys);

 private:
  struct Entry {
    LevelTile tile;
    size_t bytes = 0;
    bool is_ready = false;
    uint64_t parent = 0;
    std::list<uint64_t>::iterator age;
  };

  // Call these three with the mutex locked.
  /// Null unless the tile is ready. It counts as a use of the tile, and then of its ancestors.
  LevelTile find(const LevelTileKey& key);
  /// Returns the memory of an evicted tile, if there is one.
  LevelTile make_room(size_t bytes);
  void grow_if_evicted(uint64_t key);

  /// Makes those of the keys that no other thread has started on, and puts them into `tiles`.
  void make(const TileRecipe& recipe, std::span<const LevelTileKey> keys,
            std::span<const size_t> indices, std::vector<LevelTile>& tiles);

  const BackendOptions options_;
  mutable std::mutex mutex_;
  std::condition_variable has_changed_;
  size_t budget_ = 0;
  size_t capacity_ = 0;  ///< It grows toward the budget.
  size_t bytes_ = 0;
  size_t tiles_made_ = 0;
  size_t batch_tiles_;  ///< The most that one launch makes.
  std::unordered_map<uint64_t, Entry> entries_;
  std::list<uint64_t> by_age_;    ///< The least recently used first.
  std::deque<uint64_t> evicted_;  ///< The latest, as many as the budget would have held.
  std::vector<std::unique_ptr<Device>> idle_devices_;
};

}  // namespace craton
