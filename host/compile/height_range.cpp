#include "host/compile/height_range.h"

#include <algorithm>
#include <tuple>

#include "host/device/batch.h"

namespace craton {
namespace {

struct SurveyPoint {
  float height;
  int rect;
  int column;
  int row;

  /// A total order, so every sort algorithm gives the same result.
  bool operator<(const SurveyPoint& other) const {
    return std::tie(height, rect, row, column) <
           std::tie(other.height, other.rect, other.row, other.column);
  }
};

std::vector<SurveyPoint> evaluate_survey(const DeviceProgram& program, const Batch& batch) {
  CpuEvaluator evaluator;
  const float* heights = evaluator.evaluate(program, batch).height;
  const BatchShape shape = batch.shape();
  std::vector<SurveyPoint> points;
  points.reserve(shape.entries());
  for (int rect = 0; rect < shape.rects; ++rect) {
    for (int row = 0; row < shape.height; ++row) {
      for (int column = 0; column < shape.width; ++column) {
        points.push_back({heights[shape.index(rect, row, column)], rect, column, row});
      }
    }
  }
  return points;
}

constexpr int close_up_side = 16;

/// A finer axis over the two cells around `line`, shifted if need be to stay inside the survey.
GridAxis close_up(const GridAxis& axis, int line, int lines) {
  const int first = std::clamp(line - 1, 0, lines - 3);
  return {axis.start + first * axis.step, axis.step * 2 / (close_up_side - 1), axis.divisor};
}

/// Widens `range` to the ground at some of the sculpts' vertices, which a survey could miss.
void take_sculpts(const CompiledTerrain& terrain, const Extent& region, Range& range) {
  std::vector<Vec3<double>> points;
  const size_t step = terrain.sculpted_places.size() / 4096 + 1;
  for (size_t i = 0; i < terrain.sculpted_places.size() && !terrain.area; i += step) {
    const Vec3<double>& place = terrain.sculpted_places[i];
    // On a plane, the nearest point of the region.
    points.push_back(
        terrain.is_sphere()
            ? place
            : Vec3<double>{std::clamp(place[0], region.west, region.west + region.width), 0,
                           std::clamp(place[2], region.north, region.north + region.depth)});
  }
  if (points.empty()) return;
  DeviceProgram program = terrain.on_cpu();
  program.drainage = nullptr;
  program.is_exact = true;
  for (const SurveyPoint& point : evaluate_survey(program, point_batch(std::move(points), 0, {})))
    range = {std::min<double>(range.min, point.height), std::max<double>(range.max, point.height)};
}

}  // namespace

Range survey_heights(const CompiledTerrain& terrain, const Extent& region, int side,
                     bool is_drained) {
  DeviceProgram program = terrain.on_cpu();
  if (!is_drained) program.drainage = nullptr;
  program.is_exact = true;  // The samples lie too far apart to share nodes.
  // Finer octaves hardly move the result, and leaving them out keeps the survey quick.
  const double across =
      terrain.is_sphere() ? terrain.recipe.surface.radius : std::max(region.width, region.depth);
  const auto footprint = static_cast<float>(across / (is_drained ? 2 * side : 32 * side));

  Batch survey;
  survey.width = survey.height = terrain.is_sphere() ? side * 3 / 8 : side;
  const int cells = survey.width - 1;
  if (terrain.is_sphere()) {
    for (int face = 0; face < cube_face_count; ++face) {
      survey.rects.push_back({.grid = cube_grid(face, cells), .footprint = footprint});
    }
  } else {
    const Grid grid =
        plane_grid(region.west, region.north, region.width / cells, region.depth / cells);
    survey.rects.push_back({.grid = grid, .footprint = footprint});
  }

  std::vector<SurveyPoint> points = evaluate_survey(program, survey);
  const int leads = side / 16;
  std::partial_sort(points.begin(), points.begin() + leads, points.end());
  std::partial_sort(points.rbegin(), points.rbegin() + leads, points.rend() - leads,
                    [](const SurveyPoint& a, const SurveyPoint& b) { return b < a; });
  points.erase(points.begin() + leads, points.end() - leads);

  Batch closer{{}, close_up_side, close_up_side};
  for (const SurveyPoint& lead : points) {
    GridRect rect = survey.rects[lead.rect];
    rect.grid.columns = close_up(rect.grid.columns, lead.column, survey.width);
    rect.grid.rows = close_up(rect.grid.rows, lead.row, survey.height);
    closer.rects.push_back(rect);
  }
  Range range{points.front().height, points.back().height};
  for (const SurveyPoint& point : evaluate_survey(program, closer)) {
    range = {std::min<double>(range.min, point.height), std::max<double>(range.max, point.height)};
  }
  if (terrain.program.sculpt_count != 0) take_sculpts(terrain, region, range);
  return range;
}

Range estimate_height_range(const CompiledTerrain& terrain, const Extent& region) {
  const Range& bounds = terrain.height_bounds;
  const Program& program = terrain.program;
  Range range = bounds;
  if (program.layer_count != 1 || program.layers[0].heightmap.width == 0 || terrain.drainage ||
      program.sculpt_count != 0) {
    range = survey_heights(terrain, region, 256, terrain.drainage != nullptr);
    const double margin = (terrain.drainage ? 0.1 : 0.04) * (range.max - range.min);
    range = {std::max(range.min - margin, bounds.min), std::min(range.max + margin, bounds.max)};
  }
  if (!(range.max > range.min)) range.max = range.min + 1;
  return range;
}

}  // namespace craton
