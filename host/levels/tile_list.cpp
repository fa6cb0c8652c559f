#include "host/levels/tile_list.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace craton {

TileList::TileList(const Lattice& lattice, const AreaProjection& area, Vec<double, 2> low,
                   Vec<double, 2> high, size_t pass_tiles)
    : lattice_(lattice), area_(area), low_(low), high_(high), pass_tiles_(pass_tiles) {}

void TileList::add(const Batch& batch, size_t rect, int level) {
  const BatchShape shape = batch.shape();
  if (!batch.bounds.empty()) {
    for (size_t i = 0; rect == 0 && i < batch.bounds.size(); ++i)
      add_ball(batch.bounds[i].centre, batch.bounds[i].radius, level);
  } else if (!batch.points.empty()) {
    const size_t entries = shape.index(1, 0, 0);
    add_points(std::span(batch.points).subspan(rect * entries, entries), level);
  } else if (lattice_.is_sphere()) {
    add_sphere_grid(batch.rects[rect], {0, 0, batch.width, batch.height}, level);
  } else {
    add_plane_grid(batch.rects[rect], batch.width, batch.height, level);
  }
}

// A run of points that lie close together is listed as one ball.
void TileList::add_points(std::span<const Vec3<double>> points, int level) {
  constexpr size_t run_length = 32;
  for (size_t first = 0; first < points.size(); first += run_length) {
    const auto run = points.subspan(first, std::min(run_length, points.size() - first));
    const Vec3<double> centre = run[run.size() / 2];
    double squared = 0;
    for (const Vec3<double>& point : run)
      squared = std::max(squared, dot(point - centre, point - centre));
    if (const double radius = std::sqrt(squared); radius <= 48 * lattice_.cell_size(level)) {
      add_ball(centre, radius, level);
    } else {
      for (const Vec3<double>& point : run) add_ball(point, 0, level);
    }
  }
}

void TileList::add_plane_grid(const GridRect& rect, int width, int height, int level) {
  // One position for each column or row of tiles that holds a sample.
  const auto lines = [&](int axis, int count) {
    std::vector<double> positions;
    for (int i = 0; i < count; ++i) {
      const double along = rect_line(rect, axis == 1, i).along;
      const double position = position_on_plane(lattice_, level, {along, 0, along}).cells[axis];
      if (position < low_[axis] * (1 << level) || position > high_[axis] * (1 << level)) continue;
      const double middle = (lattice_.tile_line(level, position) + 0.5) * level_tile_side;
      if (positions.empty() || positions.back() != middle) positions.push_back(middle);
    }
    return positions;
  };
  const std::vector<double> columns = lines(0, width);
  for (const double y : lines(1, height)) {
    for (const double x : columns) {
      list_tiles(level, 0, {x, y}, {x, y});
      commit();
    }
  }
}

// Halves the samples until they fit in a ball that is small beside a tile.
void TileList::add_sphere_grid(const GridRect& rect, const Samples& samples, int level) {
  const auto at = [&](int column, int row) {
    return grid_point(rect.grid, lattice_.radius, rect.first_column + samples.column + column,
                      rect.first_row + samples.row + row);
  };
  const Vec3<double> centre = at(samples.width / 2, samples.height / 2);
  double radius = 0;
  for (int corner = 0; corner < 4 && samples.width * samples.height > 1; ++corner) {
    const Vec3<double> step =
        at(corner % 2 * (samples.width - 1), corner / 2 * (samples.height - 1)) - centre;
    radius = std::max(radius, std::sqrt(dot(step, step)));
  }
  if (radius <= 16 * lattice_.cell_size(level)) return add_ball(centre, radius, level);

  Samples first = samples;
  Samples second = samples;
  if (samples.width >= samples.height) {
    second.column += first.width /= 2;
    second.width -= first.width;
  } else {
    second.row += first.height /= 2;
    second.height -= first.height;
  }
  add_sphere_grid(rect, first, level);
  add_sphere_grid(rect, second, level);
}

