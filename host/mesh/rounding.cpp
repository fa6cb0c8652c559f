#include "host/mesh/rounding.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "cuda/terrain/mapping.h"

namespace craton {
namespace {

/// A bound, in metres, on the vertex coordinates in a window whose rounding affects the error.
double largest_coordinate(const CompiledTerrain& terrain, const CompactionRequest& request,
                          const GridRect& window) {
  const double height = std::max(-terrain.height_bounds.min, terrain.height_bounds.max);
  const Vec3<double>& origin = window.origin;
  if (!terrain.is_sphere()) {
    // Heights are float32 already, so they round only if the origin shifts them.
    return origin[1] == 0 ? 0 : height + std::max(height, std::abs(origin[1]));
  }

  const double radius = terrain.recipe.surface.radius;
  if (dot(origin, origin) == 0) return radius + height;
  const auto arc = [&](const GridAxis& axis, int64_t samples) {
    const double faces = static_cast<double>(samples - 1) * axis.step / axis.divisor / 2;
    return std::abs(faces) * radius * std::numbers::pi / 2;
  };
  const double size =
      arc(window.grid.columns, request.width) + arc(window.grid.rows, request.height) + height;
  const Vec3<double> corner =
      grid_point(window.grid, radius, window.first_column, window.first_row) - origin;
  return size + std::max(size, std::sqrt(dot(corner, corner)));
}

}  // namespace

Rounding position_rounding(const CompiledTerrain& terrain, const CompactionRequest& request) {
  double largest = 0;
  for (const GridRect& window : request.windows) {
    largest = std::max(largest, largest_coordinate(terrain, request, window));
  }
  if (largest == 0) return {};
  const double step = std::ldexp(std::numeric_limits<float>::epsilon(), std::ilogb(largest));
  // Half a step along one axis, or along all three.
  return {step, step / 2 * (terrain.is_sphere() ? std::numbers::sqrt3 : 1)};
}

}  // namespace craton
