#include "host/lod/chunk_cache.h"

#include <algorithm>
#include <cassert>
#include <functional>
#include <tuple>
#include <utility>

namespace craton::lod {

void ChunkCache::add(Node node) {
  assert(!by_key_.contains(node.key));
  if (vacant_.empty()) {
    auto& block = *blocks_.emplace_back(std::make_unique<NodeBlock>());
    for (size_t i = block.size(); i-- > 0;) vacant_.push_back(&block[i]);
  }
  Node& place = *vacant_.back();
  vacant_.pop_back();
  place = std::move(node);
  use(place);
  by_key_.emplace(place.key, &place);
  tell_parent(place.key, &place);
  for (int quarter = 0; quarter < 4; ++quarter) {
    place.resident_children[quarter] = find(place.key.child(quarter));
  }
}

void ChunkCache::tell_parent(const NodeKey& key, Node* child) const {
  if (Node* const parent = find(key.parent())) parent->resident_children[key.quarter()] = child;
}

Node* ChunkCache::find(const NodeKey& key) const {
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? nullptr : found->second;
}

Node* ChunkCache::use(const NodeKey& key) const {
  Node* const node = find(key);
  if (node != nullptr) use(*node);
  return node;
}

std::optional<uint32_t> ChunkCache::evict() {
  while (!unused_.empty() && unused_.back().node->last_used != unused_.back().last_used) {
    unused_.pop_back();
  }
  if (unused_.empty() && listed_frame_ != frame_) list_unused();
  if (unused_.empty()) return std::nullopt;
  Node* const node = unused_.back().node;
  unused_.pop_back();
  by_key_.erase(node->key);
  tell_parent(node->key, nullptr);
  vacant_.push_back(node);
  return node->slot;
}

// Whatever is used or added later is more recent than all of these, so the order stays right.
void ChunkCache::list_unused() {
  listed_frame_ = frame_;
  for (const auto& [key, node] : by_key_) {
    if (node->last_used != frame_) unused_.push_back({node->last_used, node});
  }
  // Of one frame's nodes the finest go first, as they are of no use without their parents.
  std::ranges::sort(unused_, std::greater{}, [](const UnusedNode& entry) {
    return std::tuple(entry.last_used, -entry.node->key.level, entry.node->slot);
  });
}

}  // namespace craton::lod
