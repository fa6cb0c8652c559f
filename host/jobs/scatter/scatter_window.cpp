#include "host/jobs/scatter/scatter_window.h"

#include <algorithm>
#include <cmath>

namespace craton {
namespace {

/// The inverse of `point_on_planet`, to whole millimetres.
Vec<double, 2> point_on_area(const AreaProjection& area, const Vec3<double>& point) {
  const Vec<double, 2> level{dot(point, area.east), dot(point, area.south)};
  const double up = dot(point, area.up);
  const double x = dot(level, level) / (area.radius * area.radius);  // The angle's squared sine.
  // The angle over its sine. Near the centre a series gives it to 1e-14, many times as fast.
  const double stretch =
      up > 0 && x < 0.0025
          ? 1 + x * (1.0 / 6 + x * (3.0 / 40 + x * (5.0 / 112 + x * (35.0 / 1152))))
          : angle_degrees(std::sqrt(x), up / area.radius) * radians_per_degree /
                std::max(std::sqrt(x), 1e-300);
  return per_axis<2>([&](int i) { return to_millimetres(level[i] * stretch); });
}

/// Ties go to the first axis, so that each point of an edge has one face.
int face_under(const Vec3<double>& point) {
  int axis = 0;
  for (int i = 1; i < 3; ++i) axis = std::abs(point[i]) > std::abs(point[axis]) ? i : axis;
  return 2 * axis + (point[axis] < 0);
}

}  // namespace

ScatterWindow::ScatterWindow(const CompiledTerrain& terrain, const Extent& region)
    : terrain_(terrain),
      spans_{{{region.west, region.west + region.width},
              {region.north, region.north + region.depth}}} {}

ScatterWindow::ScatterWindow(const CompiledTerrain& terrain, const Windows& windows)
    : terrain_(terrain) {
  if (windows.is_whole_cube()) return;
  const GridRect& rect = windows.rects.front();
  face_ = rect.grid.face;
  spans_ = {{{axis_coordinate(rect.grid.columns, rect.first_column),
              axis_coordinate(rect.grid.columns, rect.first_column + windows.width - 1)},
             {axis_coordinate(rect.grid.rows, rect.first_row),
              axis_coordinate(rect.grid.rows, rect.first_row + windows.height - 1)}}};
}

std::vector<PatchRange> ScatterWindow::patches(const PatchGrid& grid) const {
  if (terrain_.area) {
    // The projection lengthens no distance on its way to the sphere.
    const Vec<double, 2> half{(spans_[0].max - spans_[0].min) / 2,
                              (spans_[1].max - spans_[1].min) / 2};
    return grid.around(point_on_planet(terrain_.program.area,
                                       {spans_[0].min + half[0], 0, spans_[1].min + half[1]}),
                       std::sqrt(dot(half, half)) + 0.01);
  }
  if (terrain_.is_sphere() && face_ < 0)
    return grid.around({0, terrain_.program.radius, 0}, HUGE_VAL);
  return {grid.in_box(std::max(face_, 0), spans_[0], spans_[1])};
}

bool ScatterWindow::holds(const Vec3<double>& point) const {
  Vec<double, 2> place{point[0], point[2]};
  if (terrain_.area) {
    place = point_on_area(terrain_.program.area, point);
  } else if (terrain_.is_sphere()) {
    if (face_ < 0 || face_under(point) != face_) return face_ < 0;
    const Vec<double, 2> cells = position_on_face({.face_cells = 2}, 0, face_ / 2, point).cells;
    place = per_axis<2>([&](int i) { return std::clamp(cells[i] - 1, -1.0, 1 - 0x1p-52); });
  }
  return place[0] >= spans_[0].min && place[0] < spans_[0].max && place[1] >= spans_[1].min &&
         place[1] < spans_[1].max;
}

Instance ScatterWindow::in_world(const PlacedInstance& placed, size_t kind) const {
  Vec3<double> position{placed.point[0], placed.height, placed.point[2]};
  if (terrain_.area) {
    const Vec<double, 2> flat = point_on_area(terrain_.program.area, placed.point);
    position = {flat[0], placed.height, flat[1]};
  } else if (terrain_.is_sphere()) {
    position = placed.point * (1 + placed.height * terrain_.program.inverse_radius);
  }
  return {{position[0], position[1], position[2]},
          placed.yaw,
          placed.scale,
          static_cast<uint32_t>(terrain_.scatter[kind].entry)};
}

}  // namespace craton
