// What a camera can see.
#pragma once

#include <array>

#include <glm/geometric.hpp>
#include <glm/mat4x4.hpp>

#include "host/lod/tiling.h"

namespace craton::lod {

/// The four sides of a view, perspective or not.
class Frustum {
 public:
  /// The matrix starts from metres relative to `origin`.
  Frustum(const glm::dvec3& origin, const glm::dmat4& relative_to_clip) : origin_(origin) {
    const glm::dmat4 rows = glm::transpose(relative_to_clip);
    sides_ = {rows[3] + rows[0], rows[3] - rows[0], rows[3] + rows[1], rows[3] - rows[1]};
    for (glm::dvec4& side : sides_) side /= glm::length(glm::dvec3(side));
  }

  [[nodiscard]] bool touches(const Ball& ball) const {
    const glm::dvec4 centre(ball.centre - origin_, 1);
    for (const glm::dvec4& side : sides_) {
      if (glm::dot(side, centre) < -ball.radius) return false;
    }
    return true;
  }

 private:
  glm::dvec3 origin_;
  std::array<glm::dvec4, 4> sides_{};
};

/// What a solid ball at the origin hides. With no radius, or from inside, it hides nothing.
class Horizon {
 public:
  Horizon(const glm::dvec3& eye, double solid_radius) : solid_radius_(solid_radius) {
    if (solid_radius > 0 && glm::length(eye) > solid_radius) eye_reach_ = reach(glm::length(eye));
  }

  /// For something at least `distance` from the eye and at most `top` from the origin.
  [[nodiscard]] bool hides(double distance, double top) const {
    return distance > eye_reach_ && distance > eye_reach_ + reach(top);
  }

 private:
  /// From a point at that radius to its own horizon.
  [[nodiscard]] double reach(double radius) const {
    return std::sqrt(std::max(0.0, (radius - solid_radius_) * (radius + solid_radius_)));
  }

  double solid_radius_;
  double eye_reach_ = HUGE_VAL;
};

}  // namespace craton::lod
