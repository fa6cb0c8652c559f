// The first stages of a tile: they gather its parents, and update them from the recipe.
#pragma once

#include "cuda/drainage/tile.h"

namespace craton::drainage {

/// Where a river crosses one child cell on its way from a parent to that parent's receiver.
struct Stop {
  int32_t child;  ///< 0 to 3, row by row, within the parent that holds it.
  float height;
  float x;
  float y;
  float bank;
};

/// A river's way between two parents: a child of each and, going diagonally, perhaps one of a
/// riverless parent beside them.
struct Link {
  Stop exit;
  Stop via;
  Stop entry;
  int32_t side_x;  ///< From the first parent to the one that holds `via`. Both 0 for none.
  int32_t side_y;
};

/// A stage with an item for each parent of a work area. Those are a square of half its side.
struct ParentStage : TileStage {
  Node* gathered;
  Node* parents;  ///< The same, after `PrepareParents`.
  Link* links;
  Vec3<double>* points;
  const float* targets;   ///< The recipe at `points`. Null at levels too fine for it to matter.
  const float* hardness;  ///< Likewise, its binary logarithm. Null too if no layer sets it.

  [[nodiscard]] CRATON_FN int parent_side() const { return side() / 2; }
  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {count, {parent_side(), parent_side(), 1}};
  }

  /// The index of the parent (dx, dy) from the item's, or of the nearest within the square.
  [[nodiscard]] CRATON_FN size_t parent_index(const WorkItem& item, int dx = 0, int dy = 0) const {
    const int last = parent_side() - 1;
    return (static_cast<size_t>(item.box) * parent_side() + clamped(item.at[1] + dy, 0, last)) *
               parent_side() +
           clamped(item.at[0] + dx, 0, last);
  }
  [[nodiscard]] CRATON_FN size_t neighbour_index(const WorkItem& item, int direction) const {
    return parent_index(item, step_x(direction), step_y(direction));
  }

  [[nodiscard]] CRATON_FN UnfoldedCell parent_cell(const WorkItem& item) const {
    const LevelCell child = cell_at(item.box, 2 * item.at[0], 2 * item.at[1]);
    return lattice.unfold(level - 1, {child.face, child.x >> 1, child.y >> 1});
  }
};

/// 0 for a river far narrower than `cell`, which may wander; 1 for a wide one, which runs smooth.
CRATON_FN float calmness(const Law& law, float area, float cell) {
  const float width = 9 * law.half_width(area) / cell;
  return width * width / (1 + width * width);
}

/// 0 for a gully as steep as its hillside, which would be left perched if it wandered; 1 for a
/// gentle river.
CRATON_FN float freedom(const Law& law, const Node& node) {
  if (node.is_still()) return 1;
  return 1 - law.closing_rate(node.hardness, node.area) / law.closing_rate(node.hardness, 0.0f);
}

}  // namespace craton::drainage

namespace craton {

/// Finds the centre of each parent, where the recipe is then evaluated.
struct LocateParents : drainage::ParentStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    const LevelCell at = parent_cell(item).cell;
    points[parent_index(item)] = lattice.point(level - 1, at.face, at.x + 0.5, at.y + 0.5);
  }
};

/// Copies each parent from its tile, turned into the axes of the child's face.
struct GatherParents : drainage::ParentStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const UnfoldedCell where = parent_cell(item);
    const ParentTile* tile = jobs[item.box].parents;
    while (tile->key.face != where.cell.face) ++tile;
    const size_t offset = LevelTileLayout::of(false).node_offset(
        where.cell.x - tile->key.x * level_tile_side, where.cell.y - tile->key.y * level_tile_side);
    Node node = turned(*reinterpret_cast<const Node*>(tile->data + offset), where.turns);
    node.is_river = node.is_river && !where.is_missing;

    const size_t index = parent_index(item);
    if (targets != nullptr) node.target = targets[index];
    if (hardness != nullptr) node.hardness = hardness_from(hardness[index]);
    gathered[index] = node;
  }
};

