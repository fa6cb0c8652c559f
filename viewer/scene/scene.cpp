#include "viewer/scene/scene.h"

#include <tuple>
#include <utility>

#include "host/compile/compiled_terrain.h"

namespace craton::viewer {
namespace {

auto camera_keys(const OpeningView& view) {
  return std::tie(view.latitude, view.longitude, view.x, view.z, view.altitude, view.heading,
                  view.pitch);
}

auto sun_keys(const OpeningView& view) {
  return std::tie(view.sun_azimuth, view.sun_elevation);
}

}  // namespace

void SceneSettings::choose_quality(Quality level) {
  constexpr std::array<float, 3> pixel_errors{5, 3, 2.5};
  constexpr std::array<float, 3> texel_pixels{6, 4, 2};
  quality = level;
  terrain.detail.pixel_error = pixel_errors.at(static_cast<size_t>(level));
  terrain.detail.texel_pixels = texel_pixels.at(static_cast<size_t>(level));
}

Scene::Scene(World world, const BackendOptions& backend, const SceneSettings& settings)
    : world_(std::move(world)), settings_(settings), terrain_(backend, settings.terrain) {
  terrain_.set_terrain(world_.terrain);
  open(world_.opening());
}

void Scene::set_world(World world) {
  const World old = std::exchange(world_, std::move(world));
  if (world_.terrain.compiled() != old.terrain.compiled()) terrain_.set_terrain(world_.terrain);
  is_stale_ = true;
  place_camera(old);
  if (lighting_) light_world(*lighting_);
}

void Scene::light_world(Lighting& lighting) {
  try {
    light_warnings_ = lighting.set_world(world_.terrain, world_.recipe, world_.heights);
  } catch (...) {
    lighting_.reset();  // It may be half changed. The next frame makes it afresh.
    throw;
  }
}

void Scene::place_camera(const World& old) {
  const OpeningView view = world_.opening();
  const bool starts_elsewhere = world_.recipe.surface.shape != old.recipe.surface.shape ||
                                camera_keys(world_.recipe.view) != camera_keys(old.recipe.view);
  if (world_.block && !old.block) over_surface_ = {navigator_, to_sun_};
  if (starts_elsewhere) over_surface_.reset();

  if (!world_.block && over_surface_) {
    std::tie(navigator_, to_sun_) = *over_surface_;
    over_surface_.reset();
  } else if (starts_elsewhere || world_.request != old.request) {
    const CameraMode mode = navigator_.mode();
    open(view);
    if (world_.request == old.request) navigator_.set_mode(mode);
    return;
  } else if (sun_keys(view) != sun_keys(old.opening())) {
    const Navigator staying = navigator_;
    open(view);
    navigator_ = staying;
  }
  navigator_.set_ground(world_.ground);
}

std::vector<std::string> Scene::warnings() const {
  std::vector<std::string> all = world_.terrain.marked_warnings();
  all.insert(all.end(), light_warnings_.begin(), light_warnings_.end());
  return all;
}

void Scene::open(const OpeningView& view) {
  const CameraAndSun opening = choose_opening(view, world_.ground, world_.side);
  navigator_ = Navigator(world_.ground, pose_at(world_.ground, opening.viewpoint));
  set_sun(opening.sun);
}

CameraAndSun Scene::camera_and_sun() const {
  const Pose& pose = navigator_.pose();
  return {viewpoint_of(world_.ground, pose), bearing_of(world_.ground, pose.position, to_sun_)};
}

void Scene::set_sun(Bearing sun) {
  to_sun_ = direction_of(world_.ground, navigator_.pose().position, sun);
  is_stale_ = true;
}

void Scene::set_settings(const SceneSettings& settings) {
  if (settings == settings_) return;
  terrain_.set_settings(settings.terrain);
  if (settings.quality != settings_.quality || settings.terrain.depth != settings_.terrain.depth) {
    lighting_.reset();
    volume_.reset();
  }
  settings_ = settings;
  is_stale_ = true;
}

Scene::Frame Scene::draw(glm::ivec2 size, double seconds, bool may_put_off) {
  resize(size);
  if (world_.ground.undrained_height) navigator_.follow_ground();
  const bool is_still = painted_pose_ == navigator_.pose();
  if (is_still && !is_stale_ && is_complete()) return Frame::unchanged;
  const Camera from = camera(size);
  if (!world_.block) terrain_.update(from, seconds);
  update_scatter(from, false);
  is_stale_ = true;
  if (is_still && may_put_off) return Frame::put_off;
  paint(from);
  return Frame::painted;
}

void Scene::draw_finished(glm::ivec2 size) {
  resize(size);
  const Camera from = camera(size);
  if (!world_.block) terrain_.finish(from);
  update_scatter(from, true);
  paint(from);
}

void Scene::update_scatter(const Camera& from, bool waits) {
  if (!is_lit()) return;
  if (!lighting_) light_world(lighting_.emplace(settings_.quality, settings_.terrain.depth));
  if (lighting_) lighting_->update_scatter(from, world_.ground, waits);
}

void Scene::set_time(double seconds) {
  if (std::exchange(time_, seconds) != seconds && is_animated()) is_stale_ = true;
}

bool Scene::is_animated() const {
  const Recipe& recipe = world_.recipe;
  const bool has_waves = (recipe.surface.sea_level || drains(recipe)) && recipe.water.waves > 0;
  return is_lit() &&
         (has_waves || (recipe.clouds && recipe.clouds->enabled && recipe.clouds->speed > 0));
}

bool Scene::awaits_drainage() const {
  if (world_.is_preview) return true;
  if (world_.block || !world_.terrain.compiled()->drainage) return false;
  const Terrain* shown = terrain_.shown_terrain();
  return is_stale_ || shown == nullptr || shown->compiled() != world_.terrain.compiled();
}

Camera Scene::camera(glm::ivec2 size) const {
  const CameraAxes axes = axes_of(world_.ground, navigator_.pose());
  return {.position = navigator_.pose().position,
          .orientation = glm::quat_cast(glm::dmat3(axes.right, axes.up, -axes.forward)),
          .field_of_view = world_.recipe.view.field_of_view,
          .width = size.x,
          .height = size.y};
}

void Scene::resize(glm::ivec2 size) {
  if (picture_.size() == size) return;
  picture_ = gl::Framebuffer(size);
  painted_pose_.reset();
}

void Scene::paint(const Camera& from) {
  painted_pose_ = navigator_.pose();
  is_stale_ = false;
  if (world_.block) {
    if (!volume_) volume_.emplace(settings_.quality == Quality::high ? 2 : 1);
    volume_->set_block(world_.block);
    picture_.bind();
    volume_->draw(from, to_sun_, settings_.cut, world_.recipe.view.exposure);
    return;
  }
  if (settings_.terrain.mode != DrawMode::shaded) {
    picture_.bind();
    terrain_.draw(to_sun_);
    return;
  }
  if (lighting_) lighting_->draw(terrain_, from, world_.ground, to_sun_, picture_, time_);
}

}  // namespace craton::viewer
