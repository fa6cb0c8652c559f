// The last stages of a tile: from its settled nodes to the cells that samples read.
#pragma once

#include "cuda/drainage/relax.h"

namespace craton::drainage {

inline constexpr int most_creep_steps = 4;

/// From a node to its neighbour in that direction, in cells.
CRATON_FN Vec<float, 2> chord_between(const Node& from, const Node& to, int direction) {
  return {static_cast<float>(step_x(direction)) + (to.x - from.x),
          static_cast<float>(step_y(direction)) + (to.y - from.y)};
}

/// The link from a node to its receiver, as seen from a point. Lengths are in cells.
struct Segment {
  Vec<float, 2> offset;  ///< From the nearest point of the link to the point.
  float along;           ///< Of the point: 0 beside the link's start, and 1 beside its end.
  Vec<float, 2> rate;    ///< Of `along`, as the point moves.
  float start_height;
  float drop;

  /// The stream's height beside the point. The link's slope carries on for `along` from `first` to
  /// `last`, and then levels out.
  [[nodiscard]] CRATON_FN Dual<float, 2> surface(float first, float last) const {
    const float t = clamped(along, first, last);
    return {start_height + t * drop, rate * (t == along ? drop : 0)};
  }

  /// `point` is relative to the corner of the cell of `from`.
  CRATON_FN static Segment between(const Node& from, const Node& to, const Vec<float, 2>& point) {
    const Vec<float, 2> chord = chord_between(from, to, from.receiver);
    const Vec<float, 2> start{point[0] - from.x, point[1] - from.y};
    const float inverse = 1 / dot(chord, chord);
    const float along = dot(start, chord) * inverse;
    return {start - chord * clamped(along, 0.0f, 1.0f), along, chord * inverse, from.height,
            to.height - from.height};
  }
};

/// The receivers, one bit each, with which a stream (dx, dy) from a cell comes near that cell.
CRATON_FN constexpr uint32_t approaching_receivers(int dx, int dy) {
  const auto is_near = [](int x, int y) { return x >= -1 && x <= 1 && y >= -1 && y <= 1; };
  uint32_t receivers = 0;
  for (int direction = 0; direction < 8; ++direction) {
    if (is_near(dx, dy) || is_near(dx + step_x(direction), dy + step_y(direction))) {
      receivers |= 1U << static_cast<uint32_t>(direction);
    }
  }
  return receivers;
}

}  // namespace craton::drainage

namespace craton {

/// Puts into the planes where each node lies, and whether it is a stream or wet.
struct MarkStreams : drainage::TileStage {
  [[nodiscard]] CRATON_FN WorkSize size() const { return whole_area(); }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const int index = item.at[1] * side() + item.at[0];
    Node& node = work_area(item.box)[index];
    // No sweep reaches the border, nor the middle of a large new island.
    if (node.height >= unset_height) node.height = greater(node.target, node.level);

    uint32_t stream = node.is_wet() ? GroundCell::near_water : 0;
    if (is_stream(node, cell)) {
      stream |= 1U << node.receiver;
      const float width = law.half_width(node.discharge()) / cell;
      if (width >= wide_river && (width < 2 * wide_river || level == 0)) {
        stream |= GroundCell::near_wide_river | GroundCell::near_water;
      }
    }
    if (is_fan_apex(node, item)) stream |= GroundCell::near_fan;
    const PlaneCursor plane(*this, item.box, index);
    plane.set(Plane::x, node.x);
    plane.set(Plane::y, node.y);
    plane.set(Plane::stream, stream);
  }

 private:
  /// Whether a steep stream leaves its valley for a flood plain here. A fan is laid on the level
  /// whose cells are about as large as it is, and the finer levels inherit it.
  [[nodiscard]] CRATON_FN bool is_fan_apex(const drainage::Node& node, const WorkItem& item) const {
    const int inset =
        lesser(lesser(item.at[0], item.at[1]), side() - 1 - greater(item.at[0], item.at[1]));
    const float cells = node.area / (cell * cell);
    if (!node.is_river || cells < 12 || cells >= 48 || inset == 0 || cell > 4 * law.hillslope)
      return false;
    const float bank = (&node)[step(node.receiver)].bank;
    return node.bank < cell && bank >= cell && !node.is_wet();
  }
};

