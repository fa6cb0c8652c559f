#include "viewer/light/cascades.h"

#include <algorithm>
#include <cmath>

namespace craton::viewer {
namespace {

/// The distances between which shadows are worth drawing.
Range shadowed_distances(const Camera& camera, const Ground& ground, Range heights) {
  const double elevation = ground.elevation(camera.position);
  const double relief = heights.max - heights.min;
  const double above = std::max(elevation - heights.min, 0.0);
  double farthest = std::min(std::max(30 * relief, 12 * above), 2 * camera.focal_pixels() * relief);
  if (ground.is_sphere()) {
    const auto horizon = [&](double height) {
      return std::sqrt(height * (2 * ground.radius + height));
    };
    farthest = std::min(farthest, horizon(above) + horizon(relief));
  }
  return {0.7 * std::max(elevation - heights.max, 0.0), farthest};
}

/// The smallest sphere around the part of the view between two distances.
Cascade enclose(const Camera& camera, double from, double to) {
  const double spread = std::hypot(camera.width, camera.height) / (2 * camera.focal_pixels());
  const double middle = std::min((from + to) / 2 * (1 + spread * spread), to);
  return {camera.forward() * middle, std::hypot(to - middle, to * spread)};
}

}  // namespace

glm::dmat4 Cascades::relative_to_clip(const Cascade& box) const {
  glm::dmat4 box_to_clip(1);
  box_to_clip[0][0] = box_to_clip[1][1] = 1 / box.radius;
  box_to_clip[2][2] = 0.5 / box.radius;
  box_to_clip[3] = glm::dvec4(0, 0, 0.5, 1) - box_to_clip * glm::dvec4(box.centre, 0);
  return box_to_clip * glm::dmat4(to_sun_axes);
}

Cascades fit_cascades(const Camera& camera, const Ground& ground, Range heights, glm::dvec3 to_sun,
                      int count, int texels) {
  const glm::dvec3 other = std::abs(to_sun.y) < 0.99 ? glm::dvec3(0, 1, 0) : glm::dvec3(1, 0, 0);
  const glm::dvec3 across = glm::normalize(glm::cross(other, to_sun));
  Cascades cascades{glm::transpose(glm::dmat3(across, glm::cross(to_sun, across), to_sun))};
  const glm::dvec3 eye = cascades.to_sun_axes * camera.position;

  const auto [nearest, farthest] = shadowed_distances(camera, ground, heights);
  const double first =
      std::max(3 * ground.altitude(camera.position), farthest / std::pow(6, count));
  const double growth = std::max(std::pow(farthest / first, 1.0 / std::max(count - 1, 1)), 2.5);
  double from = nearest;
  for (int i = 0; i < count && from < farthest; ++i) {
    const double to = i == count - 1 ? farthest : std::min(first * std::pow(growth, i), farthest);
    Cascade box = enclose(camera, from, to);
    from = to;
    if (ground.is_sphere() && box.radius > ground.radius + heights.max) {
      box = {-camera.position, ground.radius + heights.max};
      from = farthest;
    }
    // Pad the radius, since the shader uses the next cascade near a map's rim.
    box.radius = std::exp2(std::ceil(4 * std::log2(1.13 * box.radius)) / 4);
    const double texel = 2 * box.radius / texels;
    box.centre = glm::round((eye + cascades.to_sun_axes * box.centre) / texel) * texel - eye;
    cascades.boxes.push_back(box);
  }
  return cascades;
}

}  // namespace craton::viewer
