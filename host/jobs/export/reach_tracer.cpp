// Whether a reach starts at a node depends only on the node and its neighbours, and its id only on
// the node's cell. So tiles are traced apart, and nothing is kept to join them.
#include "host/jobs/export/reach_tracer.h"

#include <algorithm>
#include <cmath>

#include "cuda/drainage/tile.h"
#include "cuda/terrain/area_projection.h"
#include "host/device/batch.h"
#include "host/drainage/drainage_field.h"

namespace craton {
namespace {

using drainage::Node;

/// Reads each node from the tile that owns it, never from an apron: near the cube's corners, faces
/// see each other's nodes differently.
class NodeReader {
 public:
  NodeReader(const CompiledTerrain& terrain, int level, drainage::LevelTileLayout layout)
      : field_(*terrain.drainage), program_(terrain.on_cpu()), level_(level), layout_(layout) {}

  Node at(const LevelCell& cell) {
    const LevelTileKey key = tile_of(level_, cell);
    if (held_.empty() || held_.back().first != key.packed()) hold(key);
    return *reinterpret_cast<const Node*>(
        held_.back().second.get() +
        layout_.node_offset(cell.x - key.x * level_tile_side, cell.y - key.y * level_tile_side));
  }

 private:
  void hold(const LevelTileKey& key) {
    const auto found = std::ranges::find(held_, key.packed(), &HeldTile::first);
    if (found != held_.end()) {
      std::rotate(found, found + 1, held_.end());
      return;
    }
    constexpr size_t tile_and_neighbours = 9;
    if (held_.size() == tile_and_neighbours) held_.erase(held_.begin());
    held_.emplace_back(key.packed(), field_.tiles(program_, {&key, 1}).front());
  }

  using HeldTile = std::pair<uint64_t, LevelTile>;

  const drainage::DrainageField& field_;
  DeviceProgram program_;
  int level_;
  drainage::LevelTileLayout layout_;
  std::vector<HeldTile> held_;  ///< The most recently read last.
};

/// The inverse of `point_on_planet`.
Vec3<double> laid_flat(const AreaProjection& area, const Vec3<double>& point) {
  const double east = dot(point, area.east);
  const double south = dot(point, area.south);
  const double aside = std::sqrt(east * east + south * south);
  const double arc = angle_degrees(aside, dot(point, area.up)) * radians_per_degree * area.radius;
  if (aside == 0) return {arc, 0, 0};
  return {east * (arc / aside), 0, south * (arc / aside)};
}

bool lies_inside(const Extent& bounds, const Point& point) {
  return point[0] > bounds.west && point[0] < bounds.west + bounds.width &&
         point[2] > bounds.north && point[2] < bounds.north + bounds.depth;
}

/// The part of a link that lies within the bounds, as shares of its length. There is none unless
/// `min` is below `max`.
Range share_inside(const Extent& bounds, const Point& from, const Point& to) {
  Range shares{0, 1};
  const auto limit = [&](size_t axis, double low, double high) {
    const double step = to[axis] - from[axis];
    if (step == 0) {
      if (from[axis] <= low || from[axis] >= high) shares.max = 0;
      return;
    }
    shares.min = std::max(shares.min, ((step > 0 ? low : high) - from[axis]) / step);
    shares.max = std::min(shares.max, ((step > 0 ? high : low) - from[axis]) / step);
  };
  limit(0, bounds.west, bounds.west + bounds.width);
  limit(2, bounds.north, bounds.north + bounds.depth);
  return shares;
}

/// The point that far along a link, which rounding does not take out of the bounds.
RiverPoint cut_link(const Extent& bounds, RiverPoint from, const RiverPoint& to, double share) {
  const auto along = [&](size_t axis, double low, double size) {
    return std::clamp(std::lerp(from.position[axis], to.position[axis], share), low, low + size);
  };
  from.position = {along(0, bounds.west, bounds.width), 0, along(2, bounds.north, bounds.depth)};
  from.height = std::lerp(from.height, to.height, static_cast<float>(share));
  return from;
}

double length_along(const std::vector<RiverPoint>& points) {
  double length = 0;
  for (size_t i = 1; i < points.size(); ++i) {
    const Vec3<double> link = per_axis<3>(
        [&](int axis) { return points[i].position.at(axis) - points[i - 1].position.at(axis); });
    length += std::sqrt(dot(link, link));
  }
  return length;
}

ReachEnd mouth_at(const Node& node) {
  if (!node.is_wet()) return ReachEnd::sink;
  if (node.water == drainage::WaterBody::sea) return ReachEnd::sea;
  return node.water == drainage::WaterBody::lake ? ReachEnd::lake : ReachEnd::river;
}

class ReachTracer {
 public:
  ReachTracer(const CompiledTerrain& terrain, const RiverWindow& window)
      : settings_(terrain.drainage->network()->settings()),
        lattice_(settings_.grid.lattice),
        area_(terrain.program.area),
        window_(window),
        nodes_(terrain, window.level,
               drainage::LevelTileLayout::of(window.level == settings_.law.finest_level)) {}

