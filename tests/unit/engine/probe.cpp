#include "tests/unit/engine/probe.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <string>

#include "craton/recipe_io.h"

namespace craton::test {

Terrain make_terrain(std::string_view surface, std::string_view rest) {
  return Terrain(parse_recipe("[surface]\n" + std::string(surface) + "\n" + std::string(rest)));
}

std::vector<Point> scatter(const Terrain& terrain, int count, double spread, const Point& centre) {
  std::mt19937_64 random(static_cast<uint64_t>(count));
  const auto next = [&] { return static_cast<double>(random() >> 11U) * 0x1p-52 - 1; };
  const Surface& surface = terrain.recipe().surface;
  std::vector<Point> points(count);
  for (Point& point : points) {
    point = along(centre, {next(), next(), next()}, spread);
    if (surface.shape == Shape::sphere) {
      point = along({}, unit(point), surface.radius);
    } else {
      point[1] = 0;
    }
  }
  return points;
}

std::vector<double> heights_at(const Terrain& terrain, const std::vector<Point>& points,
                               double detail) {
  std::vector<double> heights;
  for (const Sample& sample : terrain.sample(points, detail)) heights.push_back(sample.height);
  return heights;
}

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

namespace {

double covariance(const std::vector<double>& a, const std::vector<double>& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0) / static_cast<double>(a.size()) -
         mean(a) * mean(b);
}

}  // namespace

double deviation(const std::vector<double>& values) {
  return std::sqrt(covariance(values, values));
}

double correlation(const std::vector<double>& a, const std::vector<double>& b) {
  return covariance(a, b) / (deviation(a) * deviation(b));
}

double angle_between(const Point& a, const Point& b) {
  const Point across = cross(a, b);
  return std::atan2(std::sqrt(dot(across, across)), dot(a, b)) * 180 / std::numbers::pi;
}

Point along(const Point& a, const Point& b, double scale) {
  return {a[0] + b[0] * scale, a[1] + b[1] * scale, a[2] + b[2] * scale};
}

Point unit(const Point& vector) {
  return along({}, vector, 1 / std::sqrt(dot(vector, vector)));
}

double dot(const Point& a, const Point& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

Point cross(const Point& a, const Point& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace craton::test
