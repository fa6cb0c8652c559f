// Frustum and horizon culling.
#pragma once

#include <array>

#include <glm/geometric.hpp>
#include <glm/mat4x4.hpp>

#include "host/lod/tiling.h"

namespace craton::lod {

/// The four side planes of a perspective or orthographic view.
class Frustum {
 public:
  /// The matrix maps metres relative to `origin` to clip space.
  Frustum(const glm::dvec3& origin, const glm::dmat4& relative_to_clip) : origin_(origin) {
    const glm::dmat4 rows = glm::transpose(relative_to_clip);
    sides_ = {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1]};
    for (glm::dvec4& side : sides_) side /= glm::length(glm::dvec3(side));
  }

  [[nodiscard]] bool touches(const BoundingSphere& sphere) const {
    const glm::dvec4 centre(sphere.centre - origin_, 1);
    for (const glm::dvec4& side : sides_) {
      if (glm::dot(side, centre) < -sphere.radius) return false;
    }
    return true;
  }

 private:
  glm::dvec3 origin_;
  std::array<glm::dvec4, 4> sides_{};
};

/// Occlusion by a solid sphere at the origin. With radius 0, or from inside, it hides nothing.
class Horizon {
 public:
  Horizon(const glm::dvec3& eye, double solid_radius) : solid_radius_(solid_radius) {
    if (solid_radius > 0 && glm::length(eye) > solid_radius) eye_reach_ = reach(glm::length(eye));
  }

  /// Whether it hides anything at least `distance` from the eye and at most `top` from the origin.
  [[nodiscard]] bool hides(double distance, double top) const {
    return distance > eye_reach_ && distance > eye_reach_ + reach(top);
  }

 private:
  /// The distance from a point at that radius to its horizon.
  [[nodiscard]] double reach(double radius) const {
    return std::sqrt(std::max(0.0, (radius - solid_radius_) * (radius + solid_radius_)));
  }

  double solid_radius_;
  double eye_reach_ = HUGE_VAL;
};

}  // namespace craton::lod
