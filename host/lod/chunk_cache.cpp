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
  assert(!by_key_.contains(node.key));
  const auto place = nodes_.insert(nodes_.end(), node);
  place->place = place;
  place->last_used = frame_;
  by_key_.emplace(node.key, &*place);
}

Node* ChunkCache::find(const NodeKey& key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? nullptr : found->second;
}

Node* ChunkCache::use(const NodeKey& key) {
  Node* const node = find(key);
  if (node != nullptr) use(*node);
  return node;
}

std::optional<uint32_t> ChunkCache::evict() {
  if (nodes_.empty() || nodes_.front().last_used == frame_) return std::nullopt;
  const uint32_t slot = nodes_.front().slot;
  by_key_.erase(nodes_.front().key);
  nodes_.pop_front();
  return slot;
}

}  // namespace craton::lod
