#include "viewer/camera/pose.h"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

namespace craton::viewer {

glm::dvec3 point_at(const Ground& ground, std::array<double, 2> place) {
  if (!ground.is_sphere()) return {place[0], 0, place[1]};
  const double latitude = glm::radians(place[0]);
  const double longitude = glm::radians(place[1]);
  const double from_axis = std::cos(latitude);
  return ground.radius * glm::dvec3(from_axis * std::sin(longitude), std::sin(latitude),
                                    from_axis * std::cos(longitude));
}

Pose pose_at(const Ground& ground, const Viewpoint& viewpoint) {
  const glm::dvec3 foot = point_at(ground, viewpoint.place);
  return {ground.at_altitude(foot, viewpoint.altitude),
          direction_of(ground, foot, {viewpoint.heading, 0}), glm::radians(viewpoint.pitch)};
}

Viewpoint viewpoint_of(const Ground& ground, const Pose& pose) {
  const glm::dvec3 p = pose.position;
  std::array<double, 2> place{p.x, p.z};
  if (ground.is_sphere()) {
    place = {glm::degrees(std::atan2(p.y, std::hypot(p.x, p.z))),
             glm::degrees(std::atan2(p.x, p.z))};
  }
  return {place, ground.altitude(p), bearing_of(ground, p, pose.ahead).azimuth,
          glm::degrees(pose.pitch)};
}

CameraAxes axes_of(const Ground& ground, const Pose& pose) {
  const glm::dvec3 vertical = ground.up(pose.position);
  const glm::dvec3 right = glm::cross(pose.ahead, vertical);
  const glm::dvec3 forward = pose.ahead * std::cos(pose.pitch) + vertical * std::sin(pose.pitch);
  return {right, glm::cross(right, forward), forward};
}

glm::dvec3 direction_of(const Ground& ground, glm::dvec3 point, Bearing bearing) {
  const glm::dvec3 up = ground.up(point);
  const glm::dvec3 north = ground.north(point);
  const double azimuth = glm::radians(bearing.azimuth);
  const double elevation = glm::radians(bearing.elevation);
  const glm::dvec3 level = north * std::cos(azimuth) + glm::cross(north, up) * std::sin(azimuth);
  return level * std::cos(elevation) + up * std::sin(elevation);
}

Bearing bearing_of(const Ground& ground, glm::dvec3 point, glm::dvec3 direction) {
  const glm::dvec3 up = ground.up(point);
  const glm::dvec3 north = ground.north(point);
  const double azimuth = glm::degrees(
      std::atan2(glm::dot(direction, glm::cross(north, up)), glm::dot(direction, north)));
  return {std::fmod(azimuth + 360, 360),
          glm::degrees(std::asin(std::clamp(glm::dot(direction, up), -1.0, 1.0)))};
}

}  // namespace craton::viewer