/// Finds the flags of each cell that depend on the 5 × 5 cells around it.
struct FindStreams : drainage::SweepStage {
  [[nodiscard]] CRATON_FN WorkSize size() const { return {count, {side(), side() - 6, 1}}; }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    using U = Bits<F>;
    const PlaneCursor plane(*this, item.box, index_of(item) + side());
    U flags{};
    unrolled<25>([&](int bit) CRATON_LAMBDA {
      const int dx = bit % 5 - 2;
      const int dy = bit / 5 - 2;
      const U stream = plane.get<U>(Plane::stream, 0, dy * side() + dx);
      flags |=
          select((stream & approaching_receivers(dx, dy)) != 0U, splat<U>(1U << bit), 0U) |
          (stream & (GroundCell::near_wide_river | GroundCell::near_water | GroundCell::near_fan));
    });
    plane.set(Plane::flags, flags);
  }
};

/// Turns each river that has just become wider than a cell into open water, and then finds the
/// height of the ground at each node.
struct FindGround : drainage::TileStage {
  float finer;  ///< `Law::finer_closing` of this level.

  [[nodiscard]] CRATON_FN WorkSize size() const { return whole_area(); }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const int index = item.at[1] * side() + item.at[0];
    const PlaneCursor plane(*this, item.box, index);
    Node& node = work_area(item.box)[index];
    const int inset =
        lesser(lesser(item.at[0], item.at[1]), side() - 1 - greater(item.at[0], item.at[1]));
    // The cells need the ground this far beyond their apron, for centring and creep.
    if (inset < layout.work_apron -
                    greater(layout.node_apron, LevelTileLayout::cell_apron + 2 + most_creep_steps))
      return;
    const bool is_lake_or_sea = node.is_wet() && node.water != WaterBody::river;
    if (!is_lake_or_sea && (plane.get<uint32_t>(Plane::flags) & GroundCell::near_wide_river) != 0) {
      widen_rivers(plane, &node);
    }

    if ((plane.get<uint32_t>(Plane::flags) & GroundCell::near_fan) != 0) lay_fans(plane, &node);

    float ground = node.height + node.fan;
    if (node.is_wet()) {
      ground = node.level - depth_at(node, law.slope(node, node.height, cell * cell));
    } else if (finer > 0) {
      ground += law.lift(node, finer, cell) * (node.bank > cell ? 0.2f : 1.0f);
    }
    unrolled<2>([&](int buffer) CRATON_LAMBDA { plane.set(Plane::ground, ground, buffer); });

