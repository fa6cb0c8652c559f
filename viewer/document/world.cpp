#include "viewer/document/world.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <glm/trigonometric.hpp>

#include "craton/error.h"
#include "craton/recipe_io.h"
#include "host/compile/height_range.h"
#include "host/device/batch.h"
#include "viewer/camera/pose.h"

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
    return std::max<double>(*evaluator.evaluate(compiled->on_cpu(), batch).height, sea);
  };
  return {radius, height};
}

Ground floor_of(const Box& box) {
  const auto middle = [&](size_t axis) { return box.corner[axis] + box.size[axis] / 2; };
  return {.height = [floor = box.corner[1]](glm::dvec3 /*point*/) { return floor; },
          .focus = Ground::Focus{{middle(0), middle(1), middle(2)},
                                 std::hypot(box.size[0], box.size[1], box.size[2])}};
}

bool differs_only_in_look(Recipe first, const World& shown) {
  const Recipe& second = shown.recipe;
  const bool box_follows_view = shown.request && !shown.request->box;
  if (box_follows_view && (first.view.x != second.view.x || first.view.z != second.view.z)) {
    return false;
  }
  first.materials = second.materials;
  first.atmosphere = second.atmosphere;
  first.water = second.water;
  first.view = second.view;
  return first == second;
}

}  // namespace

World::World(const Recipe& source, const std::optional<VoxelRequest>& volume,
             const BackendOptions& backend)
    : recipe(source), terrain(source), ground(ground_of(terrain)), request(volume) {
  const CompiledTerrain& compiled = *terrain.compiled();
  heights = estimate_height_range(compiled, compiled.extent);
  side = std::max(compiled.extent.width, compiled.extent.depth);
  if (!volume) return;
  block = std::make_shared<const VoxelBox>(terrain, *volume, backend);
  ground = floor_of(block->box);
}

OpeningView World::opening() const {
  OpeningView view = recipe.view;
  if (!ground.focus) return view;
  // From the south-east, the side that the clip plane opens.
  constexpr double heading = 325;
  constexpr double pitch = -22;
  const double distance =
      0.45 * ground.focus->size / std::sin(glm::radians(view.field_of_view / 2));
  const glm::dvec3 eye =
      ground.focus->centre - distance * direction_of(ground, {}, {heading, pitch});
  view.x = eye.x;
  view.z = eye.z;
  view.altitude = ground.altitude(eye);
  view.heading = heading;
  view.pitch = pitch - 3;  // The nearest corner looms, and needs more room.
  view.sun_azimuth = view.sun_azimuth.value_or(215);
  view.sun_elevation = view.sun_elevation.value_or(42);
  return view;
}

std::optional<World> WorldBuilder::follow(const Recipe& wanted, const World& shown,
                                          const std::optional<VoxelRequest>& volume,
                                          const BackendOptions& backend) {
  try {
    if (is_busy()) {
      if (build_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return {};
      error_.clear();
      return build_.get();
    }
    if (wanted == shown.recipe && volume == shown.request) {
      tried_.reset();
      error_.clear();
      return {};
    }
    if (wanted == tried_ && volume == tried_volume_) return {};
    tried_ = wanted;
    tried_volume_ = volume;
    validate(wanted);
    if (volume == shown.request && differs_only_in_look(wanted, shown)) {
      error_.clear();
      World restyled = shown;
      restyled.recipe = wanted;
      return restyled;
    }
    build_ = std::async(std::launch::async, [=] { return World(wanted, volume, backend); });
  } catch (const Error& error) {
    error_ = error.what();
  } catch (const std::bad_alloc&) {
    error_ = "There is not enough memory for this.";
  }
  return {};
}

}  // namespace craton::viewer