/// Rounds the rivers' corners, as a step of B-spline subdivision does, and moves the coast toward
/// the recipe's.
struct PrepareParents : drainage::ParentStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    Node node = gathered[parent_index(item)];
    const float parent_size = 2 * cell;
    const auto neighbour = [&](int direction) CRATON_LAMBDA {
      return &gathered[neighbour_index(item, direction)];
    };
    const int from = node.is_river || node.is_wet() ? largest_donor(neighbour) : no_receiver;
    const Node* donor = from == no_receiver ? nullptr : neighbour(from);

    if (donor != nullptr && node.is_river) {
      const Node& next = *neighbour(node.receiver);
      const float bound = 1 - freedom(law, node);
      // The finest level's links are seen as they are, so there every river is rounded.
      const float least =
          level == law.finest_level && node.area > law.river_area ? 0.8f : 0.25f * bound * bound;
      const float share = greater(calmness(law, node.area, parent_size), least) / 4;
      const auto rounded_to = [&](float own, float before, float after) CRATON_LAMBDA {
        return clamped(own + ((before + after) - 2 * own) * share, cell_margin / 2,
                       1 - cell_margin / 2);
      };
      node.x = rounded_to(node.x, static_cast<float>(step_x(from)) + donor->x,
                          static_cast<float>(step_x(node.receiver)) + next.x);
      node.y = rounded_to(node.y, static_cast<float>(step_y(from)) + donor->y,
                          static_cast<float>(step_y(node.receiver)) + next.y);
    }

    if (node.is_river && !node.is_wet()) drown_mouth(item, node);

    // A river's mouth stays open, whatever the recipe's finer octaves do to the coast around it.
    if (node.is_still() && (donor != nullptr || node.is_river)) {
      node.shore = greater(node.shore, 0.45f * parent_size);
    } else if (node.water == WaterBody::sea && targets != nullptr) {
      node.shore = followed_coast(item, node);
    }
    parents[parent_index(item)] = node;
  }

 private:
  /// Lets a lake or the sea one node into a steep-sided valley, so that shores follow contours.
  CRATON_FN void drown_mouth(const WorkItem& item, drainage::Node& node) const {
    using namespace drainage;
    const Node& next = gathered[neighbour_index(item, node.receiver)];
    if (!next.is_wet() || next.water == WaterBody::river || level == law.finest_level) return;
    const float hillslope = law.slope(node, node.height, 0);
    if (hillslope < 0.06f || node.height - next.level > 0.8f * cell * hillslope) return;
    for (int direction = 0; direction < 8; ++direction) {
      const Node& other = gathered[neighbour_index(item, direction)];
      if (other.is_wet() && other.level != next.level) return;
    }
    node.height = node.level = next.level;
    node.water = next.water;
    node.shore = 0.5f * cell;
  }

  /// A coast moves less than half a cell, so no node changes sides. Far out, an island may rise.
  [[nodiscard]] CRATON_FN float followed_coast(const WorkItem& item,
                                               const drainage::Node& node) const {
    const float size = 2 * cell;
    const float across = targets[parent_index(item, 1, 0)] - targets[parent_index(item, -1, 0)];
    const float down = targets[parent_index(item, 0, 1)] - targets[parent_index(item, 0, -1)];
    const float rise = craton::sqrt(across * across + down * down) / 2 + 1e-6f;
    const float wanted = clamped((node.level - node.target) / rise, -0.6f, 1e4f) * size;
    if (node.shore > 2 * size) return wanted;
    const float moved = clamped(wanted, node.shore - 0.4f * size, node.shore + 0.4f * size);
    if (node.is_wet()) return greater(moved, 0.02f * size);
    return node.shore < -size ? node.shore : lesser(moved, -0.02f * size);
  }
};

}  // namespace craton
