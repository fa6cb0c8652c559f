// Finds a box of voxels that lies across the ground.
#include <algorithm>
#include <cmath>

#include "craton/voxels.h"
#include "host/base/error.h"
#include "host/jobs/voxels/lattice.h"

namespace craton {
namespace {

constexpr double tallest_default_voxels = 512;

double length_of(const Point& point) {
  return std::sqrt(point[0] * point[0] + point[1] * point[1] + point[2] * point[2]);
}

/// `start` if the ground there is out of the water, or else roughly the nearest dry place. On a
/// planet `start` is the north pole, and the search covers the tangent plane there.
Point nearest_land(const Terrain& terrain, const CompiledVolume& volume, const Point& start,
                   double side) {
  const auto is_dry = [&](const Sample& sample) {
    return sample.height > volume.program.sea_level && sample.water < volume.program.voxel_size;
  };
  if (is_dry(terrain.sample({&start, 1}, volume.footprint).front())) return start;

  const double farthest = std::max(8 * volume.program.radius, volume.terrain->extent.width);
  constexpr int steps = 8;
  for (double step = side / steps; step * steps < farthest; step *= 1.1) {
    std::vector<Point> ring;
    for (int i = -steps; i < steps; ++i) {
      for (const auto& [east, south] :
           {std::pair{i, -steps}, {steps, i}, {-i, steps}, {-steps, -i}}) {
        ring.push_back({start[0] + east * step, start[1], start[2] + south * step});
      }
    }
    const std::vector<Sample> samples = terrain.sample(ring, volume.footprint);
    const auto highest = std::ranges::max_element(samples, {}, &Sample::height);
    if (is_dry(*highest)) return ring[highest - samples.begin()];
  }
  return start;
}

struct SurfaceLevels {
  Range ground{HUGE_VAL, -HUGE_VAL};  ///< The lowest and highest, ignoring overhangs.
  double water = 0;                   ///< The highest of the sea, lakes and rivers.
};

/// An unbounded square column of voxels around a place, along the lattice axis nearest to vertical.
/// A *level* is a position along that axis, in metres, growing upward.
class VoxelColumn {
 public:
  VoxelColumn(const Terrain& terrain, const CompiledVolume& volume, const Point& place, double side)
      : terrain_(terrain), volume_(volume), centre_(place), side_(side) {
    if (const double radius = volume.program.radius; radius != 0) {
      const double height = terrain.sample({&place, 1}, volume.footprint).front().height;
      for (double& metres : centre_) metres *= (radius + height) / length_of(place);
      const auto size = [](double metres) { return std::abs(metres); };
      axis_ = std::ranges::max_element(centre_, {}, size) - centre_.begin();
      sign_ = centre_[axis_] < 0 ? -1 : 1;
      slant_ = length_of(centre_) / std::abs(centre_[axis_]);
    }
    const double voxel = volume.program.voxel_size;
    for (double& metres : centre_) metres = std::round(metres / voxel) * voxel;
  }

  /// Metres along the column for each metre of height.
  [[nodiscard]] double slant() const { return slant_; }

  /// The level of a point, if it moved along the column to that height above the bare shape.
  [[nodiscard]] double level_at(const Point& point, double height) const {
    const double radius = volume_.program.radius;
    if (radius == 0) return height;
    return sign_ * point[axis_] + (radius + height - length_of(point)) * slant_;
  }

  [[nodiscard]] SurfaceLevels surface_levels() const {
    constexpr int steps = 32;
    std::vector<Point> points;
    for (int row = -steps; row <= steps; ++row) {
      for (int column = -steps; column <= steps; ++column) {
        Point& point = points.emplace_back(centre_);
        point[(axis_ + 1) % 3] += side_ * column / (2 * steps);
        point[(axis_ + 2) % 3] += side_ * row / (2 * steps);
      }
    }
    const std::vector<Sample> samples = terrain_.sample(points, volume_.footprint);
    SurfaceLevels levels{.water = level_at(centre_, volume_.program.sea_level)};
    for (size_t i = 0; i < points.size(); ++i) {
      const double level = level_at(points[i], samples[i].height);
      levels.ground = {std::min(levels.ground.min, level), std::max(levels.ground.max, level)};
      if (volume_.terrain->drainage && samples[i].water > 0) {
        levels.water = std::max(levels.water, level + samples[i].water * slant_);
      }
    }
    return levels;
  }

