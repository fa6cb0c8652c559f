// What the tests of plates, climate, sculpts and scatter share.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "craton/raster.h"
#include "craton/recipe_io.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {

inline Sample ground_at(const Terrain& terrain, double first, double second) {
  const bool is_planet = terrain.recipe().surface.shape == Shape::sphere;
  return terrain.sample({{is_planet ? direction_at(first, second) : Point{first, 0, second}}})
      .at(0);
}

/// A planet's map of 360 × 181 samples, a degree apart, without the repeated last column.
struct GlobeMap {
  GlobeMap(const Terrain& terrain, Map map) : values(size_t{361} * 181) {
    make_raster(terrain, {.map = map, .resolution = Resolution{361, 181}}, values);
  }

  [[nodiscard]] double at(int latitude, int longitude) const {
    return values.at(static_cast<size_t>(90 - latitude) * 361 + (longitude + 540) % 360);
  }

  /// The mean by area of `value(latitude, longitude)`.
  template <class Value>
  static double mean_of(const Value& value) {
    double sum = 0;
    double total = 0;
    for (int latitude = -89; latitude < 90; ++latitude) {
      const double area = std::cos(latitude * std::numbers::pi / 180);
      for (int longitude = -180; longitude < 180; ++longitude)
        sum += area * value(latitude, longitude);
      total += 360 * area;
    }
    return sum / total;
  }

  std::vector<float> values;
};

/// The difference between the slope that each normal gives and that of central differences `step`
/// metres long, in rising order.
inline std::vector<double> slope_errors(const Terrain& terrain, const std::vector<Point>& points,
                                        double step) {
  const Surface& surface = terrain.recipe().surface;
  const std::vector<Sample> samples = terrain.sample(points);
  std::vector<double> errors;
  for (size_t i = 0; i < points.size(); ++i) {
    const Point up = surface.shape == Shape::sphere ? unit(points[i]) : Point{0, 1, 0};
    const Point way = unit(cross(up, {0.3 + static_cast<double>(i % 5), 0.5, -2}));
    const std::vector<double> ends =
        heights_at(terrain, {along(points[i], way, step), along(points[i], way, -step)});
    const Point normal = as_point(samples[i].normal);
    const double stretch =
        surface.shape == Shape::sphere ? 1 + samples[i].height / surface.radius : 1;
    errors.push_back(
        std::abs(-dot(normal, way) / dot(normal, up) * stretch - (ends[0] - ends[1]) / (2 * step)));
  }
  std::ranges::sort(errors);
  return errors;
}

}  // namespace craton::test
