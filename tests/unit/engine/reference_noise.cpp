#include <algorithm>
#include <cmath>

#include "tests/unit/engine/probe.h"
#include "tests/unit/engine/reference.h"

namespace craton::test {
namespace {

/// A lattice point near the sample.
struct Neighbour {
  Point from;  ///< The way from it to the sample, in cells.
  Point random;
  double number;
};

/// Every lattice point from `low` to `high` cells past the one below the sample.
std::vector<Neighbour> neighbours(const Octave& octave, int dimensions, const Point& point,
                                  double centre, int low, int high) {
  constexpr std::array<uint32_t, 3> multipliers{0x9e3779b1U, 0x85ebca77U, 0xc2b2ae3dU};
  const int side = high - low + 1;
  std::vector<Neighbour> result(dimensions == 2 ? side * side : side * side * side);
  for (size_t n = 0; n < result.size(); ++n) {
    uint32_t hashed = 0;
    for (int i = 0, rest = static_cast<int>(n); i < dimensions; ++i, rest /= side) {
      const double cells = point.at(i) * octave.frequency + octave.shift[i] + 0.5;
      const double index = std::floor(cells) + low + rest % side;
      result[n].from.at(i) = cells - centre - index;
      const auto wrapped = static_cast<uint32_t>(static_cast<int64_t>(index)) + 0x4b400000U;
      hashed ^= wrapped * multipliers.at(i) + octave.seed[i];
    }
    hashed *= 0x27d4eb2dU;
    const auto draw = [&](int k) { return static_cast<int32_t>(hashed << (7 * k)) * 0x1p-31; };
    result[n].random = {draw(0), draw(1), dimensions == 3 ? draw(2) : 0};
    result[n].number = static_cast<int32_t>((hashed ^ (hashed >> 16U)) * 0x27d4eb2dU) * 0x1p-31;
  }
  return result;
}

double interpolated_noise(const NoiseField& field, const Octave& octave, const Point& point) {
  double sum = 0;
  for (const Neighbour& corner : neighbours(octave, field.dimensions, point, 0, 0, 1)) {
    double weight = 1;
    for (const double offset : corner.from) {
      const double t = 1 - std::abs(offset);
      weight *= t * t * t * (t * (6 * t - 15) + 10);
    }
    sum += weight *
           (field.noise == NoiseKind::value ? corner.random[0] : dot(corner.random, corner.from));
  }
  if (field.noise == NoiseKind::value) return sum;
  return sum * (field.dimensions == 2 ? 1.5 : 1.4);
}

/// Sums over every nearby lattice point, with no search for the simplex.
double simplex_noise(const NoiseField& field, const Octave& octave, const Point& point) {
  const double n = field.dimensions;
  const Point diagonal{1, 1, n - 2};
  const Point skewed = along(point, diagonal, dot(point, diagonal) * (std::sqrt(n + 1) - 1) / n);
  double sum = 0;
  for (const Neighbour& corner : neighbours(octave, field.dimensions, skewed, 0, -1, 2)) {
    const Point from =
        along(corner.from, diagonal, -dot(corner.from, diagonal) * (1 - 1 / std::sqrt(n + 1)) / n);
    sum += std::pow(std::max(0.5 - dot(from, from), 0.0), 3) * dot(corner.random, from);
  }
  return sum * (field.dimensions == 2 ? 30 : 31);
}

/// Squared distances and numbers, nearest first.
std::vector<std::pair<double, double>> feature_points(const NoiseField& field, const Octave& octave,
                                                      const Point& point) {
  std::vector<std::pair<double, double>> points;
  for (const Neighbour& cell : neighbours(octave, field.dimensions, point, 0.5, -2, 2)) {
    const Point from = along(cell.from, cell.random, -0.5 * field.jitter);
    points.emplace_back(dot(from, from), cell.number);
  }
  std::ranges::sort(points);
  return points;
}

double voronoi_noise(const NoiseField& field, const Octave& octave, const Point& point) {
  const auto points = feature_points(field, octave, point);
  const double first = std::sqrt(points[0].first);
  const double second = std::sqrt(points[1].first);
  if (field.feature == CellFeature::nearest) return 2 * first - 1;
  if (field.feature == CellFeature::second_nearest) return 2 * second - 1.5;
  return field.feature == CellFeature::border ? 2 * (second - first) - 1 : points[0].second;
}

}  // namespace

double reference_field(const CompiledTerrain& terrain, const NoiseField& field,
                       const Point& point) {
  double sum = 0;
  double weight = 1;
  for (int i = 0; i < field.octave_count; ++i) {
    const Octave& octave = terrain.octaves.at(field.first_octave + i);
    double value = field.noise == NoiseKind::simplex   ? simplex_noise(field, octave, point)
                   : field.noise == NoiseKind::voronoi ? voronoi_noise(field, octave, point)
                                                       : interpolated_noise(field, octave, point);
    if (field.fractal == FractalKind::billow) value = 2 * std::abs(value) - 1;
    if (field.fractal == FractalKind::ridged) {
      const double ridge = std::max(1 - std::abs(value), 0.0);
      value = 2 * ridge * ridge * weight - 1;
      weight = 0.2 + 0.8 * ridge * weight;
    }
    sum += octave.amplitude * value;
  }
  return sum;
}

std::vector<double> reference_zone_weights(const CompiledTerrain& terrain, const Point& point) {
  const BiomeProgram& biomes = terrain.program.biomes;
  const auto zones =
      feature_points(biomes.field, terrain.octaves.at(biomes.field.first_octave), point);
  std::vector<double> weights(biomes.count);
  double total = 0;
  for (const auto& [squared, number] : zones) {
    const double past = (squared - zones[0].first) / terrain.recipe.biome_map.blend;
    const double claim = std::pow(std::max(1 - past, 0.0), 2);
    weights.at(std::upper_bound(biomes.borders, biomes.borders + biomes.count, number) -
               biomes.borders) += claim;
    total += claim;
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

}  // namespace craton::test
