// Hands a level's rivers and shores down to the next. Each parent writes only its own four
// children.
#pragma once

#include "cuda/drainage/parents.h"

namespace craton::drainage {

/// The height of a node that no sweep has reached yet.
inline constexpr float unset_height = 1e9f;

CRATON_FN float inside_cell(float position) {
  return clamped(position, cell_margin, 1 - cell_margin);
}

/// The child that a parent's node lies in.
CRATON_FN int own_child(const Node& parent) {
  return (parent.x >= 0.5f ? 1 : 0) + (parent.y >= 0.5f ? 2 : 0);
}

/// The direction from one child to another, whose parent lies (dx, dy) from the first one's.
CRATON_FN int direction_between(int from, int to, int dx = 0, int dy = 0) {
  const int x = 2 * dx + to % 2 - from % 2;
  const int y = 2 * dy + to / 2 - from / 2;
  if (y == 0) return x > 0 ? 0 : 4;
  return y > 0 ? 2 - x : 6 + x;
}

/// The four children of one parent, while its rivers are laid through them.
class Children {
 public:
  CRATON_FN Children(const ParentStage& stage, const WorkItem& item, Node* first)
      : stage_(stage),
        item_(item),
        parent_(stage.parents[stage.parent_index(item)]),
        first_(first) {}

  CRATON_FN Node& operator[](int child) const {
    return first_[child / 2 * stage_.side() + child % 2];
  }

  /// A child is free, with its fields interpolated, unless it lies in open water.
  CRATON_FN void interpolate(int child, const UnfoldedCell& where) const {
    const int dx = child % 2 * 2 - 1;
    const int dy = child / 2 * 2 - 1;
    const Node* around[4]{&parent_, &at(dx, 0), &at(0, dy), &at(dx, dy)};
    const auto mixed = [&](float Node::* field) CRATON_LAMBDA {
      return craton::fma(
                 parent_.*field, 9.0f,
                 craton::fma(around[1]->*field + around[2]->*field, 3.0f, around[3]->*field)) /
             16;
    };
    const CellDice dice(stage_.law.seed, stage_.level, where);
    const Vec<float, 2> position = dice.position();
    const float cell = stage_.cell;
    Node node{.height = unset_height,
              .area = cell * cell,
              .x = position[0],
              .y = position[1],
              .fan = mixed(&Node::fan),
              .target = mixed(&Node::target),
              .gain = mixed(&Node::gain),
              .hardness = mixed(&Node::hardness) * (1 + 0.14f * dice.number(3)),
              .shore = mixed(&Node::shore),
              .receiver = no_receiver};
    node.runoff = node.catchment = ShortFloat::of(
        craton::fma(parent_.runoff.value(), 9.0f,
                    craton::fma(around[1]->runoff.value() + around[2]->runoff.value(), 3.0f,
                                around[3]->runoff.value())) /
        16);
    const auto has_water = [](const Node* parent)
                               CRATON_LAMBDA { return parent->water != WaterBody::none; };
    if (has_water(around[0]) || has_water(around[1]) || has_water(around[2]) ||
        has_water(around[3]))
      take_water(node, around);
    if (node.water != WaterBody::river) node.shore += 0.3f * cell * dice.number(4);
    const bool has_wet_parent = greater(greater(parent_.shore, around[1]->shore),
                                        greater(around[2]->shore, around[3]->shore)) > 0;
    if (!has_wet_parent) keep_dry(node);
    if (node.is_wet()) {
      node.height = node.level;
      node.area = greater(node.flow, node.area);
    }
    (*this)[child] = node;
  }

  CRATON_FN void lay_rivers() const {
    if (parent_.is_river) {
      lay_own_river();
    } else if (stage_.gathered[stage_.parent_index(item_)].is_wet()) {
      open_mouths();
    } else if (parent_.receiver == no_receiver) {
      place(own_stop(), no_receiver, parent_).is_river = false;
      join_tributaries(own_child(parent_), own_child(parent_));
    } else {
      lend_corners();
    }
  }

 private:
  [[nodiscard]] CRATON_FN const Node& at(int dx, int dy) const {
    return stage_.parents[stage_.parent_index(item_, dx, dy)];
  }

