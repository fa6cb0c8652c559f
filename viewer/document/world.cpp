#include "viewer/document/world.h"

#include <algorithm>
#include <limits>

#include "craton/error.h"
#include "craton/recipe_io.h"
#include "host/backend/cpu_backend.h"
#include "host/backend/height_range.h"

namespace craton::viewer {
namespace {

Ground ground_of(const Terrain& terrain) {
  const Surface& surface = terrain.recipe().surface;
  const double sea = surface.sea_level.value_or(-std::numeric_limits<double>::infinity());
  const double radius = surface.shape == Shape::sphere ? surface.radius : 0;
  const auto height = [compiled = terrain.compiled(), radius, sea](glm::dvec3 point) {
    thread_local CpuEvaluator evaluator;
    point = radius > 0 ? glm::normalize(point) * radius : glm::dvec3(point.x, 0, point.z);
    const Batch batch = point_batch({{point.x, point.y, point.z}}, 0, {});
    return std::max<double>(*evaluator.evaluate(compiled->view(), batch).height, sea);
  };
  return {radius, height};
}

bool differs_only_in_look(Recipe first, const Recipe& second) {
  first.materials = second.materials;
  first.atmosphere = second.atmosphere;
  first.water = second.water;
  first.view = second.view;
  return first == second;
}

}  // namespace

World::World(const Recipe& source) : recipe(source), terrain(source), ground(ground_of(terrain)) {
  const CompiledTerrain& compiled = *terrain.compiled();
  heights = estimate_height_range(compiled, compiled.extent);
  side = std::max(compiled.extent.width, compiled.extent.depth);
}

std::optional<World> WorldBuilder::follow(const Recipe& wanted, const World& shown) {
  try {
    if (is_busy()) {
      if (build_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return {};
      error_.clear();
      return build_.get();
    }
    if (wanted == shown.recipe) {
      tried_.reset();
      error_.clear();
      return {};
    }
    if (wanted == tried_) return {};
    tried_ = wanted;
    validate(wanted);
    if (differs_only_in_look(wanted, shown.recipe)) {
      error_.clear();
      World restyled = shown;
      restyled.recipe = wanted;
      return restyled;
    }
    build_ = std::async(std::launch::async, [wanted] { return World(wanted); });
  } catch (const Error& error) {
    error_ = error.what();
  }
  return {};
}

}  // namespace craton::viewer
