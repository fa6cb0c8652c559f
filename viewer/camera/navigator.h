// Turns what the user does with the mouse and keys into camera motion.
#pragma once

#include <optional>

#include <glm/vec2.hpp>

#include "viewer/camera/pose.h"

namespace craton::viewer {

enum class CameraMode { orbit, fly, walk };

/// One frame's input.
struct Controls {
  double seconds = 0;
  glm::dvec3 move{0};  ///< Right, up and forward, each from -1 to 1.
  double boost = 1;    ///< A factor on the speed.
  glm::dvec2 turn{0};  ///< Radians to the right and upward.
  glm::dvec2 drag{0};  ///< Orbit: the angle that the pointer pulls the ground, right and upward.
  double wheel = 0;    ///< Notches. Orbit: toward the ground. Fly and walk: faster.
};

class Navigator {
 public:
  static constexpr double eye_height = 1.7;  ///< Metres, when walking.
  static constexpr double clearance = 0.5;   ///< Metres. Motion never takes the camera lower.

  Navigator() = default;
  Navigator(Ground ground, const Pose& pose);

  [[nodiscard]] const Pose& pose() const { return pose_; }
  [[nodiscard]] CameraMode mode() const { return mode_; }
  /// Metres per second while a key is held. It scales with the altitude, or the focus's size.
  [[nodiscard]] double speed() const;

  /// With a focus there is no ground to walk on, so `walk` becomes `fly`.
  void set_mode(CameraMode mode);
  /// After an edit, keeps the camera over the same place and above the ground, or moves it with the
  /// focus. The shape (plane or sphere) must not change.
  void set_ground(Ground ground);
  /// Keeps the camera above a ground whose height has been refined, or a walker's feet on it.
  void follow_ground();
  void advance(const Controls& controls);

 private:
  void look(glm::dvec2 turn);
  void orbit(glm::dvec2 turn);
  void drag(glm::dvec2 angle);
  void zoom(double notches);
  void travel(const Controls& controls);
  void slide(glm::dvec3 level_offset);
  void move_to(glm::dvec3 position, glm::dvec3 forward, glm::dvec3 right);
  void settle();
  glm::dvec3 pivot();

  Ground ground_;
  Pose pose_;
  CameraMode mode_ = CameraMode::orbit;
  double speed_factor_ = 1;
  /// The ground point at the picture's centre, cached while the camera only orbits it.
  std::optional<glm::dvec3> pivot_;
};

}  // namespace craton::viewer