    // Soil creeps over a hillslope's length or less, but not in a stream, and little on hard rock.
    const float spread = clamped(law.hillslope / (4 * cell) - 0.25f, 0.0f, 1.0f);
    const float held = lesser(node.area * (1 / (3 * stream_cells * cell * cell)), 1.0f);
    plane.set(
        Plane::creep,
        node.is_wet() ? 0 : law.soil * spread * (1 - held) / greater(0.25f * node.hardness, 1.0f));
  }

 private:
  /// Only the water of `node` changes, which no other item reads.
  CRATON_FN void widen_rivers(const drainage::PlaneCursor& plane, drainage::Node* node) const {
    using namespace drainage;
    for (int dy = -3; dy <= 3; ++dy) {
      for (int dx = -3; dx <= 3; ++dx) {
        const int offset = dy * side() + dx;
        if ((plane.get<uint32_t>(Plane::stream, 0, offset) & GroundCell::near_wide_river) == 0)
          continue;
        const Node& from = node[offset];
        const Segment segment =
            Segment::between(from, node[offset + step(from.receiver)],
                             {0.5f - static_cast<float>(dx), 0.5f - static_cast<float>(dy)});
        const float shore = lesser(law.half_width(from.discharge()), 2 * wide_river * cell) -
                            craton::sqrt(dot(segment.offset, segment.offset)) * cell;
        if (shore <= node->shore) continue;
        node->shore = shore;
        node->level = segment.surface(0, 1).value;
        node->flow = from.area;
        node->water = WaterBody::river;
      }
    }
  }

  /// A low cone of gravel around each apex nearby. Streams cut their channels through it.
  CRATON_FN void lay_fans(const drainage::PlaneCursor& plane, drainage::Node* node) const {
    using namespace drainage;
    if (node->area >= 48 * cell * cell || node->shore > -cell) return;
    for (int dy = -3; dy <= 3; ++dy) {
      for (int dx = -3; dx <= 3; ++dx) {
        const int offset = dy * side() + dx;
        if ((plane.get<uint32_t>(Plane::stream, 0, offset) & GroundCell::near_fan) == 0) continue;
        const Node& apex = node[offset];
        const Vec<float, 2> away{static_cast<float>(dx) + (apex.x - node->x),
                                 static_cast<float>(dy) + (apex.y - node->y)};
        const float slope = lesser(0.5f * law.slope(apex, apex.height, apex.area), 0.08f);
        const float depth = slope * cell * (2.5f - craton::sqrt(dot(away, away)));
        // The cone's surface is no higher than the stream where it leaves its valley.
        node->fan = greater(node->fan, lesser(depth, apex.height + slope * cell - node->height));
      }
    }
  }

  /// The bed falls away about as steeply as the land rises, so the shore lies where `shore` is 0.
  [[nodiscard]] CRATON_FN float depth_at(const drainage::Node& node, float hillslope) const {
    using namespace drainage;
    if (node.water == WaterBody::river) {
      const float half_width = law.half_width(node.flow);
      const float across = lesser(node.shore / half_width, 1.0f);
      return river_depth(half_width) * across * (2 - across);
    }
    const float shelf =
        node.shore * (hillslope + 0.01f + 0.06f * node.shore / static_cast<float>(lattice.cell));
    const float deepest = node.water == WaterBody::sea
                              ? greater(node.level - node.target, 0.004f * law.hillslope)
                              : 0.2f * law.hillslope;
    const float open_sea =
        node.water == WaterBody::sea ? node.shore * lesser(node.shore / (4 * cell), 2.0f) : 0;
    return lesser(greater(shelf, open_sea), deepest);
  }
};

/// Moves the ground's height from each node to its cell's centre, along a least-squares plane.
/// It reads buffer 0 and writes buffer 1.
struct CentreGround : drainage::SweepStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const PlaneCursor plane(*this, item.box, index_of(item));
    const F own_x = plane.get<F>(Plane::x);
    const F own_y = plane.get<F>(Plane::y);
    const F ground = plane.get<F>(Plane::ground);
    F xx{};
    F xy{};
    F yy{};
    F xz{};
    F yz{};
    unrolled<8>([&](int direction) CRATON_LAMBDA {
      const int to = step(direction);
      const F x = static_cast<float>(step_x(direction)) + (plane.get<F>(Plane::x, 0, to) - own_x);
      const F y = static_cast<float>(step_y(direction)) + (plane.get<F>(Plane::y, 0, to) - own_y);
      const F z = plane.get<F>(Plane::ground, 0, to) - ground;
      const F weight = 1.0f / (x * x + y * y);
      xx += weight * x * x;
      xy += weight * x * y;
      yy += weight * y * y;
      xz += weight * x * z;
      yz += weight * y * z;
    });
    const F shift = ((yy * xz - xy * yz) * (0.5f - own_x) + (xx * yz - xy * xz) * (0.5f - own_y)) /
                    (xx * yy - xy * xy);
    // Near water, a tilted plane would move the shore and the bed.
    const auto is_wet = (plane.get<Bits<F>>(Plane::stream) & GroundCell::near_water) != 0U;
    plane.set(Plane::ground, select(is_wet, ground, ground + shift), 1);
  }
};

