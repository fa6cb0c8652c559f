#include "viewer/scatter/scatter_streamer.h"

#include <algorithm>
#include <tuple>

#include "host/base/parallel.h"
#include "host/base/srgb.h"
#include "host/compile/scatter.h"
#include "host/lod/view.h"

namespace craton::viewer {
namespace {

glm::dvec3 to_glm(const Vec3<double>& point) {
  return {point[0], point[1], point[2]};
}

/// Stands of one shade, some hundreds of metres across, and each tree's own shade on top.
glm::vec3 natural_tint(const glm::dvec3& place, const Seed& own) {
  const glm::dvec3 phase =
      place / 61.0 +
      1.7 * glm::sin(glm::dvec3(place.y + place.z, place.z - place.x, place.x + place.y) / 149.0);
  const double stand =
      std::sin(phase.x) * std::sin(phase.z) + 0.5 * std::sin(phase.y + 0.7 * phase.x);
  const double warmth = 0.1 * stand + 0.36 * (own.child(0).fraction() - 0.5);
  return glm::dvec3(1 + warmth, 1, 1 - 0.5 * warmth) *
         (0.74 + 0.52 * own.child(1).fraction() + 0.08 * stand);
}

}  // namespace

ScatterStreamer::ScatterStreamer(TerrainPtr terrain)
    : terrain_(resolve({.kind = BackendKind::cpu}), std::move(terrain)) {
  const CompiledTerrain& host = terrain_.host();
  for (size_t index = 0; index < host.scatter.size(); ++index) {
    const Scatter& scatter = host.recipe.scatter[host.scatter[index].entry];
    const BuiltInModel model = find_built_in_model(scatter.model).value_or(BuiltInModel::conifer);
    const float ground_share = model == BuiltInModel::grass  ? 0.9F
                               : model == BuiltInModel::rock ? 0.45F
                                                             : 0;
    const Vec3<float> color =
        host.view().table<ScatterProgram>(host.program.scatters)[index].rule.color;
    try {
      kinds_.push_back({index,
                        PatchGrid(host, host.scatter[index]),
                        {color[0], color[1], color[2]},
                        scatter.color ? 0 : ground_share});
    } catch (const Error& error) {
      warnings_.push_back(error.marked());
    }
  }
}

std::vector<ScatterStreamer::Order> ScatterStreamer::find_missing(const Camera& camera,
                                                                  const Ground& ground) {
  const double altitude = ground.altitude(camera.position);
  const glm::dvec3 foot =
      camera.position - ground.up(camera.position) * ground.elevation(camera.position);
  const double foot_height = ground.elevation(camera.position) - altitude;
  const lod::Frustum frustum(camera.position, camera.relative_to_clip());
  std::vector<Order> missing;
  for (size_t index = 0; index < kinds_.size(); ++index) {
    Kind& kind = kinds_[index];
    const double side = kind.grid.side();
    const auto level_distance = [&](const LevelCell& cell) {
      return glm::distance(to_glm(kind.grid.point(cell, 0.5, 0.5)), foot);
    };
    std::erase_if(kind.patches, [&](const auto& entry) {
      return level_distance({entry.first[0], entry.first[1], entry.first[2]}) >
             1.3 * kind.reach + 2 * side;
    });
    // The ground around is taken to rise at no more than 35°.
    constexpr double steepest = 0.7;
    if (altitude > 1.25 * kind.reach || glm::length(foot) > 1e7 * side + ground.radius) continue;
    const double shadow = 4 * terrain().scatter[kind.index].radius;
    for (const PatchRange& range : kind.grid.around({foot.x, foot.y, foot.z}, kind.reach)) {
      for (int64_t number = 0; number < range.count(); ++number) {
        const LevelCell cell = range.at(number);
        const double across = level_distance(cell);
        const double distance = std::hypot(std::max(across - 0.75 * side, 0.0),
                                           std::max(altitude - steepest * (across + side), 0.0));
        if (distance > kind.reach || kind.patches.contains({cell.face, cell.x, cell.y})) continue;
        const glm::dvec3 centre = to_glm(kind.grid.point(cell, 0.5, 0.5));
        bool is_seen = false;
        const double step = steepest * across / 6;
        for (int i = -6; i <= 6 && !is_seen; ++i)
          is_seen = frustum.touches({centre + ground.up(centre) * (foot_height + i * step),
                                     0.75 * side + shadow + step / 2});
        missing.push_back({index, cell, distance / kind.reach, is_seen});
      }
    }
  }
  std::ranges::sort(missing, {},
                    [](const Order& order) { return std::tuple(!order.is_seen, order.distance); });
  return missing;
}

void ScatterStreamer::make(Order& order) const {
  thread_local const std::unique_ptr<Device> device =
      make_cpu_device(resolve(InstructionSet::automatic));
  const Kind& kind = kinds_[order.kind];
  std::vector<PlacedInstance> placed;
  device->begin_batch();
  place_in_patches(*device, terrain_,
                   {kind.index, kind.grid, {&order.cell, 1}, {}, kind.ground_share > 0}, placed);
  if (placed.empty()) return;

  const Ground shape{terrain().program.radius};
  const auto position_of = [&](const PlacedInstance& instance) {
    return to_glm(instance.point) + shape.up(to_glm(instance.point)) * double{instance.height};
  };
  glm::dvec3 sum(0);
  for (const PlacedInstance& instance : placed) sum += position_of(instance);
  lod::BoundingSphere& bounds = order.patch.bounds = {sum / static_cast<double>(placed.size()), 0};
  for (const PlacedInstance& instance : placed) {
    const Seed own(static_cast<int64_t>(bits_of(instance.yaw)) << 32U | bits_of(instance.height));
    const auto under = [&](int channel) {
      return linear_light_table()[channel_of(instance.ground_color, channel)];
    };
    const glm::vec3 follows =
        glm::vec3(under(0), under(1), under(2)) / glm::max(kind.own_color, 1e-3F);
    const glm::vec3 tint = glm::mix(
        natural_tint(to_glm(instance.point), own),
        follows * static_cast<float>(0.85 + 0.4 * own.child(1).fraction()), kind.ground_share);
    const glm::dvec3 offset = position_of(instance) - bounds.centre;
    order.patch.instances.push_back(
        {offset, glm::radians(instance.yaw), instance.scale,
         glm::vec4(glm::sqrt(glm::min(tint / 4.0F, 1.0F)), own.fraction()) * 255.0F + 0.5F});
    bounds.radius =
        std::max(bounds.radius, glm::length(offset) + terrain().scatter[kind.index].radius);
  }
  std::ranges::sort(order.patch.instances, std::greater(),
                    [](const DrawnInstance& one) { return one.tint_and_chance.a; });
}

void ScatterStreamer::keep(std::vector<Order> orders) {
  for (Order& order : orders)
    kinds_[order.kind].patches[{order.cell.face, order.cell.x, order.cell.y}] =
        std::move(order.patch);
}

void ScatterStreamer::update(const Camera& camera, const Ground& ground) {
  if (pending_.valid()) {
    if (pending_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return;
    keep(pending_.get());
  }
  std::vector<Order> orders = find_missing(camera, ground);
  if (orders.empty()) return;
  orders.resize(std::min<size_t>(orders.size(), 64 * thread_count()));
  pending_ = std::async(std::launch::async, [this, batch = std::move(orders)]() mutable {
    for_each_in_parallel(batch.size(), [&](size_t i) { make(batch[i]); });
    return std::move(batch);
  });
}

void ScatterStreamer::finish(const Camera& camera, const Ground& ground) {
  if (pending_.valid()) keep(pending_.get());
  std::vector<Order> orders = find_missing(camera, ground);
  std::erase_if(orders, [](const Order& order) { return !order.is_seen; });
  for_each_in_parallel(orders.size(), [&](size_t i) { make(orders[i]); });
  keep(std::move(orders));
}

}  // namespace craton::viewer
