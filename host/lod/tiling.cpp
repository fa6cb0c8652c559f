#include "host/lod/tiling.h"

#include <algorithm>
#include <cfloat>
#include <numbers>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "cuda/mesh/lod/plan.h"
#include "host/compile/compile.h"

namespace craton::lod {
namespace {

/// Metres. Finer detail than this is left to material textures, unless the whole terrain is tiny.
constexpr double finest_spacing = 0.03;
constexpr int fewest_levels = 10;
constexpr int most_levels = 36;

/// An endless plane shows this many roots on each side of the camera's,
constexpr int roots_around = 2;
/// and each is at least this many default extents wide, which puts the rim on the horizon.
constexpr double extents_per_root = 64;

int64_t roots_along(double length, double other_length) {
  constexpr double most_roots = 16;
  return std::llround(std::clamp(length / other_length, 1.0, most_roots));
}

/// `unit` is the length that the tolerance is a fraction of, in quanta.
Simplification simplification_for(const CompactionSettings& compaction, double unit) {
  using Criterion = CompactionSettings::Criterion;
  if (compaction.criterion == Criterion::none) return {};
  if (compaction.criterion == Criterion::tolerance) {
    return {.tolerance = std::clamp(compaction.tolerance, 0.0F, 1e6F) * static_cast<float>(unit)};
  }
  return {.tolerance = FLT_MAX / 2,
          .flat_cosine = std::cos(glm::radians(std::clamp(compaction.flat_angle, 0.0F, 180.0F))),
          .core_spacing = std::max(compaction.core_spacing, 1)};
}

}  // namespace

Tiling::Tiling(const CompiledTerrain& terrain) {
  const Extent& extent = terrain.extent;
  double root_size = 0;
  if (terrain.is_sphere()) {
    radius_ = terrain.recipe.surface.radius;
    root_size = radius_ * std::numbers::pi / 2;
    const double relief = terrain.height_bounds.max - terrain.height_bounds.min;
    largest_unit_ = std::max(relief / 16, radius_ / 10000);
  } else if (terrain.native_width != 0) {
    root_columns_ = roots_along(extent.width, extent.depth);
    root_rows_ = roots_along(extent.depth, extent.width);
    root_ = {extent.west, extent.north, extent.width / root_columns_, extent.depth / root_rows_};
    root_size = std::max(root_.width, root_.depth);
  } else {
    root_columns_ = root_rows_ = 0;
    root_size = std::exp2(std::ceil(std::log2(extents_per_root * extent.width)));
    // A third is on no level's node border, so the usual view of the origin straddles few nodes.
    const double start = -std::floor(root_size / 3);
    root_ = {start, start, root_size, root_size};
  }

  for (int level = 0; level < most_levels; ++level) {
    const double spacing = std::ldexp(root_size / chunk_cells, -level);
    if (level >= fewest_levels && spacing < finest_spacing) break;
    // A cell's diagonal sags under a sphere by its square over eight radii. It is longest, at
    // 1.64 spacings, in the corners of a face.
    const double sag = radius_ > 0 ? 0.34 * spacing * spacing / radius_ : 0;
    levels_.push_back({spacing, omitted_height(terrain, spacing) + sag});
  }
}

std::vector<NodeKey> Tiling::roots(const glm::dvec3& position) const {
  std::vector<NodeKey> keys;
  if (radius_ > 0) {
    for (int face = 0; face < cube_face_count; ++face) keys.push_back({face});
    return keys;
  }
  const auto first_around = [&](double offset) -> int64_t {
    // Keeps the columns of the deepest level's samples within 64 bits.
    constexpr double farthest = 1 << 20;
    if (!is_endless()) return 0;
    return std::llround(std::clamp(std::floor(offset / root_.width), -farthest, farthest)) -
           roots_around;
  };
  const int64_t first_column = first_around(position.x - root_.west);
  const int64_t first_row = first_around(position.z - root_.north);
  const int64_t columns = is_endless() ? 2 * roots_around + 1 : root_columns_;
  const int64_t rows = is_endless() ? columns : root_rows_;
  for (int64_t index = 0; index < columns * rows; ++index) {
    keys.push_back({0, 0, first_column + index % columns, first_row + index / columns});
  }
  return keys;
}

std::optional<NodeKey> Tiling::neighbour(const NodeKey& key, int right, int down) const {
  const NodeKey next{key.face, key.level, key.column + right, key.row + down};
  if (is_endless()) return next;
  const bool off_side = next.column < 0 || next.column >= root_columns_ << key.level;
  const bool off_end = next.row < 0 || next.row >= root_rows_ << key.level;
  if (!off_side && !off_end) return next;
  if (radius_ == 0 || (off_side && off_end)) return std::nullopt;
  return across_cube_edge(next);
}

// Folds the centre of a node that overhangs its face down onto the next face. Lengths are in half
// nodes, so that the cube reaches from -count to count and every centre is a whole number.
NodeKey Tiling::across_cube_edge(const NodeKey& outside) const {
  const int64_t count = int64_t{1} << outside.level;
  const CubeFace from = cube_face(outside.face);
  const int64_t right = std::clamp(2 * outside.column + 1 - count, -count, count);
  const int64_t down = std::clamp(2 * outside.row + 1 - count, -count, count);
  const auto along = [&](const Vec3<int>& direction) {
    int64_t sum = 0;
    for (int axis = 0; axis < 3; ++axis) {
      sum += direction[axis] *
             (from.out[axis] * (count - 1) + from.right[axis] * right + from.down[axis] * down);
    }
    return sum;
  };
  int face = 0;
  while (along(cube_face(face).out) != count) ++face;
  const CubeFace to = cube_face(face);
  return {face, outside.level, (along(to.right) + count) / 2, (along(to.down) + count) / 2};
}

GridRect Tiling::chunk(const NodeKey& key) const {
  const int64_t cells = int64_t{chunk_cells} << key.level;
  return {.grid = radius_ > 0 ? cube_grid(key.face, cells)
                              : plane_grid(root_.west, root_.north, root_.width / cells,
                                           root_.depth / cells),
          .first_column = key.column * chunk_cells,
          .first_row = key.row * chunk_cells,
          .footprint = static_cast<float>(spacing(key.level))};
}

glm::dvec3 Tiling::point(const NodeKey& key, ChunkCoord coord, double height) const {
  const GridRect samples = chunk(key);
  const Vec3<double> bare = grid_point(samples.grid, radius_, samples.first_column + coord.column,
                                       samples.first_row + coord.row);
  const Vec3<double> point = lifted(bare, radius_, height);
  return {point[0], point[1], point[2]};
}

BoundingSphere Tiling::bounds(const NodeKey& key, double lowest, double highest) const {
  BoundingSphere sphere{point(key, chunk_centre, (lowest + highest) / 2)};
  for (const int row : {0, chunk_cells}) {
    for (const int column : {0, chunk_cells}) {
      for (const double height : {lowest, highest}) {
        const glm::dvec3 corner = point(key, {column, row}, height);
        sphere.radius = std::max(sphere.radius, glm::distance(corner, sphere.centre));
      }
    }
  }
  return sphere;
}

ChunkSpec Tiling::job(const NodeKey& key, const ChunkSummary* parent,
                      const CompactionSettings& compaction) const {
  const double unit = std::min(spacing(key.level), largest_unit_);
  ChunkSpec job{.rect = chunk(key),
                .quarter = chunk(parent != nullptr ? key.parent() : key),
                .radius = radius_,
                .quantum = quantum(key.level),
                .simplification = simplification_for(compaction, unit / quantum(key.level)),
                .is_root = parent == nullptr};
  if (parent != nullptr) {
    job.quarter_corner = {key.quarter() % 2 * chunk_cells / 2, key.quarter() / 2 * chunk_cells / 2};
    job.quarter.first_column += job.quarter_corner.column;
    job.quarter.first_row += job.quarter_corner.row;
    job.parent_kept = parent->kept;
  }
  return job;
}

}  // namespace craton::lod
