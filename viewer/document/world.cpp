#include "viewer/document/world.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include <glm/trigonometric.hpp>

#include "host/compile/height_range.h"
#include "host/device/batch.h"
#include "host/terrain/device_terrain.h"
#include "viewer/camera/opening.h"
#include "viewer/camera/pose.h"
#include "viewer/document/ground_probe.h"

namespace craton::viewer {
namespace {

/// The point of the bare shape under a point. `radius` is 0 for a plane.
Vec3<double> foot_of(glm::dvec3 point, double radius) {
  point = radius > 0 ? glm::normalize(point) * radius : glm::dvec3(point.x, 0, point.z);
  return {point.x, point.y, point.z};
}

Ground undrained_ground(const Terrain& terrain) {
  const Surface& surface = terrain.recipe().surface;
  const double sea = surface.sea_level.value_or(-std::numeric_limits<double>::infinity());
  const double radius = surface.shape == Shape::sphere ? surface.radius : 0;
  const auto height = [compiled = terrain.compiled(), radius, sea](glm::dvec3 point) {
    thread_local CpuEvaluator evaluator;
    const Batch batch = point_batch({foot_of(point, radius)}, 0, {});
    return std::max<double>(*evaluator.evaluate(compiled->view(), batch).height, sea);
  };
  return {radius, height};
}

/// Its height is exact from the first call at `start`.
Ground drained_ground(const Terrain& terrain, const Ground& undrained, glm::dvec3 start) {
  const auto probe = std::make_shared<GroundProbe>(terrain.compiled());
  const double radius = undrained.radius;
  (void)probe->exact_height(foot_of(start, radius));
  const auto height = [probe, radius](glm::dvec3 point) {
    return probe->height(foot_of(point, radius));
  };
  return {radius, height, undrained.height};
}

Ground floor_of(const Box& box) {
  const auto middle = [&](size_t axis) { return box.corner[axis] + box.size[axis] / 2; };
  return {.height = [floor = box.corner[1]](glm::dvec3 /*point*/) { return floor; },
          .focus = Ground::Focus{{middle(0), middle(1), middle(2)},
                                 std::hypot(box.size[0], box.size[1], box.size[2])}};
}

}  // namespace

World::World(const Recipe& source, const std::optional<VoxelRequest>& volume,
             const BackendOptions& backend, const ProgressCallback& progress)
    : recipe(source), terrain(source), ground(undrained_ground(terrain)), request(volume) {
  const CompiledTerrain& compiled = *terrain.compiled();
  solve_drainage(compiled, resolve({.kind = BackendKind::cpu, .threads = backend.threads}).threads,
                 progress);
  heights = estimate_height_range(compiled, compiled.extent);
  side = std::max(compiled.extent.width, compiled.extent.depth);
  if (volume) {
    block = std::make_shared<const VoxelBox>(terrain, *volume, backend);
    ground = floor_of(block->box);
  } else if (compiled.drainage) {
    const Viewpoint start = choose_opening(recipe.view, ground, side).viewpoint;
    ground = drained_ground(terrain, ground, point_at(ground, start.place));
  }
}

World World::preview(const Recipe& source) {
  Recipe undrained = source;
  if (undrained.drainage) undrained.drainage->enabled = false;
  World world(undrained);
  world.recipe = source;
  world.is_preview = drains(source);
  return world;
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

}  // namespace craton::viewer
