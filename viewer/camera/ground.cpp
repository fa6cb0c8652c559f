#include "viewer/camera/ground.h"

#include <algorithm>
#include <cmath>

namespace craton::viewer {

glm::dvec3 Ground::north(glm::dvec3 point) const {
  if (!is_sphere()) return {0, 0, -1};
  const double longitude = std::atan2(point.x, point.z);
  const glm::dvec3 east(std::cos(longitude), 0, -std::sin(longitude));
  return glm::cross(up(point), east);
}

std::optional<double> Ground::trace(glm::dvec3 from, glm::dvec3 direction, double reach) const {
  constexpr int most_steps = 200;
  constexpr int bisections = 20;
  double clear = 0;
  double gap = altitude(from);
  for (int step = 0; step < most_steps && clear < reach; ++step) {
    // Steps grow with distance, so that a ray that skims the ground still gets far.
    double next = clear + std::max({0.7 * gap, 0.05 * clear, 0.01});
    gap = altitude(from + direction * next);
    if (gap > 0) {
      clear = next;
      continue;
    }
    for (int i = 0; i < bisections; ++i) {
      const double middle = (clear + next) / 2;
      (altitude(from + direction * middle) > 0 ? clear : next) = middle;
    }
    return clear;
  }
  return std::nullopt;
}

}  // namespace craton::viewer
