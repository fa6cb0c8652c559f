#include "viewer/camera/opening.h"

#include <algorithm>
#include <cmath>

#include <glm/trigonometric.hpp>

namespace craton::viewer {
namespace {

using MapPoint = std::array<double, 2>;

/// The mean height of a square of 3 x 3 places.
double height_around(const Ground& ground, MapPoint centre, double step) {
  double sum = 0;
  for (const int i : {-1, 0, 1}) {
    for (const int j : {-1, 0, 1}) {
      sum += ground.height(point_at(ground, {centre[0] + i * step, centre[1] + j * step}));
    }
  }
  return sum / 9;
}

/// The highest region within `reach` of place (0, 0), so as to open on land, and ideally on hills.
MapPoint find_highland(const Ground& ground, MapPoint reach, double region) {
  MapPoint best{};
  double best_height = height_around(ground, best, region);
  for (int i = -2; i <= 2; ++i) {
    for (int j = -4; j <= 4; ++j) {
      const MapPoint place{reach[0] * i / 2, reach[1] * j / 4};
      const double height = height_around(ground, place, region);
      if (height <= best_height) continue;
      best = place;
      best_height = height;
    }
  }
  return best;
}

/// The whole planet, with its land toward the camera.
Viewpoint view_planet(const OpeningView& view, const Ground& ground) {
  const bool is_placed = view.latitude && view.longitude;
  const MapPoint land = is_placed ? MapPoint{} : find_highland(ground, {30, 160}, 20);
  Viewpoint viewpoint{{view.latitude.value_or(land[0]), view.longitude.value_or(land[1])}};
  const double half_view = glm::radians(view.field_of_view) / 2;
  viewpoint.altitude = view.altitude.value_or(ground.radius * (1 / std::sin(0.85 * half_view) - 1));
  // The horizon lies in the picture's top quarter, until the whole disc fits.
  const double disc = std::asin(ground.radius / (ground.radius + viewpoint.altitude));
  viewpoint.pitch = disc < 1.3 * half_view ? -90 : glm::degrees(disc - 0.55 * half_view) - 90;
  return viewpoint;
}

/// From above the highest ground, looking across it.
Viewpoint view_plane(const OpeningView& view, const Ground& ground, double side) {
  Viewpoint viewpoint{.pitch = -0.36 * view.field_of_view};
  const bool is_placed = view.x && view.z && view.altitude;
  const MapPoint hills =
      is_placed ? MapPoint{} : find_highland(ground, {side / 5, side / 5}, side / 12);
  const glm::dvec3 target = point_at(ground, hills);
  const glm::dvec3 back =
      target - 0.55 * side * direction_of(ground, target, {view.heading.value_or(0), 0});
  viewpoint.place = {view.x.value_or(back.x), view.z.value_or(back.z)};
  const double climb = ground.height(target) - ground.height(point_at(ground, viewpoint.place));
  viewpoint.altitude = view.altitude.value_or(std::max(climb, 0.0) + side / 8);
  return viewpoint;
}

}  // namespace

CameraAndSun choose_opening(const OpeningView& view, const Ground& ground, double side) {
  const Ground steady{ground.radius,
                      ground.undrained_height ? ground.undrained_height : ground.height};
  Viewpoint viewpoint =
      ground.is_sphere() ? view_planet(view, steady) : view_plane(view, steady, side);
  viewpoint.heading = view.heading.value_or(0);
  viewpoint.pitch = view.pitch.value_or(viewpoint.pitch);
  // Low side light shows relief. A whole planet needs a higher sun, or half of it is dark.
  const bool sees_globe = ground.is_sphere() && viewpoint.altitude > ground.radius / 4;
  return {viewpoint,
          {view.sun_azimuth.value_or(viewpoint.heading + (sees_globe ? 290 : 255)),
           view.sun_elevation.value_or(sees_globe ? 48 : 26)}};
}

void store_opening(const CameraAndSun& opening, const Ground& ground, OpeningView& view) {
  const auto rounded = [](double value, double steps) { return std::round(value * steps) / steps; };
  const auto [first, second] = opening.viewpoint.place;
  if (ground.is_sphere()) {
    view.latitude = rounded(first, 1e6);
    view.longitude = rounded(second, 1e6);
  } else {
    view.x = rounded(first, 10);
    view.z = rounded(second, 10);
  }
  view.altitude = rounded(opening.viewpoint.altitude, 10);
  view.heading = rounded(opening.viewpoint.heading, 10);
  view.pitch = rounded(opening.viewpoint.pitch, 10);
  view.sun_azimuth = rounded(opening.sun.azimuth, 10);
  view.sun_elevation = rounded(opening.sun.elevation, 10);
}

}  // namespace craton::viewer
