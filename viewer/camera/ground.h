// The terrain as a camera needs it: a plane or sphere, and a height above each of its points.
#pragma once

#include <functional>
#include <optional>

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>

namespace craton::viewer {

struct Ground {
  double radius = 0;  ///< Of a planet, in metres. 0 for a plane.
  /// Metres from the bare shape up to the land or the water, under a point.
  std::function<double(glm::dvec3)> height = [](glm::dvec3) { return 0.0; };
  /// Set only with drainage, where `height` is coarse at first in a new place. This is the height
  /// before the rivers carve it, which is the same at every call.
  std::function<double(glm::dvec3)> undrained_height;

  /// An object that the camera orbits, and whose size scales the camera's speed.
  struct Focus {
    glm::dvec3 centre;
    double size;  ///< Metres across.
  };
  std::optional<Focus> focus;

  [[nodiscard]] bool is_sphere() const { return radius > 0; }

  [[nodiscard]] glm::dvec3 up(glm::dvec3 point) const {
    return is_sphere() ? glm::normalize(point) : glm::dvec3(0, 1, 0);
  }
  /// Horizontal and of unit length. At a pole, as if reached along longitude 0.
  [[nodiscard]] glm::dvec3 north(glm::dvec3 point) const;

  /// Metres above the bare shape.
  [[nodiscard]] double elevation(glm::dvec3 point) const {
    return is_sphere() ? glm::length(point) - radius : point.y;
  }
  /// Metres above the land or the water.
  [[nodiscard]] double altitude(glm::dvec3 point) const { return elevation(point) - height(point); }
  /// The point straight above or below `point` that has that altitude.
  [[nodiscard]] glm::dvec3 at_altitude(glm::dvec3 point, double metres) const {
    return point + up(point) * (metres - altitude(point));
  }

  /// How far a ray with a unit direction runs before it meets the ground, if within `reach`.
  [[nodiscard]] std::optional<double> trace(glm::dvec3 from, glm::dvec3 direction,
                                            double reach) const;
};

}  // namespace craton::viewer
