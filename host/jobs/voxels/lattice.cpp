#include "host/jobs/voxels/lattice.h"

#include <algorithm>
#include <cmath>

#include "cuda/math/lanes.h"
#include "host/base/error.h"
#include "host/compile/volume.h"

namespace craton {
namespace {

std::string smaller_box() {
  return format_message("Give a smaller @box, or a larger @voxel_size");
}

void check_sides(const std::array<double, 3>& sides) {
  const auto [least, most] = std::ranges::minmax(sides);
  if (least < 1) fail_input("The box is empty. Give it a width, a height and a depth above 0.");
  if (most > max_range_side) {
    fail_input("The box is {:.9g} x {:.9g} x {:.9g} voxels, and a side can have at most {}. {}.",
               sides[0], sides[1], sides[2], max_range_side, smaller_box());
  }
}

/// Metres in voxels, snapped to a whole number that only rounding has missed, as in 0.3 / 0.1.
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
             range.size[0], range.size[1], range.size[2], range.count(), holder, most,
             smaller_box());
}

VoxelRange choose_range(const VoxelWorld& world, const std::optional<Box>& box,
                        const std::optional<Place>& at) {
  if (box && at) fail_input("@box and @at both place the box: give one.");
  return box ? world.range_of(*box) : world.default_range(at);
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
