#include "host/compile/sculpts.h"

#include <algorithm>
#include <cmath>

#include "cuda/terrain/sculpt.h"
#include "host/base/error.h"
#include "host/base/words.h"
#include "host/compile/sculpt_tree.h"
#include "host/device/batch.h"
#include "host/formats/vector/read_geojson.h"

namespace craton {
namespace {

static_assert(static_cast<int>(SculptMode::mask) == static_cast<int>(SculptKind::mask));

constexpr size_t most_sculpt_vertices = size_t{1} << 21;
constexpr double usual_sculpt_rise = 100;

MapShape typed_shape(const Sculpt& sculpt) {
  MapShape shape{{{}}, sculpt.closed && sculpt.points.size() > 2};
  for (size_t i = 0; i < sculpt.points.size(); ++i) {
    shape.paths[0].push_back({sculpt.points[i]});
    if (sculpt.height.size() > 1) shape.paths[0].back().height = sculpt.height.at(i);
  }
  return shape;
}

/// Turns one sculpt's points and file into shapes on the bare plane or sphere.
class SculptReader {
 public:
  SculptReader(const CompiledTerrain& terrain, const Sculpt& sculpt)
      : terrain_(terrain), sculpt_(sculpt), radius_(terrain.program.radius) {}

  /// With `probes`, a vertex with no height takes the ground's, and an area the mean of those.
  std::vector<SculptShape> read(bool probes) {
    std::vector<MapShape> given;
    if (!sculpt_.file.empty())
      given = read_geojson(terrain_.recipe.folder / sculpt_.file, radius_ > 0);
    const size_t from_file = given.size();
    if (!sculpt_.points.empty()) given.push_back(typed_shape(sculpt_));

    std::vector<SculptShape> shapes;
    shapes.reserve(given.size());
    for (const MapShape& shape : given) shapes.push_back(placed(shape, probes));
    if (probes) take_ground_heights(shapes);
    for (size_t i = 0; i < shapes.size(); ++i) {
      try {
        finish(shapes[i]);
      } catch (const Error& error) {
        if (i >= from_file) throw;
        fail_input("{}: feature {}: {}", sculpt_.file.string(), given[i].feature, error.marked());
      }
    }
    return shapes;
  }

 private:
  /// An unknown height is NaN.
  [[nodiscard]] SculptShape placed(const MapShape& shape, bool probes) const {
    SculptShape result{.is_area = shape.is_area};
    for (const std::vector<MapVertex>& path : shape.paths) {
      std::vector<SculptVertex>& vertices = result.paths.emplace_back();
      for (const auto& [place, height] : path) {
        const Point point =
            radius_ > 0 ? direction_at(place[0], place[1]) : Point{place[0], 0, place[1]};
        const double own = sculpt_.height.size() == 1
                               ? sculpt_.height[0]
                               : height.value_or(probes ? NAN : usual_sculpt_rise);
        vertices.push_back(
            {Vec3<double>{point[0], point[1], point[2]} * (radius_ > 0 ? radius_ : 1),
             sculpt_.mode == SculptMode::mask ? 0 : own});
      }
    }
    return result;
  }

  void take_ground_heights(std::vector<SculptShape>& shapes) const {
    CpuEvaluator evaluator;
    DeviceProgram program = terrain_.on_cpu();
    program.is_exact = true;
    for (SculptShape& shape : shapes) {
      std::vector<SculptVertex*> unknown;
      std::vector<Vec3<double>> points;
      for (std::vector<SculptVertex>& path : shape.paths) {
        for (SculptVertex& vertex : path) {
          if (!std::isnan(vertex.height)) continue;
          unknown.push_back(&vertex);
          points.push_back(vertex.point);
        }
      }
      if (unknown.empty()) continue;
      const float* heights =
          evaluator.evaluate(program, point_batch(std::move(points), 0, {})).height;
      double sum = 0;
      for (size_t i = 0; i < unknown.size(); ++i) sum += heights[i];
      for (size_t i = 0; i < unknown.size(); ++i)
        unknown[i]->height = shape.is_area ? sum / static_cast<double>(unknown.size()) : heights[i];
    }
  }

  /// Closes an area's rings, and on a planet cuts long segments along their great circles.
  void finish(SculptShape& shape) {
    for (std::vector<SculptVertex>& path : shape.paths) {
      if (shape.is_area) path.push_back(path.front());
      std::vector<SculptVertex> cut{path.front()};
      for (const SculptVertex& next : std::span(path).subspan(1)) extend(cut, next);
      path = std::move(cut);
    }
    if (!shape.is_area || radius_ == 0) return;
    const Vec3<double> centre = centre_of(shape, radius_);
    for (const std::vector<SculptVertex>& path : shape.paths) {
      if (std::ranges::any_of(path, [&](const SculptVertex& vertex) {
            return dot(vertex.point, centre) < radius_ * radius_ / 2;
          }))
        fail_input("the area reaches over 60° from its centre. Cut it into smaller ones.");
    }
  }

