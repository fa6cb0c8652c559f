// An LRU cache of one terrain's chunks, in a fixed number of slots.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <unordered_map>
#include <vector>

#include "host/lod/tiling.h"

namespace craton::lod {

/// A resident chunk, and its links in the quadtree. Selection is memory-bound, so the members that
/// it reads for every node come first.
struct Node {
  NodeKey key;
  BoundingSphere bounds;
  glm::vec3 up{0, 1, 0};
  float highest = 0;    ///< Metres above the bare shape.
  float steepness = 0;  ///< Its range of heights over its width.
  /// A high estimate of its mesh's error from the terrain with every octave, in metres.
  float error = 0;

  /// How far its children have morphed from its shape (0) to their own (1).
  float blend = 0;
  /// Split priority: how many times too coarse it, or a node that depends on it, is. Over 1, split.
  float priority = 0;
  float distance = 0;    ///< Metres from the camera to its bounds, negative inside them.
  bool visible = false;  ///< Neither outside the frustum nor behind the horizon.
  bool pinned = false;   ///< May not merge: a finer split depends on its children.
  uint64_t last_used = 0;
  Node* parent = nullptr;           ///< Null for a root, and stale outside the trees.
  std::array<Node*, 4> children{};  ///< All null, unless it is split.
  /// Those that the cache holds, split or not. They save selection a lookup for each in every
  /// frame.
  std::array<Node*, 4> resident_children{};

  /// While it is split: itself and its neighbours, row by row. Null where a tiling has none.
  std::array<Node*, 9> around{};
  uint32_t slot = 0;
  int32_t triangles = 0;  ///< Without the skirt's.
  /// Held apart, as it is larger than all the rest and needed only to make the children.
  std::unique_ptr<const ChunkSummary> summary;

  [[nodiscard]] bool is_split() const { return children[0] != nullptr; }
};

/// An LRU cache. A node's address is stable until it is evicted. Every frame uses thousands of
/// nodes and evicts few, so a use only notes the frame, and eviction does the sorting.
class ChunkCache {
 public:
  /// Nodes that are used from now on cannot be evicted until the next call.
  void begin_frame() { ++frame_; }

  void add(Node node);
  [[nodiscard]] Node* find(const NodeKey& key) const;
  /// Like `find`, and counts as a use.
  Node* use(const NodeKey& key) const;
  void use(Node& node) const { node.last_used = frame_; }

  /// Evicts the least recently used node and returns its slot, unless this frame has used it.
  std::optional<uint32_t> evict();

  [[nodiscard]] size_t size() const { return by_key_.size(); }

 private:
  using NodeBlock = std::array<Node, 256>;
  struct UnusedNode {
    uint64_t last_used;  ///< When it was listed. If the node's is later, the entry is out of date.
    Node* node;
  };

  void list_unused();
  void tell_parent(const NodeKey& key, Node* child) const;

  /// Nodes lie side by side in large blocks, so that a walk over them touches few pages.
  std::vector<std::unique_ptr<NodeBlock>> blocks_;
  std::vector<Node*> vacant_;
  std::unordered_map<NodeKey, Node*, NodeKeyHash> by_key_;
  std::vector<UnusedNode> unused_;  ///< The least recently used comes last.
  uint64_t listed_frame_ = 0;       ///< When `unused_` was filled.
  uint64_t frame_ = 0;
};

}  // namespace craton::lod