void TileList::add_ball(Vec3<double> centre, double radius, int level) {
  // No two points are further apart on the planet than they are when flat.
  if (area_.applies()) centre = point_on_planet(area_, centre);
  const double cells = radius / lattice_.cell_size(level);
  const auto list_around = [&](const LevelPosition& position, double reach) {
    list_tiles(level, position.face, position.cells - Vec<double, 2>{reach, reach},
               position.cells + Vec<double, 2>{reach, reach});
  };
  if (!lattice_.is_sphere()) list_around(position_on_plane(lattice_, level, centre), cells);
  const bool is_large = lattice_.is_sphere() && radius > 0.2 * lattice_.radius;
  for (int face = 0; is_large && face < cube_face_count; ++face)
    list_around({face}, lattice_.cells(level));
  for (int axis = 0; axis < 3 && lattice_.is_sphere() && !is_large; ++axis) {
    // Near a corner, a metre crosses up to twice as many cells as at a face's centre.
    if (is_near_face(lattice_, level, axis, centre, 1.5 + 3 * cells)) {
      list_around(position_on_face(lattice_, level, axis, centre), 2 * cells);
    }
  }
  commit();
}

void TileList::list_tiles(int level, int face, Vec<double, 2> low, Vec<double, 2> high) {
  const auto tile_at = [&](int axis, double position) {
    const double last =
        lattice_.is_sphere() ? lattice_.cells(level) - 1 : high_[axis] * (1 << level);
    const double first = lattice_.is_sphere() ? 0 : low_[axis] * (1 << level);
    return lattice_.tile_line(level, std::clamp(position, first, last));
  };
  for (int axis = 0; axis < 2 && !lattice_.is_sphere(); ++axis) {
    const double slack = level_tile_side / 2.0;
    if (high[axis] + slack < low_[axis] * (1 << level) ||
        low[axis] - slack > high_[axis] * (1 << level))
      return;
  }
  for (int32_t y = tile_at(1, low[1]); y <= tile_at(1, high[1]); ++y) {
    for (int32_t x = tile_at(0, low[0]); x <= tile_at(0, high[0]); ++x) {
      listed_.push_back({level, face, x, y});
    }
  }
}

void TileList::commit() {
  const auto is_new = [&](const LevelTileKey& key) {
    return !in_last_pass_.contains(key.packed());
  };
  const auto added = static_cast<size_t>(std::ranges::count_if(listed_, is_new));
  if (added > 0 && !in_last_pass_.empty() && in_last_pass_.size() + added > pass_tiles_) {
    passes_.emplace_back();
    in_last_pass_.clear();
  }
  for (const LevelTileKey& key : listed_) {
    if (added > 0 && in_last_pass_.insert(key.packed()).second) passes_.back().push_back(key);
  }
  listed_.clear();
}

std::vector<TileList::Pass> TileList::finish() && {
  for (Pass& pass : passes_) std::ranges::sort(pass, {}, &LevelTileKey::packed);
  return std::move(passes_);
}

LevelTileTable upload_table(Device& device, std::span<const LevelTileKey> keys,
                            std::span<const std::shared_ptr<std::byte>> data) {
  std::vector<LevelTileEntry> entries(std::bit_ceil(std::max<size_t>(2 * keys.size(), 64)));
  LevelTileTable table{entries.data(), static_cast<uint32_t>(entries.size() - 1)};
  for (size_t i = 0; i < keys.size(); ++i) {
    entries[table.probe(keys[i].packed())] = {keys[i].packed(), data[i].get()};
  }
  table.entries = device.upload<LevelTileEntry>(entries);
  return table;
}

// The face, and then the Morton code of the finest tile.
uint64_t tile_order(const Lattice& lattice, int finest, const Vec3<double>& point) {
  const auto* largest =
      std::ranges::max_element(point.axis, {}, [](double x) { return std::abs(x); });
  const LevelPosition position =
      lattice.is_sphere()
          ? position_on_face(lattice, finest, static_cast<int>(largest - point.axis), point)
          : position_on_plane(lattice, finest, point);
  constexpr int bits = 28;
  uint64_t order = static_cast<uint64_t>(position.face) << (2U * bits);
  for (int axis = 0; axis < 2; ++axis) {
    const double half = 1 << (bits - 1);
    const auto tile = static_cast<uint64_t>(
        std::clamp(position.cells[axis] / level_tile_side + half, 0.0, 2 * half - 1));
    for (int bit = 0; bit < bits; ++bit) order |= (tile >> bit & 1U) << (2 * bit + axis);
  }
  return order;
}

}  // namespace craton