  // NOLINTNEXTLINE(misc-no-recursion): to a depth of 11.
  void extend(std::vector<SculptVertex>& path, const SculptVertex& next) {
    const SculptVertex last = path.back();
    const Vec3<double> span = next.point - last.point;
    if (dot(span, span) == 0) return;
    if (radius_ == 0 || dot(span, span) * 360000 < radius_ * radius_) {
      if (++vertices_ > most_sculpt_vertices)
        fail_input("there are over {} segments. Simplify the lines.", most_sculpt_vertices);
      path.push_back(next);
      return;
    }
    const Vec3<double> sum = last.point + next.point;
    const double length = std::sqrt(dot(sum, sum));
    if (length < 1e-3 * radius_)
      fail_input("a segment joins opposite sides of the planet. Add a point between its ends.");
    extend(path, {sum * (radius_ / length), (last.height + next.height) / 2});
    extend(path, next);
  }

  const CompiledTerrain& terrain_;
  const Sculpt& sculpt_;
  double radius_;
  size_t vertices_ = 0;
};

/// Returns the lowest and the highest of its heights, or an empty range.
Range add_sculpt_nodes(CompiledTerrain& terrain, size_t index, bool probes) {
  const Sculpt& sculpt = terrain.recipe.sculpts[index];
  std::vector<SculptShape> shapes;
  try {
    shapes = SculptReader(terrain, sculpt).read(probes);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::input) throw;
    fail_input("sculpt.{}: {}", sculpt.name.empty() ? std::to_string(index) : sculpt.name,
               error.marked());
  }
  if (shapes.empty() && !sculpt.file.empty())
    add_warning(terrain,
                fmt::format("{} holds no point, line or area.", in_quotes(sculpt.file.string())));

  Range heights{HUGE_VAL, -HUGE_VAL};
  for (const SculptShape& shape : shapes) {
    for (const std::vector<SculptVertex>& path : shape.paths) {
      for (const SculptVertex& vertex : path) {
        heights = {std::min(heights.min, vertex.height), std::max(heights.max, vertex.height)};
        if (sculpt.mode != SculptMode::mask) terrain.sculpted_places.push_back(vertex.point);
      }
    }
  }
  const std::vector<SculptNode> nodes = build_sculpt_tree(shapes, terrain.program.radius);
  const TableOffset offset = terrain.add_table<SculptNode>(nodes);
  SculptProgram& program = terrain.table<SculptProgram>(terrain.program.sculpts)[index];
  program.nodes = offset;
  program.node_count = static_cast<int32_t>(nodes.size());
  return heights;
}

}  // namespace

int32_t sculpt_index(const Recipe& recipe, const std::string& name) {
  const auto found = std::ranges::find(recipe.sculpts, name, &Sculpt::name);
  return name.empty() || found == recipe.sculpts.end()
             ? no_index
             : static_cast<int32_t>(found - recipe.sculpts.begin());
}

void compile_sculpts(CompiledTerrain& terrain) {
  const Recipe& recipe = terrain.recipe;
  Program& program = terrain.program;
  if (recipe.sculpts.empty()) return;
  std::vector<SculptProgram> programs;
  for (const Sculpt& sculpt : recipe.sculpts) {
    const bool is_mask =
        !sculpt.name.empty() && std::ranges::count(recipe.layers, sculpt.name, &Layer::mask) != 0;
    const double falloff = std::max(sculpt.falloff, 1e-4);
    programs.push_back(
        {.kind = sculpt.enabled ? static_cast<SculptKind>(sculpt.mode) : SculptKind::mask,
         .shapes_layers = is_mask || (sculpt.enabled && sculpt.mode == SculptMode::add),
         .reach = static_cast<float>(sculpt.radius + falloff),
         .falloff = static_cast<float>(falloff)});
    program.sculpts_shape_layers = program.sculpts_shape_layers || programs.back().shapes_layers;
  }
  program.sculpt_count = static_cast<int32_t>(programs.size());
  program.sculpts = terrain.add_table<SculptProgram>(programs);
  for (size_t index = 0; index < programs.size(); ++index) {
    if (programs[index].kind == SculptKind::level && !programs[index].shapes_layers) continue;
    const Range heights = add_sculpt_nodes(terrain, index, false);
    if (programs[index].kind != SculptKind::add) continue;
    terrain.sculpted_rise.min += std::min(heights.min, 0.0);
    terrain.sculpted_rise.max += std::max(heights.max, 0.0);
  }
}

void compile_levelling(CompiledTerrain& terrain) {
  bool levels = false;
  for (size_t index = 0; index < terrain.recipe.sculpts.size(); ++index) {
    const Sculpt& sculpt = terrain.recipe.sculpts[index];
    if (!sculpt.enabled || sculpt.mode != SculptMode::level) continue;
    const Range heights = add_sculpt_nodes(terrain, index, true);
    Range& bounds = terrain.height_bounds;
    bounds = {std::max<double>(std::min(bounds.min, heights.min), terrain.program.min_height),
              std::max(bounds.max, heights.max)};
    levels = true;
  }
  terrain.program.sculpts_level = levels;
}

}  // namespace craton