  /// From the parent that is furthest into its water. A river's level slopes, so it is
  /// interpolated.
  CRATON_FN void take_water(Node& node, const Node* const (&around)[4]) const {
    const auto weight = [](int i) CRATON_LAMBDA { return i == 0 ? 9.0f : i == 3 ? 1.0f : 3.0f; };
    const Node* nearest = around[0];
    float best = -1e30f;
    unrolled<4>([&](int i) CRATON_LAMBDA {
      const float score = around[i]->shore + weight(i) * 0.2f * stage_.cell;
      if (around[i]->water == WaterBody::none || score <= best) return;
      best = score;
      nearest = around[i];
    });
    node.water = nearest->water;
    node.level = nearest->level;
    node.flow = nearest->flow;
    if (node.water != WaterBody::river) return;

    const auto share = [&](int i) CRATON_LAMBDA {
      return around[i]->water == WaterBody::river ? weight(i) : 0.0f;
    };
    const auto rise = [&](int i)
                          CRATON_LAMBDA { return share(i) * (around[i]->level - node.level); };
    node.level +=
        (rise(0) + (rise(1) + rise(2)) + rise(3)) / (share(0) + (share(1) + share(2)) + share(3));
  }

  CRATON_FN void keep_dry(Node& node) const {
    node.shore = lesser(node.shore, -0.02f * stage_.cell);
  }

  /// Makes the child part of the still water of `body`.
  CRATON_FN void flood(Node& node, const Node& body) const {
    node.shore = greater(node.shore, 0.3f * stage_.cell);
    node.height = node.level = body.height;
    node.water = body.water;
    node.flow = body.flow;
  }

  [[nodiscard]] CRATON_FN Stop own_stop() const {
    const int child = own_child(parent_);
    const int row = child / 2;
    return {child, parent_.height, inside_cell(2 * parent_.x - static_cast<float>(child % 2)),
            inside_cell(2 * parent_.y - static_cast<float>(row)), parent_.bank};
  }

  CRATON_FN Node& place(const Stop& stop, int receiver, const Node& river) const {
    Node& node = (*this)[stop.child];
    node.height = stop.height;
    node.area = river.area;
    node.catchment = river.catchment;
    node.x = stop.x;
    node.y = stop.y;
    node.bank = stop.bank;
    node.receiver = static_cast<uint8_t>(receiver);
    node.is_river = true;
    return node;
  }

  /// A river's node is flooded where the shore has passed it, if its receiver is flooded too.
  CRATON_FN void meet_shore(Node& node, const Node& receiver) const {
    if (parent_.is_river && parent_.is_still()) {
      flood(node, parent_);
    } else if (node.is_wet() && node.water != WaterBody::river) {
      receiver.is_still() && receiver.water == node.water ? flood(node, receiver) : keep_dry(node);
    }
  }

  CRATON_FN void lay_own_river() const {
    const Link& link = stage_.links[stage_.parent_index(item_)];
    const int dx = step_x(parent_.receiver);
    const int dy = step_y(parent_.receiver);
    const int centre = own_child(parent_);
    const int exit = link.exit.child;
    const int out = link.side_x != 0 || link.side_y != 0
                        ? direction_between(exit, link.via.child, link.side_x, link.side_y)
                        : direction_between(exit, link.entry.child, dx, dy);
    place(own_stop(), exit == centre ? out : direction_between(centre, exit), parent_);
    if (exit != centre) place(link.exit, out, parent_);
    meet_shore((*this)[exit], at(dx, dy));
    if (exit != centre) meet_shore((*this)[centre], (*this)[exit]);
    join_tributaries(centre, exit);
  }

  CRATON_FN void join_tributaries(int centre, int exit) const {
    float inflow[4]{};
    float largest[4]{};
    for (int direction = 0; direction < 8; ++direction) {
      const size_t index = stage_.neighbour_index(item_, direction);
      const Node& donor = stage_.parents[index];
      if (!donor.drains_toward((direction + 4) % 8)) continue;
      const Stop& stop = stage_.links[index].entry;
      const int child = stop.child;
      inflow[child] += donor.area;
      if (child == centre || child == exit) continue;

      Node& node = (*this)[child];
      const float height = largest[child] > 0 ? lesser(stop.height, node.height) : stop.height;
      if (donor.area > largest[child]) place(stop, direction_between(child, centre), donor);
      largest[child] = greater(largest[child], donor.area);
      node.height = height;
    }

    // What joins at the exit does not pass the centre.
    float area = greater(parent_.area - inflow[exit],
                         lesser(parent_.area, 4.0f * river_cells * stage_.cell * stage_.cell));
    for (int child = 0; child < 4; ++child) {
      if (child != exit) area = greater(area, lesser(inflow[child], parent_.area));
      if (largest[child] == 0) continue;
      (*this)[child].area = lesser(inflow[child], parent_.area);
      meet_shore((*this)[child], (*this)[centre]);
    }
    if (exit == centre) return;
    Node& node = (*this)[centre];
    node.area = area;
    node.bank =
        lesser(node.bank, greater(stage_.law.plain(node, area), (*this)[exit].bank - stage_.cell));
  }

