#include "viewer/camera/navigator.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace craton::viewer {
namespace {

constexpr double quarter_turn = std::numbers::pi / 2;

/// Rodrigues' formula, counter-clockwise about a unit axis.
glm::dvec3 rotated(glm::dvec3 v, glm::dvec3 axis, double angle) {
  return v * std::cos(angle) + glm::cross(axis, v) * std::sin(angle) +
         axis * (glm::dot(axis, v) * (1 - std::cos(angle)));
}

}  // namespace

Navigator::Navigator(Ground ground, const Pose& pose) : ground_(std::move(ground)), pose_(pose) {}

double Navigator::speed() const {
  constexpr double walking = 2.5;
  constexpr double slowest_flight = 4;
  constexpr double seconds_across = 15;
  if (ground_.focus) return ground_.focus->size / seconds_across * speed_factor_;
  if (mode_ == CameraMode::walk) return walking * speed_factor_;
  return std::max(ground_.altitude(pose_.position), slowest_flight) * speed_factor_;
}

void Navigator::set_mode(CameraMode mode) {
  if (ground_.focus && mode == CameraMode::walk) mode = CameraMode::fly;
  if (mode == mode_) return;
  mode_ = mode;
  speed_factor_ = 1;
  pivot_.reset();
  if (mode == CameraMode::walk) pose_.pitch = 0;
  settle();
}

void Navigator::set_ground(Ground ground) {
  if (ground_.is_sphere()) pose_.position *= ground.radius / ground_.radius;
  if (ground_.focus && ground.focus) pose_.position += ground.focus->centre - ground_.focus->centre;
  ground_ = std::move(ground);
  pivot_.reset();
  settle();
}

void Navigator::follow_ground() {
  constexpr double slack = 1e-3;  // Rounding must not move a camera that is at rest.
  const double altitude = ground_.altitude(pose_.position);
  const bool is_off =
      mode_ == CameraMode::walk ? std::abs(altitude - eye_height) > slack : altitude < 0;
  if (is_off) settle();
}

void Navigator::advance(const Controls& controls) {
  const bool turns = controls.turn != glm::dvec2(0);
  const bool drags = controls.drag != glm::dvec2(0);
  const bool travels = controls.move != glm::dvec3(0);
  if (!turns && !drags && !travels && controls.wheel == 0) return;

  if (mode_ == CameraMode::orbit) {
    if (turns) orbit(controls.turn);
    if (drags) drag(controls.drag);
    if (controls.wheel != 0) zoom(controls.wheel);
  } else {
    look(controls.turn);
    speed_factor_ = std::clamp(speed_factor_ * std::pow(1.25, controls.wheel), 0.01, 100.0);
  }
  if (travels) travel(controls);
  settle();
}

void Navigator::look(glm::dvec2 turn) {
  pose_.ahead = rotated(pose_.ahead, ground_.up(pose_.position), -turn.x);
  pose_.pitch = std::clamp(pose_.pitch + turn.y, -quarter_turn, quarter_turn);
}

void Navigator::orbit(glm::dvec2 turn) {
  const glm::dvec3 centre = pivot();
  const glm::dvec3 vertical = ground_.up(centre);
  const CameraAxes axes = axes_of(ground_, pose_);
  const double pitch = std::atan2(glm::dot(axes.forward, vertical), glm::dot(axes.up, vertical));
  const double tilt = std::clamp(pitch + turn.y, -quarter_turn, std::max(pitch, 0.0)) - pitch;
  const glm::dvec3 forward = rotated(rotated(axes.forward, axes.right, tilt), vertical, -turn.x);
  move_to(centre - forward * glm::distance(centre, pose_.position), forward,
          rotated(axes.right, vertical, -turn.x));
}

void Navigator::drag(glm::dvec2 angle) {
  const double distance = glm::distance(pivot(), pose_.position);
  // Ground seen at a slant is foreshortened, so it must move further to follow the pointer.
  const double slant = std::max(std::abs(std::sin(pose_.pitch)), 0.3);
  const glm::dvec3 right = axes_of(ground_, pose_).right;
  slide(-distance * (right * angle.x + pose_.ahead * (angle.y / slant)));
  pivot_.reset();
}

