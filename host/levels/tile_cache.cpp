#include "host/levels/tile_cache.h"

#include <algorithm>

#include "cuda/runtime/buffer.h"

namespace craton {

TileCache::TileCache(const BackendOptions& resolved)
    : options_(resolved), batch_tiles_(resolved.kind == BackendKind::cuda ? 32 : 1) {}

void TileCache::set_budget(size_t bytes, size_t first_bytes) {
  const std::scoped_lock lock(mutex_);
  budget_ = bytes;
  capacity_ = first_bytes;
}

size_t TileCache::budget() const {
  const std::scoped_lock lock(mutex_);
  return budget_;
}

size_t TileCache::tiles_made() const {
  const std::scoped_lock lock(mutex_);
  return tiles_made_;
}

bool TileCache::holds(const LevelTileKey& key) {
  const std::scoped_lock lock(mutex_);
  return find(key) != nullptr;
}

LevelTile TileCache::find(const LevelTileKey& key) {
  const auto found = entries_.find(key.packed());
  if (found == entries_.end() || !found->second.is_ready) return nullptr;
  for (auto used = found; used != entries_.end(); used = entries_.find(used->second.parent))
    by_age_.splice(by_age_.end(), by_age_, used->second.age);
  return found->second.tile;
}

LevelTile TileCache::make_room(size_t bytes) {
  LevelTile spare;
  for (auto age = by_age_.begin(); age != by_age_.end() && bytes_ + bytes > capacity_;) {
    const auto entry = entries_.find(*age);
    if (!entry->second.is_ready || entry->second.tile.use_count() > 1) {
      ++age;
      continue;
    }
    spare = std::move(entry->second.tile);
    bytes_ -= entry->second.bytes;
    evicted_.push_back(*age);
    while (evicted_.size() > budget_ / entry->second.bytes) evicted_.pop_front();
    entries_.erase(entry);
    age = by_age_.erase(age);
  }
  return spare;
}

void TileCache::grow_if_evicted(uint64_t key) {
  if (std::erase(evicted_, key) > 0) capacity_ = std::min(capacity_ + capacity_ / 8, budget_);
}

std::vector<LevelTile> TileCache::acquire(const TileRecipe& recipe,
                                          std::span<const LevelTileKey> keys) {
  std::vector<LevelTile> tiles(keys.size());
  for (;;) {
    // A thread first makes the tiles that no other has started on, and only then waits.
    std::vector<size_t> unstarted;
    {
      std::unique_lock lock(mutex_);
      bool is_whole = true;
      for (size_t i = 0; i < keys.size(); ++i) {
        if (!tiles[i]) tiles[i] = find(keys[i]);
        if (tiles[i]) continue;
        is_whole = false;
        if (unstarted.size() < batch_tiles_ && !entries_.contains(keys[i].packed())) {
          unstarted.push_back(i);
        }
      }
      if (is_whole) return tiles;
      if (unstarted.empty()) {
        has_changed_.wait(lock);
        continue;
      }
    }
    make(recipe, keys, unstarted, tiles);
  }
}

void TileCache::make(const TileRecipe& recipe, std::span<const LevelTileKey> keys,
                     std::span<const size_t> indices, std::vector<LevelTile>& tiles) {
  // Claiming before the parents are made spares other threads from making them too. It cannot
  // deadlock, since a claim waits only for coarser tiles.
  const size_t bytes = recipe.tile_bytes();
  std::vector<LevelTileOrder> orders;
  std::vector<size_t> claimed;
  std::unique_ptr<Device> device;
  {
    const std::scoped_lock lock(mutex_);
    for (const size_t index : indices) {
      const uint64_t key = keys[index].packed();
      if (entries_.contains(key)) continue;
      grow_if_evicted(key);
      entries_[key].age = by_age_.insert(by_age_.end(), key);
      orders.push_back({keys[index]});
      claimed.push_back(index);
    }
  }
  if (orders.empty()) return;

  const auto settle_claims = [&](bool is_made) {
    const std::scoped_lock lock(mutex_);
    for (const LevelTileOrder& order : orders) {
      const auto entry = entries_.find(order.key.packed());
      if (is_made) {
        entry->second.tile = order.tile;
        entry->second.is_ready = true;
        if (!order.parent_keys.empty()) entry->second.parent = order.parent_keys.front().packed();
        ++tiles_made_;
        continue;
      }
      bytes_ -= entry->second.bytes;
      by_age_.erase(entry->second.age);
      entries_.erase(entry);
    }
    if (is_made) idle_devices_.push_back(std::move(device));
    has_changed_.notify_all();
  };

  try {
    std::vector<LevelTileKey> parent_keys;
    for (LevelTileOrder& order : orders) {
      order.parent_keys = recipe.parents_of(order.key);
      parent_keys.insert(parent_keys.end(), order.parent_keys.begin(), order.parent_keys.end());
    }
    const std::vector<LevelTile> parents = acquire(recipe, parent_keys);
    auto parent = parents.begin();
    {
      const std::scoped_lock lock(mutex_);
      for (LevelTileOrder& order : orders) {
        order.parents.assign(parent, parent + std::ssize(order.parent_keys));
        parent += std::ssize(order.parent_keys);
        order.tile = make_room(bytes);
        bytes_ += entries_.at(order.key.packed()).bytes = bytes;
      }
      if (!idle_devices_.empty()) {
        device = std::move(idle_devices_.back());
        idle_devices_.pop_back();
      }
    }

    if (!device) device = make_device(options_);
    for (LevelTileOrder& order : orders) {
      if (!order.tile) order.tile = device->allocate_lasting(bytes);
    }
    device->begin_batch();
    recipe.make(*device, orders);
    device->wait();
  } catch (const gpu::OutOfMemory&) {
    // The caller may try again, so leave it as much room as can be had.
    settle_claims(false);
    const std::scoped_lock lock(mutex_);
    batch_tiles_ = std::max<size_t>(batch_tiles_ / 2, 1);
    capacity_ = budget_ = std::min(budget_, bytes_) / 2;
    make_room(0);
    idle_devices_.clear();
    throw;
  } catch (...) {
    settle_claims(false);
    throw;
  }
  for (size_t i = 0; i < orders.size(); ++i) tiles[claimed[i]] = orders[i].tile;
  settle_claims(true);
}

}  // namespace craton