  /// In open water, the children at which rivers arrive stay wet.
  CRATON_FN void open_mouths() const {
    for (int direction = 0; direction < 8; ++direction) {
      const size_t index = stage_.neighbour_index(item_, direction);
      if (!stage_.parents[index].drains_toward((direction + 4) % 8)) continue;
      const Stop& stop = stage_.links[index].entry;
      Node& node = (*this)[stop.child];
      flood(node, parent_);
      node.bank = greater(node.bank, stop.bank);
    }
    if (!parent_.is_wet() || parent_.receiver != no_receiver) return;
    // The dry children then drain to this one at the latest.
    bool has_water = false;
    unrolled<4>([&](int child) CRATON_LAMBDA { has_water = has_water || (*this)[child].is_wet(); });
    if (!has_water) flood((*this)[own_child(parent_)], parent_);
  }

  /// Lets the diagonal links of the neighbouring rivers pass through this parent's children.
  CRATON_FN void lend_corners() const {
    for (int direction = 0; direction < 8; direction += 2) {
      const size_t index = stage_.neighbour_index(item_, direction);
      const Node& river = stage_.parents[index];
      if (!river.is_river) continue;
      const Link& link = stage_.links[index];
      if (link.side_x != -step_x(direction) || link.side_y != -step_y(direction)) continue;
      const int dx = step_x(direction) + step_x(river.receiver);
      const int dy = step_y(direction) + step_y(river.receiver);
      Node& node =
          place(link.via, direction_between(link.via.child, link.entry.child, dx, dy), river);
      river.is_still() && at(dx, dy).is_still() ? flood(node, at(dx, dy))
                                                : meet_shore(node, at(dx, dy));
    }
  }

  const ParentStage& stage_;
  WorkItem item_;
  const Node& parent_;
  Node* first_;
};

}  // namespace craton::drainage

namespace craton {

/// Bends each river's link to its receiver at random, and finds the children that it crosses.
struct RouteLinks : drainage::ParentStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const Node& from = parents[parent_index(item)];
    if (!from.is_river) return;
    const int dx = step_x(from.receiver);
    const int dy = step_y(from.receiver);
    const Node& to = parents[parent_index(item, dx, dy)];

    // In child cells, from the corner of this parent.
    const Vec<float, 2> chord{2 * (static_cast<float>(dx) + (to.x - from.x)),
                              2 * (static_cast<float>(dy) + (to.y - from.y))};
    const float length_squared = chord[0] * chord[0] + chord[1] * chord[1];
    const float metres = craton::sqrt(length_squared) * cell;
    const float bend = bend_of(item, from);
    const Vec<float, 2> start{2 * from.x - bend * chord[1], 2 * from.y + bend * chord[0]};

    const auto stop = [&](int column, int row, float least, float most) CRATON_LAMBDA {
      const Vec<float, 2> corner{static_cast<float>(column), static_cast<float>(row)};
      const float t = clamped(
          ((corner[0] + 0.5f - start[0]) * chord[0] + (corner[1] + 0.5f - start[1]) * chord[1]) /
              length_squared,
          least, most);
      const float rest = (1 - t) * metres;
      const float share = Law::effective_run(rest, to.bank) / Law::effective_run(metres, to.bank);
      return Stop{(column & 1) + 2 * (row & 1),
                  lesser(from.height, to.height + (from.height - to.height) * share),
                  inside_cell(start[0] + t * chord[0] - corner[0]),
                  inside_cell(start[1] + t * chord[1] - corner[1]),
                  greater(law.plain(from, from.area), to.bank - rest)};
    };
    // Whether the link is in the far half of `axis` when it passes `line` of the other axis.
    const auto half_at = [&](int axis, int line) CRATON_LAMBDA {
      const float t = (static_cast<float>(line) + 0.5f - start[1 - axis]) / chord[1 - axis];
      return start[axis] + chord[axis] * t >= 1 ? 1 : 0;
    };