void Navigator::zoom(double notches) {
  const double closest = ground_.focus ? ground_.focus->size / 200 : 2;
  const glm::dvec3 centre = pivot();
  const CameraAxes axes = axes_of(ground_, pose_);
  const double distance = glm::distance(centre, pose_.position) * std::pow(0.8, notches);
  move_to(centre - axes.forward * std::max(distance, closest), axes.forward, axes.right);
}

void Navigator::travel(const Controls& controls) {
  constexpr double longest_frame = 0.25;
  const CameraAxes axes = axes_of(ground_, pose_);
  const glm::dvec3 vertical = ground_.up(pose_.position);
  const glm::dvec3 forward = mode_ == CameraMode::fly ? axes.forward : pose_.ahead;
  const glm::dvec3 move = controls.move / std::max(glm::length(controls.move), 1.0);
  const glm::dvec3 step = (axes.right * move.x + vertical * move.y + forward * move.z) * speed() *
                          controls.boost * std::min(controls.seconds, longest_frame);
  const double rise = glm::dot(step, vertical);
  // However long the step, it stops at the ground and never comes out beyond a planet's centre.
  pose_.position += vertical * std::max(rise, -ground_.altitude(pose_.position));
  slide(step - vertical * rise);
  pivot_.reset();
}

/// Moves at a constant elevation. On a planet, the offset is measured along the ground.
void Navigator::slide(glm::dvec3 level_offset) {
  const double distance = glm::length(level_offset);
  if (!ground_.is_sphere()) {
    pose_.position += level_offset;
  } else if (distance > 1e-9) {
    const glm::dvec3 axis = glm::normalize(glm::cross(ground_.up(pose_.position), level_offset));
    const double angle = std::min(distance / ground_.radius, quarter_turn / 2);
    pose_.position = rotated(pose_.position, axis, angle);
    pose_.ahead = rotated(pose_.ahead, axis, angle);
  }
}

/// `right` decides the heading when `forward` is vertical.
void Navigator::move_to(glm::dvec3 position, glm::dvec3 forward, glm::dvec3 right) {
  const glm::dvec3 vertical = ground_.up(position);
  const double sine = glm::dot(forward, vertical);
  const glm::dvec3 level = forward - vertical * sine;
  const glm::dvec3 ahead = glm::cross(vertical, right);
  const bool level_serves = glm::dot(level, ahead) > 0.1;
  pose_ = {position, glm::normalize(level_serves ? level : ahead), 0};
  pose_.pitch =
      std::clamp(std::atan2(sine, glm::dot(forward, pose_.ahead)), -quarter_turn, quarter_turn);
}

void Navigator::settle() {
  const double highest = ground_.is_sphere()
                             ? std::max(16 * ground_.radius, 1e3)
                             : std::max(ground_.focus ? 16 * ground_.focus->size : 0, 1e6);
  const double altitude = ground_.altitude(pose_.position);
  const double allowed =
      mode_ == CameraMode::walk ? eye_height : std::clamp(altitude, clearance, highest);
  const glm::dvec3 vertical = ground_.up(pose_.position);
  if (allowed != altitude) pivot_.reset();
  pose_.position += vertical * (allowed - altitude);
  pose_.ahead = glm::normalize(pose_.ahead - vertical * glm::dot(pose_.ahead, vertical));
}

glm::dvec3 Navigator::pivot() {
  if (!pivot_) {
    const glm::dvec3 forward = axes_of(ground_, pose_).forward;
    const double altitude = std::max(ground_.altitude(pose_.position), eye_height);
    const double distance =
        ground_.focus
            ? std::max(glm::dot(ground_.focus->centre - pose_.position, forward), eye_height)
            : ground_.trace(pose_.position, forward, 50 * altitude).value_or(2 * altitude);
    pivot_ = pose_.position + forward * distance;
  }
  return *pivot_;
}

}  // namespace craton::viewer
