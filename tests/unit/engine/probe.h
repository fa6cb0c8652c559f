// Short ways for the engine's tests to make a terrain and look at it.
#pragma once

#include <string_view>
#include <vector>

#include "craton/terrain.h"
#include "host/device/batch.h"

namespace craton::test {

/// `surface` is the body of the [surface] table, and `rest` the tables after it.
Terrain make_terrain(std::string_view surface, std::string_view rest);

inline constexpr std::string_view plane = "shape = 'plane'";
inline constexpr std::string_view small_sphere = "shape = 'sphere'\nradius = 5000";
inline constexpr std::string_view earth_sphere = "shape = 'sphere'\nradius = 6371000";

/// The same points every time: within `spread` of `centre` along each axis, and on the bare shape.
std::vector<Point> scatter(const Terrain& terrain, int count, double spread = 5000,
                           const Point& centre = {});

std::vector<double> heights_at(const Terrain& terrain, const std::vector<Point>& points,
                               double detail = 0);

double mean(const std::vector<double>& values);
double deviation(const std::vector<double>& values);
double correlation(const std::vector<double>& a, const std::vector<double>& b);

/// Degrees between two directions.
double angle_between(const Point& a, const Point& b);

template <class Vector>
Point as_point(const Vector& vector) {
  return {vector[0], vector[1], vector[2]};
}

/// `a + b * scale`.
Point along(const Point& a, const Point& b, double scale);
Point unit(const Point& vector);
double dot(const Point& a, const Point& b);
Point cross(const Point& a, const Point& b);

}  // namespace craton::test