    Vec<int, 2> exit{dx > 0 ? 1 : 0, dy > 0 ? 1 : 0};
    Vec<int, 2> entry{exit[0] + dx, exit[1] + dy};
    Link link{};
    if (dx == 0 || dy == 0) {
      const int axis = dx == 0 ? 0 : 1;
      exit[axis] = half_at(axis, exit[1 - axis]);
      entry[axis] = half_at(axis, entry[1 - axis]);
    } else {
      // How far the link's middle misses the corner that the two parents share.
      const auto past = [&](int axis, int step) CRATON_LAMBDA {
        return (start[axis] + chord[axis] / 2 - static_cast<float>(1 + step)) *
               static_cast<float>(step);
      };
      const float miss = past(0, dx) - past(1, dy);
      const int side_x = miss > 0 ? dx : 0;
      const int side_y = miss > 0 ? 0 : dy;
      const Node& side = gathered[parent_index(item, side_x, side_y)];
      if (magnitude(miss) > 0.5f && !side.is_river && !side.is_wet() &&
          side.receiver != no_receiver) {
        link = {{}, stop(exit[0] + side_x, exit[1] + side_y, 0.5f, 0.5f), {}, side_x, side_y};
        if (side_x != 0) {
          exit[1] = own_child(from) / 2;
          entry[0] = 2 * dx + own_child(to) % 2;
        } else {
          exit[0] = own_child(from) % 2;
          entry[1] = 2 * dy + own_child(to) / 2;
        }
      }
    }
    link.exit = stop(exit[0], exit[1], 0.1f, 0.49f);
    link.entry = stop(entry[0], entry[1], 0.51f, 0.9f);
    if (from.is_still()) link.exit.height = from.height;
    if (to.is_still()) link.entry.height = link.via.height = to.height;
    links[parent_index(item)] = link;
  }

 private:
  /// Sideways, as a share of the link's length. On a flood plain, a river whose width suits the
  /// cell swings much further: it meanders.
  [[nodiscard]] CRATON_FN float bend_of(const WorkItem& item, const drainage::Node& node) const {
    using namespace drainage;
    const float random = CellDice(law.seed, level - 1, parent_cell(item)).number(2);
    const bool is_seen = level == law.finest_level && node.area > law.river_area;
    const float wander =
        (is_seen ? 0.1f : 0.3f) * random * (1 - calmness(law, node.area, 2 * cell));
    // Even a brook's loops are no shorter than the level before the finest can hold.
    const float least = level + 1 == law.finest_level && node.area > law.river_area ? 0.1f : 0;
    const float widths = greater(law.half_width(node.area) / cell, least);
    const float suits =
        is_seen ? 0 : clamped(widths * 14 - 0.4f, 0.0f, 1.0f) * clamped(2 - 3 * widths, 0.0f, 1.0f);
    const float swing = (random > 0 ? 0.45f : -0.45f) + 0.1f * random;
    return mix(wander, swing, lesser(node.bank / cell, 1.0f) * suits) * freedom(law, node) *
           law.meander;
  }
};

/// Makes the four children of each parent, and copies what the sweeps need into the planes.
struct HandDown : drainage::ParentStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const int left = 2 * item.at[0];
    const int top = 2 * item.at[1];
    const Children children(*this, item, work_area(item.box) + top * side() + left);
    bool is_missing = false;
    unrolled<4>([&](int child) CRATON_LAMBDA {
      const UnfoldedCell where =
          lattice.unfold(level, cell_at(item.box, left + child % 2, top + child / 2));
      children.interpolate(child, where);
      is_missing = where.is_missing;
    });
    const bool is_border =
        lesser(item.at[0], item.at[1]) == 0 || greater(item.at[0], item.at[1]) == parent_side() - 1;
    if (!is_missing && !is_border) children.lay_rivers();

    for (int child = 0; child < 4; ++child) {
      const Node& node = children[child];
      const PlaneCursor plane(*this, item.box, (top + child / 2) * side() + left + child % 2);
      const bool is_fixed = node.height != unset_height || is_border;
      plane.set(Plane::x, node.x);
      plane.set(Plane::y, node.y);
      plane.set<int32_t>(Plane::route, is_missing ? missing_node
                                       : is_fixed ? node.receiver
                                                  : free_node);
      // A rim holds a lake in.
      const bool is_rim = node.water == WaterBody::lake && node.shore > -1.5f * cell;
      plane.set(Plane::floor, is_rim ? node.level : -unset_height);
      plane.set(Plane::ceiling, law.ceiling(node));
      plane.set(Plane::hardness, node.hardness);
      plane.set(Plane::height, node.height);
      plane.set(Plane::bank, node.bank);
    }
  }
};

}  // namespace craton
