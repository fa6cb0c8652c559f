// Draws and drags a sculpt's points on the ground, with the pointer.
#pragma once

#include <optional>

#include <glm/vec2.hpp>

#include "craton/recipe.h"
#include "host/lod/camera.h"
#include "viewer/camera/ground.h"

namespace craton::viewer {

/// Pixels count from the picture's top left.
class SculptTool {
 public:
  SculptTool(const Camera& camera, const Ground& ground) : camera_(camera), ground_(ground) {}

  /// Nothing if the ground there is behind the camera, or beyond a planet's horizon.
  [[nodiscard]] std::optional<glm::dvec2> pixel_of(const std::array<double, 2>& place) const;
  /// The place of the ground under a pixel, as a sculpt's points give it. Nothing for the sky.
  [[nodiscard]] std::optional<std::array<double, 2>> place_under(glm::dvec2 pixel) const;
  /// The sculpt's nearest point within `reach` pixels.
  [[nodiscard]] std::optional<size_t> point_near(const Sculpt& sculpt, glm::dvec2 pixel,
                                                 double reach) const;

  /// Puts a point into the segment within `reach` pixels, or else after the last. Returns its
  /// index.
  std::optional<size_t> add_point(Sculpt& sculpt, glm::dvec2 pixel, double reach) const;
  /// Over the sky, it stays where it was.
  void move_point(Sculpt& sculpt, size_t index, glm::dvec2 pixel) const;
  static void remove_point(Sculpt& sculpt, size_t index);

 private:
  const Camera& camera_;
  const Ground& ground_;
};

}  // namespace craton::viewer