  /// The reach whose first link leaves that cell, if there is one.
  std::optional<Reach> reach_from(const LevelCell& cell) {
    const Node node = nodes_.at(cell);
    if (!is_stream(node)) return std::nullopt;
    RiverPoint first = point_of(cell, node);
    if (is_inside(first)) {
      if (count_donors(cell) == 1) return std::nullopt;
    } else {
      const LevelCell below = receiver_of(cell, node);
      const RiverPoint second = point_of(below, nodes_.at(below));
      // Laid flat, a link that passes the antipode would span the whole map.
      if (area_.applies() && !is_inside(second) && length_along({first, second}) > area_.radius) {
        return std::nullopt;
      }
      const Range shares = share_inside(*window_.bounds, first.position, second.position);
      if (shares.min >= shares.max && !is_inside(second)) return std::nullopt;
      first = cut_link(*window_.bounds, first, second, shares.min);
    }
    Reach reach{.id = id_of(cell), .points = {first}};
    follow(cell, node, reach);
    reach.length = length_along(reach.points);
    return reach;
  }

 private:
  [[nodiscard]] float width_of(const Node& node) const {
    return 2 * settings_.law.wetted_half_width(node.discharge());
  }

  [[nodiscard]] bool is_stream(const Node& node) const {
    return node.is_river && node.area >= window_.least_flow && width_of(node) > window_.least_width;
  }

  [[nodiscard]] bool is_inside(const RiverPoint& point) const {
    return !window_.bounds || lies_inside(*window_.bounds, point.position);
  }

  [[nodiscard]] UnfoldedCell neighbour_of(const LevelCell& cell, int direction) const {
    return lattice_.unfold(window_.level,
                           {cell.face, cell.x + step_x(direction), cell.y + step_y(direction)});
  }

  [[nodiscard]] LevelCell receiver_of(const LevelCell& cell, const Node& node) const {
    return neighbour_of(cell, node.receiver).cell;
  }

  /// Numbers the solved cells from 1, row by row.
  [[nodiscard]] int64_t id_of(const LevelCell& cell) const {
    const drainage::BaseGrid& base = settings_.grid;
    const int64_t scale = int64_t{1} << window_.level;
    const int64_t row = (cell.face * int64_t{base.height()} + base.margin) * scale + cell.y;
    return (row * base.width() + base.margin) * scale + cell.x + 1;
  }

  [[nodiscard]] RiverPoint point_of(const LevelCell& cell, const Node& node) const {
    Vec3<double> place =
        lattice_.point(window_.level, cell.face, cell.x + double{node.x}, cell.y + double{node.y});
    if (area_.applies()) place = laid_flat(area_, place);
    return {{place[0], place[1], place[2]}, node.height, width_of(node), node.area};
  }

  int count_donors(const LevelCell& cell) {
    int count = 0;
    for (int direction = 0; direction < 8; ++direction) {
      const UnfoldedCell other = neighbour_of(cell, direction);
      if (other.is_missing) continue;
      const Node node = nodes_.at(other.cell);
      count += is_stream(node) && id_of(receiver_of(other.cell, node)) == id_of(cell) ? 1 : 0;
    }
    return count;
  }

  /// It always ends, since a line can enter a loop only at a confluence.
  void follow(LevelCell cell, Node node, Reach& reach) {
    RiverPoint from = point_of(cell, node);
    for (;;) {
      cell = receiver_of(cell, node);
      node = nodes_.at(cell);
      RiverPoint to = point_of(cell, node);
      if (!is_inside(to)) {
        const Range shares = share_inside(*window_.bounds, from.position, to.position);
        reach.points.push_back(cut_link(*window_.bounds, from, to, shares.max));
        reach.end = ReachEnd::edge;
        return;
      }
      if (!is_stream(node)) {
        reach.points.push_back({to.position, to.height, from.width, from.flow});
        reach.end = mouth_at(node);
        return;
      }
      if (count_donors(cell) > 1) {
        reach.points.push_back({to.position, to.height, from.width, from.flow});
        reach.downstream = id_of(cell);
        return;
      }
      reach.points.push_back(to);
      from = to;
    }
  }

  const drainage::Settings& settings_;
  const Lattice& lattice_;
  const AreaProjection& area_;
  const RiverWindow& window_;
  NodeReader nodes_;
};

}  // namespace

std::vector<Reach> trace_reaches(const CompiledTerrain& terrain, const RiverWindow& window,
                                 const LevelTileKey& tile) {
  ReachTracer tracer(terrain, window);
  std::vector<Reach> reaches;
  for (int32_t y = tile.y * level_tile_side; y < (tile.y + 1) * level_tile_side; ++y) {
    for (int32_t x = tile.x * level_tile_side; x < (tile.x + 1) * level_tile_side; ++x) {
      if (auto reach = tracer.reach_from({tile.face, x, y})) reaches.push_back(std::move(*reach));
    }
  }
  return reaches;
}

}  // namespace craton
