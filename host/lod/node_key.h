// Identifies a node of a terrain's quadtrees.
#pragma once

#include <cstddef>
#include <cstdint>

namespace craton::lod {

/// Columns and rows count chunks of the node's level, across a cube face or the whole plane.
struct NodeKey {
  int32_t face = 0;
  int32_t level = 0;  ///< 0 is a root.
  int64_t column = 0;
  int64_t row = 0;

  [[nodiscard]] NodeKey parent() const { return {face, level - 1, column >> 1, row >> 1}; }
  /// Quarters 0 and 1 are the first row.
  [[nodiscard]] NodeKey child(int quarter) const {
    return {face, level + 1, 2 * column + quarter % 2, 2 * row + quarter / 2};
  }
  /// Which of its parent's quarters it is.
  [[nodiscard]] int quarter() const { return static_cast<int>((column & 1) + 2 * (row & 1)); }

  bool operator==(const NodeKey&) const = default;
};

struct NodeKeyHash {
  size_t operator()(const NodeKey& key) const noexcept {
    const uint64_t mixed = static_cast<uint64_t>(key.column) * 0x9e3779b97f4a7c15U +
                           static_cast<uint64_t>(key.row) * 0xc2b2ae3d27d4eb4fU +
                           static_cast<uint64_t>(key.level * 8 + key.face) * 0x165667b19e3779f9U;
    return mixed ^ mixed >> 32U;
  }
};

}  // namespace craton::lod