/// One step of soil creep, as diffusion. Divides wear down freely, but hollows fill slowly.
struct CreepSoil : drainage::SweepStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const PlaneCursor plane(*this, item.box, index_of(item));
    const F ground = plane.get<F>(Plane::ground, from);
    const auto rise = [&](int direction) CRATON_LAMBDA {
      return plane.get<F>(Plane::ground, from, step(direction)) - ground;
    };
    const F hollow = (((rise(0) + rise(4)) + (rise(2) + rise(6))) * 4.0f +
                      ((rise(1) + rise(5)) + (rise(3) + rise(7)))) *
                     0.05f;
    // No soil stays on a steep face, so its crests are sharp.
    const F fall = -lesser(lesser(rise(0), rise(4)), lesser(rise(2), rise(6)));
    const F soil = clamped(2.0f - fall * (2.2f / cell), 0.0f, 1.0f);
    const F change = select(hollow < 0.0f, hollow * 0.8f, hollow * 0.45f) * soil;
    plane.set(Plane::ground, craton::fma(change, plane.get<F>(Plane::creep), ground), 1 - from);
  }
};

/// Writes the tile's nodes and cells. `from` is the buffer that holds the ground.
struct PackTile : drainage::TileStage {
  int32_t from;

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {count, {layout.node_side(), layout.node_side(), 1}};
  }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    using namespace drainage;
    const int x = item.at[0] - layout.node_apron;
    const int y = item.at[1] - layout.node_apron;
    const int index = (y + layout.work_apron) * side() + x + layout.work_apron;
    const Node& node = work_area(item.box)[index];
    std::byte* tile = jobs[item.box].data;
    Node& packed = *reinterpret_cast<Node*>(tile + layout.node_offset(x, y)) = node;
    if (level == law.finest_level && is_stream(node, cell)) {
      packed.donor = static_cast<uint8_t>(
          largest_donor([&](int direction) CRATON_LAMBDA { return &node + step(direction); }));
    }
    if (lesser(x, y) < -LevelTileLayout::cell_apron ||
        greater(x, y) >= level_tile_side + LevelTileLayout::cell_apron)
      return;

    const PlaneCursor plane(*this, item.box, index);
    const float ground = plane.get<float>(Plane::ground, from);
    const auto at = [&](int direction) CRATON_LAMBDA {
      return plane.get<float>(Plane::ground, from, step(direction));
    };
    const float per_cell = 1 / cell;
    const float across = (at(0) - at(4)) * (0.5f * per_cell);
    const float down = (at(2) - at(6)) * (0.5f * per_cell);
    const float slope = craton::sqrt(across * across + down * down);
    const float bulge = (4 * ground - ((at(0) + at(4)) + (at(2) + at(6)))) * per_cell;
    const float hillslope = law.slope(node, node.height, cell * cell);

    // Rivers lay sediment on their flood plains, and fill the hollows that they cross.
    const float filled =
        clamped((node.height - law.ceiling(node)) * (50 / law.hillslope), 0.0f, 1.0f);
    const float sediment =
        greater(
            clamped(greater(node.bank * per_cell, node.fan * (250 / law.hillslope)), 0.0f, 1.0f),
            filled) *
        clamped(1.4f - 6 * slope, 0.0f, 1.0f);
    const float inland = clamped(-node.shore * per_cell - 0.5f, 0.0f, 1.0f);
    const uint32_t water = !node.is_wet()                   ? 0
                           : node.water == WaterBody::river ? GroundCell::wet
                                                            : GroundCell::wet | GroundCell::still;
    *reinterpret_cast<GroundCell*>(tile + LevelTileLayout::cell_offset(x, y)) = {
        .ground = ground,
        .exposure = lesser(slope * (0.8f + 0.2f * lesser(node.hardness, 4.0f)), 1.5f) * inland,
        .sediment = sediment,
        // From afar it fades, as a cell holds as many gullies as divides.
        .ridge =
            clamped(bulge / (hillslope + 0.05f), -1.0f, 1.0f) / (1 + cell / (24 * law.hillslope)),
        .runoff = lesser(node.area, stream_cells * cell * cell),
        .level = node.level,
        .flow = node.flow,
        .flags = plane.get<uint32_t>(Plane::flags) | water};
  }
};

}  // namespace craton
