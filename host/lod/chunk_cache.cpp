#include "host/lod/chunk_cache.h"

#include <cassert>
#include <numeric>

namespace craton::lod {

FreeSlots::FreeSlots(size_t capacity) : slots_(capacity) {
  std::iota(slots_.rbegin(), slots_.rend(), 0U);
}

std::optional<uint32_t> FreeSlots::take() {
  if (slots_.empty()) return std::nullopt;
  const uint32_t slot = slots_.back();
  slots_.pop_back();
  return slot;
}

void ChunkCache::add(const Node& node) {
  assert(!places_.contains(node.key));
  const auto place = nodes_.insert(nodes_.end(), node);
  place->last_used = frame_;
  places_.emplace(node.key, place);
}

Node* ChunkCache::find(const NodeKey& key) const {
  const auto found = places_.find(key);
  return found == places_.end() ? nullptr : &*found->second;
}

Node* ChunkCache::use(const NodeKey& key) {
  const auto found = places_.find(key);
  if (found == places_.end()) return nullptr;
  nodes_.splice(nodes_.end(), nodes_, found->second);
  found->second->last_used = frame_;
  return &*found->second;
}

std::optional<uint32_t> ChunkCache::evict() {
  if (nodes_.empty() || nodes_.front().last_used == frame_) return std::nullopt;
  const uint32_t slot = nodes_.front().slot;
  places_.erase(nodes_.front().key);
  nodes_.pop_front();
  return slot;
}

}  // namespace craton::lod
