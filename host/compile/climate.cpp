#include "host/compile/climate.h"

#include <algorithm>
#include <cmath>

#include "host/compile/climate_solver.h"
#include "host/device/batch.h"

namespace craton {
namespace {

constexpr double metres_per_degree = 111195;  // On Earth.

/// Sets the Program's grid, and returns the place of each cell on the bare shape.
std::vector<Vec3<double>> lay_on_sphere(CompiledTerrain& terrain, ClimateGrid& grid) {
  grid.columns = 512;
  grid.rows = 256;
  const double degrees = 180.0 / grid.rows;
  grid.cell = degrees * metres_per_degree;
  std::vector<SineCosine> lines;
  for (int x = -climate_apron; x < grid.columns + climate_apron; ++x)
    lines.push_back(sine_cosine((x + 0.5) * degrees - 180));
  const size_t first_row = lines.size() + climate_apron;
  for (int y = -climate_apron; y < grid.rows + climate_apron; ++y)
    lines.push_back(sine_cosine(90 - (y + 0.5) * degrees));
  terrain.program.climate.lines = terrain.add_table<SineCosine>(lines);

  std::vector<Vec3<double>> points;
  for (int y = 0; y < grid.rows; ++y) {
    const SineCosine& row = lines[first_row + y];
    for (const SineCosine& column : std::span(lines).subspan(climate_apron, grid.columns)) {
      points.push_back(
          Vec3<double>{column.sine * row.cosine, row.sine, column.cosine * row.cosine} *
          terrain.program.radius);
      grid.latitudes.push_back(static_cast<float>(90 - (y + 0.5) * degrees));
    }
  }
  return points;
}

/// The grid is turned to the wind, and is large enough to hold the extent at any angle.
std::vector<Vec3<double>> lay_on_plane(CompiledTerrain& terrain, ClimateGrid& grid) {
  const Climate& climate = *terrain.recipe.climate;
  const Extent& extent = terrain.extent;
  grid.columns = grid.rows = 192;
  grid.cell = 1.7 * std::max(extent.width, extent.depth) / grid.columns;
  const double size = std::abs(climate.latitude);
  const double usual = size >= 30 && size <= 65 ? 270 : climate.latitude < 0 ? 110 : 70;
  const SineCosine from = sine_cosine(climate.wind.value_or(usual));
  const Vec3<double> axes[2]{{-from.sine, 0, from.cosine}, {-from.cosine, 0, -from.sine}};
  const Vec3<double> centre{extent.west + extent.width / 2, 0, extent.north + extent.depth / 2};
  const double middle = (grid.columns - 1) / 2.0;
  for (int i = 0; i < 2; ++i) {
    Vec3<double>& row = terrain.program.climate.rows[i] = axes[i] * (1 / grid.cell);
    row[1] = middle - dot(row, centre);
  }

  std::vector<Vec3<double>> points;
  for (int y = 0; y < grid.rows; ++y) {
    for (int x = 0; x < grid.columns; ++x) {
      points.push_back(centre + (axes[0] * (x - middle) + axes[1] * (y - middle)) * grid.cell);
      const double latitude = climate.latitude - points.back()[2] / metres_per_degree;
      grid.latitudes.push_back(static_cast<float>(std::clamp(latitude, -90.0, 90.0)));
    }
  }
  return points;
}

std::vector<float> heights_under(const CompiledTerrain& terrain,
                                 std::span<const Vec3<double>> points, double footprint) {
  constexpr size_t step = 4096;
  std::vector<float> heights(points.size());
  CpuEvaluator evaluator;
  for (size_t first = 0; first < points.size(); first += step) {
    const auto part = points.subspan(first, std::min(step, points.size() - first));
    const Batch batch = point_batch({part.begin(), part.end()}, static_cast<float>(footprint), {});
    std::copy_n(evaluator.evaluate(terrain.view(), batch).height, part.size(), &heights[first]);
  }
  return heights;
}

std::vector<ClimateCell> with_apron(const ClimateGrid& grid,
                                    const std::vector<ClimateCell>& cells) {
  std::vector<ClimateCell> padded;
  for (int y = -climate_apron; y < grid.rows + climate_apron; ++y) {
    const size_t row = std::clamp(y, 0, grid.rows - 1);
    for (int x = -climate_apron; x < grid.columns + climate_apron; ++x) {
      const int column =
          grid.is_sphere ? (x + grid.columns) % grid.columns : std::clamp(x, 0, grid.columns - 1);
      padded.push_back(cells[row * grid.columns + column]);
    }
  }
  return padded;
}

}  // namespace

void compile_climate(CompiledTerrain& terrain) {
  const Recipe& recipe = terrain.recipe;
  if (!recipe.climate || !recipe.climate->enabled) return;
  const Climate& climate = *recipe.climate;
  ClimateGrid grid{.is_sphere = terrain.is_sphere(),
                   .has_sea = recipe.surface.sea_level.has_value()};
  const std::vector<Vec3<double>> points =
      grid.is_sphere ? lay_on_sphere(terrain, grid) : lay_on_plane(terrain, grid);
  const double footprint =
      grid.is_sphere ? 180 * radians_per_degree * terrain.program.radius / grid.rows : grid.cell;
  const auto base_level = static_cast<float>(recipe.surface.sea_level.value_or(0));
  grid.altitudes = heights_under(terrain, points, footprint);
  for (float& altitude : grid.altitudes) altitude -= base_level;

  const double unit = climate_height_unit(climate);
  ClimateProgram& result = terrain.program.climate;
  result.applies = true;
  result.sides = {grid.columns, grid.rows};
  result.cells = terrain.add_table<ClimateCell>(with_apron(grid, solve_climate(grid, climate)));
  result.base_level = base_level;
  result.lowest_altitude = grid.has_sea ? 0 : -1e30f;
  result.lapse = static_cast<float>(climate.lapse_rate / 1000);
  result.lift_scale = static_cast<float>(1 / (700 * unit));
  result.coast_scale = static_cast<float>(1 / (100 * unit));
}

void compile_sand_and_ice(CompiledTerrain& terrain, FieldBuilder& fields) {
  ClimateProgram& result = terrain.program.climate;
  if (!result.applies) return;
  const Climate& climate = *terrain.recipe.climate;
  // Under a millimetre, their reciprocals would overflow.
  result.ice = climate.ice < 1e-3 ? 0 : static_cast<float>(climate.ice);
  result.dunes = climate.dunes < 1e-3 ? 0 : static_cast<float>(climate.dunes);
  if (result.dunes != 0) {
    const FieldSpec spec{.seed = Seed(terrain.recipe.seed).child("climate").child("dunes"),
                         .wavelength = 17 * climate.dunes,
                         .octaves = 3,
                         .noise = Noise::dunes,
                         .lacunarity = 5.3,
                         .persistence = 0.13,
                         .wind = climate.wind.value_or(70)};
    result.dune_field = fields.add(spec);
    // A wind across a planet's axis blows straight into the ground at two places in the tropics,
    // which then have no dunes. One along the axis does so only near the poles.
    if (terrain.is_sphere()) result.dune_field.wind = {0.5f, 0.3f, 2.1f};
    result.dune_warp =
        fields.add(Warp{.wavelength = 15 * climate.dunes, .amplitude = 2.4 * climate.dunes}, spec);
  }
  terrain.height_bounds.max += 1.1 * climate.ice + 1.4 * climate.dunes;
  if (result.ice + result.dunes != 0) {
    terrain.height_bounds.max = std::max(
        terrain.height_bounds.max, result.base_level + 1.1 * climate.ice + 1.4 * climate.dunes);
  }
}

}  // namespace craton
