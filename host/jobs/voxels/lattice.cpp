#include "host/jobs/voxels/lattice.h"

#include <algorithm>
#include <cmath>

#include "cuda/math/lanes.h"
#include "host/compile/volume.h"
#include "host/error.h"

namespace craton {
namespace {

constexpr std::string_view smaller_box = "Give a smaller --box, or a larger --voxel";

void check_sides(const std::array<double, 3>& sides) {
  const auto [least, most] = std::ranges::minmax(sides);
  if (least < 1) fail_input("The box is empty. Give it a width, a height and a depth above 0.");
  if (most > max_range_side) {
    fail_input("The box is {:.9g} x {:.9g} x {:.9g} voxels, and a side can have at most {}. {}.",
               sides[0], sides[1], sides[2], max_range_side, smaller_box);
  }
}

/// A line of the lattice that only rounding has missed, as 0.3 / 0.1 does, counts as met.
double lattice_lines(double metres, double voxel_size) {
  const double lines = metres / voxel_size;
  const double nearest = std::round(lines);
  return std::abs(lines - nearest) <= 1e-9 + 1e-15 * std::abs(lines) ? nearest : lines;
}

bool is_proved_air(const CompiledVolume& volume, const LatticeIndex& first) {
  const double size = volume.program.voxel_size;
  const auto nearest_to = [&](double target, int axis) {
    return std::clamp(target, static_cast<double>(first[axis] - 1) * size,
                      static_cast<double>(first[axis] + voxel_chunk_size + 1) * size);
  };
  if (!volume.terrain->is_sphere()) return nearest_to(-endless_metres, 1) > volume.ceiling;
  const Vec3<double> nearest = per_axis<3>([&](int axis) { return nearest_to(0, axis); });
  return std::sqrt(dot(nearest, nearest)) - volume.program.radius > volume.ceiling;
}

/// The lowest and the highest ground, as Y, over a square about a vertical line.
Range ground_levels(const Terrain& terrain, const CompiledVolume& volume, double x, double z,
                    double side) {
  constexpr int steps = 64;
  const double radius = volume.program.radius;
  std::vector<Point> points;
  for (int row = 0; row <= steps; ++row) {
    for (int column = 0; column <= steps; ++column) {
      points.push_back({x + side * (column - steps / 2.0) / steps, radius,
                        z + side * (row - steps / 2.0) / steps});
    }
  }
  const std::vector<Sample> samples = terrain.sample(points, volume.footprint);
  const auto [lowest, highest] = std::ranges::minmax(samples, {}, &Sample::height);
  const double sag = radius == 0 ? 0 : side * side / (4 * radius);
  return {radius + lowest.height - sag, radius + highest.height};
}

/// How deep the recipe has things to show, in metres.
double deepest_feature(const Recipe& recipe) {
  double deepest = 0;
  for (const Cave& cave : recipe.caves) deepest = std::max(deepest, cave.depth.max);
  for (const Ore& ore : recipe.ores) deepest = std::max(deepest, ore.depth.max);
  return deepest;
}

}  // namespace

VoxelRange snap_to_lattice(const CompiledVolume& volume, const Box& box) {
  const double size = volume.program.voxel_size;
  std::array<double, 3> firsts{};
  std::array<double, 3> sides{};
  for (size_t axis = 0; axis < 3; ++axis) {
    const double low = box.corner[axis];
    const double high = low + box.size[axis];
    if (!std::isfinite(high)) fail_input("The box is not finite.");
    if (std::abs(low) > 1e12) check_reach(volume, std::abs(low));
    firsts[axis] = std::floor(lattice_lines(low, size));
    const double lines = std::ceil(lattice_lines(high, size)) - firsts[axis];
    sides[axis] = box.size[axis] > 0 ? std::max(lines, 1.0) : 0;
  }
  check_sides(sides);
  VoxelRange range;
  std::ranges::copy(firsts, range.first.begin());
  std::ranges::copy(sides, range.size.begin());
  check_range(volume, range);
  return range;
}

void check_range(const CompiledVolume& volume, const VoxelRange& range) {
  std::array<double, 3> sides{};
  std::ranges::copy(range.size, sides.begin());
  check_sides(sides);
  double lines = 0;
  for (size_t axis = 0; axis < 3; ++axis) {
    const auto first = static_cast<double>(range.first[axis]);
    lines = std::max({lines, std::abs(first), std::abs(first + sides[axis])});
  }
  check_reach(volume, (lines + voxel_chunk_size) * volume.program.voxel_size);
}

void check_voxel_count(const VoxelRange& range, int64_t most, std::string_view holder) {
  if (range.count() <= most) return;
  fail_input("The box is {} x {} x {} voxels, {} in all, and {} can take at most {}. {}.",
             range.size[0], range.size[1], range.size[2], range.count(), holder, most, smaller_box);
}

VoxelRange range_across_surface(const Terrain& terrain, const CompiledVolume& volume) {
  const double voxel = volume.program.voxel_size;
  const double radius = volume.program.radius;
  const double margin = volume.program.overhang_amplitude + 4 * voxel;
  const Recipe& recipe = terrain.recipe();
  const bool is_sphere = volume.terrain->is_sphere();

  if (is_sphere && radius <= 100 * voxel) {
    const double reach = std::min(std::max(radius + volume.ceiling, radius) + voxel, 160 * voxel);
    return snap_to_lattice(volume, {{-reach, -reach, -reach}, {2 * reach, 2 * reach, 2 * reach}});
  }

  // A planet's lattice stands upright only at the north pole.
  const double x = is_sphere ? 0 : std::round(recipe.view.x.value_or(0) / voxel) * voxel;
  const double z = is_sphere ? 0 : std::round(recipe.view.z.value_or(0) / voxel) * voxel;
  const double side = (is_sphere ? 128 : 256) * voxel;
  const Range ground = ground_levels(terrain, volume, x, z, side);
  const double sea = radius + volume.program.sea_level;
  double top = std::max(ground.max, sea < ground.max + 64 * voxel ? sea : ground.max) + margin;
  double bottom = ground.min - std::clamp(deepest_feature(recipe), 24 * voxel, 192 * voxel);

  const double excess = std::max(top - bottom - 512 * voxel, 0.0);
  top -= excess / 2;
  bottom += excess / 2;
  return snap_to_lattice(volume,
                         {{x - side / 2, bottom, z - side / 2}, {side, top - bottom, side}});
}

Box box_of(const VoxelRange& range, double voxel_size) {
  Box box;
  for (size_t axis = 0; axis < 3; ++axis) {
    box.corner[axis] = static_cast<double>(range.first[axis]) * voxel_size;
    box.size[axis] = static_cast<double>(range.size[axis]) * voxel_size;
  }
  return box;
}

std::vector<LatticeIndex> chunks_to_make(const CompiledVolume& volume, const VoxelRange& range) {
  std::vector<LatticeIndex> firsts;
  for (int64_t z = 0; z < range.size[2]; z += voxel_chunk_size) {
    for (int64_t x = 0; x < range.size[0]; x += voxel_chunk_size) {
      for (int64_t y = 0; y < range.size[1]; y += voxel_chunk_size) {
        const LatticeIndex first{range.first[0] + x, range.first[1] + y, range.first[2] + z};
        if (!is_proved_air(volume, first)) firsts.push_back(first);
      }
    }
  }
  return firsts;
}

}  // namespace craton
