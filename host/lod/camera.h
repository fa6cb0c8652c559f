// A pinhole camera in world metres, precise enough to stand on a planet.
#pragma once

#include <cmath>

#include <glm/gtc/quaternion.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>

namespace craton {

struct Camera {
  glm::dvec3 position{0};
  /// From view axes to world axes. The camera looks along its own -Z, with +Y up and +X right.
  glm::dquat orientation{1, 0, 0, 0};
  double field_of_view = 50;  ///< Degrees, from the bottom of the picture to its top.
  int width = 1280;           ///< Pixels, at least 1.
  int height = 720;
  double near_distance = 0.05;  ///< Metres. There is no far plane.

  [[nodiscard]] glm::dvec3 right() const { return orientation * glm::dvec3(1, 0, 0); }
  [[nodiscard]] glm::dvec3 up() const { return orientation * glm::dvec3(0, 1, 0); }
  [[nodiscard]] glm::dvec3 forward() const { return orientation * glm::dvec3(0, 0, -1); }

  /// The focal length in pixels: what one metre spans from one metre away.
  [[nodiscard]] double focal_pixels() const {
    return 0.5 * height / std::tan(0.5 * glm::radians(field_of_view));
  }

  /// From metres relative to `position`, in world axes, to clip space. Clip w is the distance along
  /// `forward()`, and depth is reversed: `near_distance / w`, for a clip range of 0 to 1.
  [[nodiscard]] glm::dmat4 relative_to_clip() const {
    glm::dmat4 projection(0);
    projection[0][0] = 2 * focal_pixels() / width;
    projection[1][1] = 2 * focal_pixels() / height;
    projection[2][3] = -1;
    projection[3][2] = near_distance;
    return projection * glm::mat4_cast(glm::conjugate(orientation));
  }
};

}  // namespace craton
