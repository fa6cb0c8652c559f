#include "host/lod/chunk_cache.h"

#include <cassert>

namespace craton::lod {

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
