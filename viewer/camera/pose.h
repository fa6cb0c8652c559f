// Where the camera is and where it looks, in double precision.
#pragma once

#include <array>

#include "viewer/camera/ground.h"

namespace craton::viewer {

/// The camera never rolls. It keeps a direction, not a compass heading, so the poles are like any
/// other place.
struct Pose {
  glm::dvec3 position{0};
  glm::dvec3 ahead{0, 0, -1};  ///< Horizontal and of unit length.
  double pitch = 0;            ///< Radians above the horizontal.

  bool operator==(const Pose&) const = default;
};

/// A pose as `--camera` and the recipe give it.
struct Viewpoint {
  std::array<double, 2> place{};  ///< Latitude and longitude in degrees, or X and Z in metres.
  double altitude = 0;            ///< Metres above the ground.
  double heading = 0;             ///< Degrees clockwise from north.
  double pitch = 0;               ///< Degrees, -90 straight down.
};

struct CameraAxes {
  glm::dvec3 right;
  glm::dvec3 up;
  glm::dvec3 forward;
};

/// The point of the bare shape at a Viewpoint's `place`.
glm::dvec3 point_at(const Ground& ground, std::array<double, 2> place);

Pose pose_at(const Ground& ground, const Viewpoint& viewpoint);
Viewpoint viewpoint_of(const Ground& ground, const Pose& pose);
CameraAxes axes_of(const Ground& ground, const Pose& pose);

/// A direction as someone standing on the ground sees it, in degrees.
struct Bearing {
  double azimuth = 0;    ///< Clockwise from north.
  double elevation = 0;  ///< Above the horizontal.
};

glm::dvec3 direction_of(const Ground& ground, glm::dvec3 point, Bearing bearing);
Bearing bearing_of(const Ground& ground, glm::dvec3 point, glm::dvec3 direction);

}  // namespace craton::viewer
