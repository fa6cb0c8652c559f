// Small terrains, and cameras over them, for the tests of level of detail.
#pragma once

#include <glm/geometric.hpp>
#include <glm/mat3x3.hpp>

#include "craton/terrain.h"
#include "host/lod/camera.h"

namespace craton::testing {

inline constexpr double earth_radius = 6371000;

/// Rough hills with a colour for steep ground. A radius of 0 makes a plane.
inline Recipe hills(double radius, double wavelength = 4000, int octaves = 8) {
  Recipe recipe;
  recipe.surface.shape = radius > 0 ? Shape::sphere : Shape::plane;
  if (radius > 0) recipe.surface.radius = radius;
  recipe.layers = {{.name = "hills",
                    .wavelength = wavelength,
                    .octaves = octaves,
                    .amplitude = wavelength / 10}};
  recipe.colors = {{.color = {90, 140, 60}, .material = "grass"},
                   {.color = {150, 140, 130}, .material = "rock", .slope = Range{25, 90}}};
  return recipe;
}

inline Point to_point(const glm::dvec3& vector) {
  return {vector.x, vector.y, vector.z};
}

inline glm::dvec3 up_at(const Terrain& terrain, const glm::dvec3& point) {
  const bool is_sphere = terrain.recipe().surface.shape == Shape::sphere;
  return is_sphere ? glm::normalize(point) : glm::dvec3(0, 1, 0);
}

/// Metres above the bare shape.
inline double height_of(const Terrain& terrain, const glm::dvec3& point) {
  const Surface& surface = terrain.recipe().surface;
  return surface.shape == Shape::sphere ? glm::length(point) - surface.radius : point.y;
}

/// `altitude` metres above the ground under `place`. A pitch of -90 degrees looks straight down.
inline Camera camera_over(const Terrain& terrain, const glm::dvec3& place, double altitude,
                          double pitch, double heading = 20) {
  const Point point = to_point(place);
  const double ground = terrain.sample({&point, 1}, 0, {BackendKind::cpu})[0].height;
  const glm::dvec3 up = up_at(terrain, place);
  const glm::dvec3 right = glm::normalize(glm::cross(up, {0.1, 0.02, 1}));
  return {.position = place + up * (ground + altitude - height_of(terrain, place)),
          .orientation = glm::quat_cast(glm::dmat3(right, up, glm::cross(right, up))) *
                         glm::angleAxis(glm::radians(heading), glm::dvec3(0, -1, 0)) *
                         glm::angleAxis(glm::radians(pitch), glm::dvec3(1, 0, 0)),
          .width = 160,
          .height = 120};
}

}  // namespace craton::testing