  /// The ground's levels with overhangs, estimated from coarser voxels. `bounds` is known to hold
  /// the surface.
  [[nodiscard]] Range ground_levels(const Range& bounds) const {
    const double coarse = std::max(bounds.max - bounds.min, side_) / 64;
    const VoxelWorld world(terrain_, coarse, volume_.footprint);
    const VoxelRange range = world.range_of(box(bounds));
    std::vector<uint8_t> voxels(range.count());
    world.fill(range, voxels, {BackendKind::cpu});

    // From the lowest voxel that is not solid up to the highest that is.
    const std::array<int64_t, 3> strides{1, range.size[0], range.size[0] * range.size[1]};
    Range mixed{bounds.max, bounds.min};
    for (int64_t index = 0; index < range.count(); ++index) {
      const int64_t line = range.first[axis_] + index / strides[axis_] % range.size[axis_];
      const double level = sign_ * (static_cast<double>(line) + 0.5) * coarse;
      if (voxels[index] >= first_solid_material) {
        mixed.max = std::max(mixed.max, level + coarse);
      } else {
        mixed.min = std::min(mixed.min, level - coarse);
      }
    }
    return mixed;
  }

  [[nodiscard]] Box box(const Range& levels) const {
    Box box{.size = {side_, side_, side_}};
    for (size_t axis = 0; axis < 3; ++axis) box.corner[axis] = centre_[axis] - side_ / 2;
    box.corner[axis_] = sign_ > 0 ? levels.min : -levels.max;
    box.size[axis_] = levels.max - levels.min;
    return box;
  }

 private:
  const Terrain& terrain_;
  const CompiledVolume& volume_;
  Point centre_;
  double side_;
  size_t axis_ = 1;
  double sign_ = 1;
  double slant_ = 1;
};

/// The depth of the recipe's deepest cave or ore, in metres.
double deepest_feature(const Recipe& recipe) {
  double deepest = 0;
  for (const Cave& cave : recipe.caves) deepest = std::max(deepest, cave.depth.max);
  for (const Ore& ore : recipe.ores) deepest = std::max(deepest, ore.depth.max);
  return deepest;
}

Point point_of(const Place& place, double radius) {
  const auto [first, second] = place;
  if (!std::isfinite(first + second)) fail_input("@at is not finite.");
  if (radius == 0) return {first, 0, second};
  if (std::abs(first) > 90) {
    fail_input("@at: latitude {} is outside -90 to 90. Write the latitude first.", first);
  }
  return direction_at(first, second);
}

}  // namespace

VoxelRange VoxelWorld::default_range(const std::optional<Place>& at) const {
  const CompiledVolume& volume = *compiled_;
  const double voxel = voxel_size();
  const double radius = volume.program.radius;
  const Recipe& recipe = terrain_.recipe();
  if (radius != 0 && radius <= 100 * voxel) {
    const double reach = std::min(std::max(radius + volume.ceiling, radius) + voxel, 160 * voxel);
    return range_of({{-reach, -reach, -reach}, {2 * reach, 2 * reach, 2 * reach}});
  }

  // A planet's lattice stands upright at the north pole.
  const Point usual = radius != 0 ? Point{0, radius, 0}
                                  : Point{recipe.view.x.value_or(0), 0, recipe.view.z.value_or(0)};
  const double side = (radius != 0 ? 128 : 256) * voxel;
  const VoxelColumn column(terrain_, volume,
                           at ? point_of(*at, radius) : nearest_land(terrain_, volume, usual, side),
                           side);

  const SurfaceLevels surface = column.surface_levels();
  const double water = surface.water;
  Range ground = surface.ground;
  const double overhang = volume.program.overhang_amplitude * column.slant();
  const Range bounds{ground.min - overhang, ground.max + overhang};
  ground = overhang > 32 * voxel ? column.ground_levels(bounds) : Range{ground.min, bounds.max};

  const double depth =
      std::clamp(deepest_feature(recipe) * column.slant(), 24 * voxel, 192 * voxel);
  Range levels{
      ground.min - depth,
      std::max(ground.max, water < ground.max + 64 * voxel ? water : ground.max) + 4 * voxel};
  // Snapping may add a voxel. A box that is too tall is cut from below first, then from both ends.
  const auto excess = [&] {
    return std::max(levels.max - levels.min - (tallest_default_voxels - 1) * voxel, 0.0);
  };
  levels.min += std::min(excess(), depth);
  levels = {levels.min + excess() / 2, levels.max - excess() / 2};
  return range_of(column.box(levels));
}

}  // namespace craton
