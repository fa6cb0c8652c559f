#include "host/scatter/patches.h"

#include <algorithm>
#include <cmath>
#include <memory>

#include "host/base/error.h"
#include "host/base/words.h"

namespace craton {
namespace {

constexpr double most_patches_a_side = 0x1p29;

Vec3<double> made_unit(const Vec3<double>& vector) {
  return vector * (1 / std::sqrt(dot(vector, vector)));
}

/// Throws darts until the pattern is full, and then numbers them in small squares, so that points
/// that follow each other lie close together.
std::unique_ptr<ScatterPattern> throw_darts() {
  constexpr double side = ScatterPattern::side;
  auto pattern = std::make_unique<ScatterPattern>();
  const auto cell_of = [](const Vec<float, 2>& point) {
    const auto line = [](double at) {
      return static_cast<int>(at * (ScatterPattern::cells / side));
    };
    return line(point[1]) * ScatterPattern::cells + line(point[0]);
  };
  std::ranges::fill(pattern->in_cell, -1);
  RandomStream random(Seed(0).child("scatter"));
  for (int count = 0; count < ScatterPattern::count;) {
    const Vec<float, 2> dart{static_cast<float>(random.between(0, side - 1e-4)),
                             static_cast<float>(random.between(0, side - 1e-4))};
    bool is_free = pattern->in_cell[cell_of(dart)] < 0;
    if (!is_free) continue;
    pattern->each_near(dart[0], dart[1], [&](int index) {
      const auto apart = per_axis<2>([&](int i) {
        const double gap = std::abs(double{dart[i]} - pattern->points[index][i]);
        return std::min(gap, side - gap);
      });
      is_free = is_free && dot(apart, apart) >= 1;
    });
    if (!is_free) continue;
    pattern->points[count] = dart;
    pattern->in_cell[cell_of(dart)] = static_cast<int16_t>(count++);
  }
  std::ranges::sort(pattern->points, {}, [&](const Vec<float, 2>& point) {
    return std::tuple(static_cast<int>(point[1] / 7), static_cast<int>(point[0] / 7),
                      cell_of(point));
  });
  for (int index = 0; index < ScatterPattern::count; ++index)
    pattern->in_cell[cell_of(pattern->points[index])] = static_cast<int16_t>(index);
  return pattern;
}

}  // namespace

const ScatterPattern& scatter_pattern() {
  static const std::unique_ptr<ScatterPattern> pattern = throw_darts();
  return *pattern;
}

LevelCell PatchRange::at(int64_t number) const {
  constexpr int64_t band = 16;
  const int64_t top = number / (band * columns) * band;
  const int64_t within = number - top * columns;
  const int64_t height = std::min(band, rows - top);
  return {first.face, static_cast<int32_t>(first.x + within / height),
          static_cast<int32_t>(first.y + top + within % height)};
}

PatchGrid::PatchGrid(const CompiledTerrain& terrain, const ScatterKind& kind)
    : spacing_(terrain.recipe.scatter[kind.entry].spacing * 1.0001 + 0.002), seed_(kind.seed) {
  const double radius = terrain.program.radius;
  const double side = ScatterPattern::side * spacing_;
  lattice_.cell = side;
  if (radius == 0) return;
  // At a corner of the cube a patch is a rhombus, 1.42 times as long as one at a face's centre.
  const double edge = radius * 90 * radians_per_degree;
  const double patches = std::max(std::ceil(1.43 * edge / side), 3.0);
  if (spacing_ > radius / 4 || patches > most_patches_a_side) {
    fail_input("The spacing of the scatter {} must be from {:.3g} to {:.3g} m on this planet.",
               in_quotes(kind.name),
               std::max(1.5 * edge / ScatterPattern::side / most_patches_a_side, 0.05),
               radius / 4.1);
  }
  lattice_ = {radius, edge / patches, 0, 0, static_cast<int32_t>(patches)};
}

ScatterPatch PatchGrid::patch_at(const LevelCell& cell) const {
  const Seed seed = seed_.child(cell.face).child(cell.x).child(cell.y);
  ScatterPatch patch{.centre = point(cell, 0.5, 0.5),
                     .axes = {{1, 0, 0}, {0, 0, 1}},
                     .shift = {ScatterPattern::side * seed.fraction(),
                               ScatterPattern::side * seed.child(0).fraction()},
                     .seed = uint64_t{seed.word()} << 32U | seed.child(1).word() | 1U};
  const Vec3<double> corners[4]{point(cell, 0, 0), point(cell, 1, 0), point(cell, 1, 1),
                                point(cell, 0, 1)};
  if (lattice_.is_sphere()) {
    const Vec3<double> up = made_unit(patch.centre);
    patch.axes[1] = made_unit(cross(corners[1] + corners[2] - corners[0] - corners[3], up));
    patch.axes[0] = cross(up, patch.axes[1]);
  }
  for (int i = 0; i < 4; ++i) {
    const Vec3<double> up = lattice_.is_sphere() ? corners[i] : Vec3<double>{0, 1, 0};
    patch.walls[i] = made_unit(cross(corners[(i + 1) % 4] - corners[i], up));
    patch.limits[i] = lattice_.is_sphere() ? 0 : dot(patch.walls[i], corners[i]);
  }
  const uint32_t turn = seed.child(2).word();
  if ((turn & 1U) != 0) std::swap(patch.axes[0], patch.axes[1]);
  for (uint32_t i = 0; i < 2; ++i)
    patch.axes[i] = patch.axes[i] * ((turn >> (i + 1) & 1U) != 0 ? -1.0 : 1.0);
  return patch;
}

void PatchGrid::append_with_neighbours(const LevelCell& patch,
                                       std::vector<ScatterPatch>& patches) const {
  patches.push_back(patch_at(patch));
  for (int direction = 0; direction < 8; ++direction) {
    const UnfoldedCell next =
        lattice_.unfold(0, {patch.face, patch.x + step_x(direction), patch.y + step_y(direction)});
    patches.push_back(next.is_missing ? ScatterPatch{} : patch_at(next.cell));
  }
}

PatchRange PatchGrid::in_box(int face, Range across, Range down) const {
  const auto line = [&](double at, double margin) {
    if (lattice_.is_sphere()) {
      return static_cast<int32_t>(
          std::clamp((at + 1) / 2 * lattice_.face_cells + margin, 0.0, lattice_.face_cells - 1.0));
    }
    if (!(std::abs(at) < most_patches_a_side * side()))
      fail_input("Scatter {:.3g} m apart cannot be placed {:.6g} m from the origin.", spacing_,
                 std::abs(at));
    return static_cast<int32_t>(std::floor(at / side() + margin));
  };
  constexpr double margin = 1e-5;
  const LevelCell first{face, line(across.min, -margin), line(down.min, -margin)};
  return {first, int64_t{line(across.max, margin)} - first.x + 1,
          int64_t{line(down.max, margin)} - first.y + 1};
}

std::vector<PatchRange> PatchGrid::around(const Vec3<double>& centre, double reach) const {
  if (!lattice_.is_sphere())
    return {
        in_box(0, {centre[0] - reach, centre[0] + reach}, {centre[2] - reach, centre[2] + reach})};
  std::vector<PatchRange> ranges;
  for (int face = 0; face < cube_face_count; ++face) {
    const auto span = [&](int axis) {
      const Vec<double, 2> shares = cap_span(face, axis, centre * (1 / lattice_.radius),
                                             reach / lattice_.radius / radians_per_degree);
      return Range{2 * shares[0] - 1, 2 * shares[1] - 1};
    };
    const Range across = span(0);
    const Range down = span(1);
    if (std::max(across.min, down.min) <= 1 && std::min(across.max, down.max) >= -1)
      ranges.push_back(in_box(face, across, down));
  }
  return ranges;
}

}  // namespace craton
