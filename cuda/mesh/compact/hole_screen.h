// Rules out most of the triangles that could fill a hole, all at once and without a scan.
#pragma once

#include "cuda/mesh/compact/polygon_tables.h"

namespace craton::mesh {

/// Whether a triangle, given by its two sides from one corner, faces up with no angle under 10°.
/// Thinner ones shade badly and save little.
template <class Float>
CRATON_FN auto is_well_shaped(Float x1, Float y1, Float x2, Float y2) {
  constexpr float least_sine_squared = 0.030153690F;
  const Float area = x2 * y1 - y2 * x1;
  const Float a = x1 * x1 + y1 * y1;
  const Float b = x2 * x2 + y2 * y2;
  const Float c = (x2 - x1) * (x2 - x1) + (y2 - y1) * (y2 - y1);
  // The smallest angle faces the shortest side; its sine is twice the area over the other two.
  return area > 0 && area * area * lesser(a, lesser(b, c)) > least_sine_squared * a * b * c;
}

/// The well-shaped triangles, less those that cover the removed vertex and miss it by too much.
template <class Lanes>
CRATON_FN TriangleSet screen_triangles(const Lanes& lanes, const HoleCorners& corners) {
  using Float = typename Lanes::Float;
  const PolygonTables& tables = polygon_tables();
  TriangleSet passed = 0;
  for (int first = 0; first < triangles_among(corners.count); first += Lanes::count) {
    const auto corner = [&](const int32_t* numbers) CRATON_LAMBDA {
      const auto number = lanes.load(numbers + first);
      return Vec3<Float>{lanes.look_up(corners.x, number), lanes.look_up(corners.y, number),
                         lanes.look_up(corners.z, number)};
    };
    const Vec3<Float> a = corner(tables.low);
    const Vec3<Float> b = corner(tables.apex);
    const Vec3<Float> c = corner(tables.high);
    const Float weight_a = c[0] * b[1] - c[1] * b[0];
    const Float weight_b = a[0] * c[1] - a[1] * c[0];
    const Float weight_c = b[0] * a[1] - b[1] * a[0];
    const Float off = weight_a * a[2] + weight_b * b[2] + weight_c * c[2];
    const auto misses = lesser(weight_a, lesser(weight_b, weight_c)) < 0;
    const auto close = magnitude(off) <= corners.reach * (weight_a + weight_b + weight_c);
    const auto shaped = is_well_shaped(b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]);
    passed |= TriangleSet{lanes.ballot(shaped && (misses || close))} << first;
  }
  return passed;
}

}  // namespace craton::mesh
