// A world, a camera in it and a sun over it, drawn into a picture. It needs no window.
#pragma once

#include <optional>

#include "host/base/output_file.h"
#include "viewer/camera/navigator.h"
#include "viewer/camera/opening.h"
#include "viewer/document/world.h"
#include "viewer/light/lighting.h"
#include "viewer/scene/volume_renderer.h"

namespace craton::viewer {

/// What flags and the panel call each DrawMode, Quality and DepthMode.
inline constexpr std::array<std::string_view, 5> mode_names{"shaded", "wireframe", "normals", "lod",
                                                            "coverage"};
inline constexpr std::array<std::string_view, 3> quality_names{"low", "medium", "high"};
inline constexpr std::array<std::string_view, 2> depth_names{"reversed", "logarithmic"};

struct SceneSettings {
  TerrainSettings terrain;
  Quality quality = Quality::medium;
  ClipPlane cut;

  /// Sets the quality, and the terrain's detail to match.
  void choose_quality(Quality level);

  bool operator==(const SceneSettings&) const = default;
};

class Scene {
 public:
  /// Starts at the world's opening view.
  Scene(World world, const BackendOptions& backend, const SceneSettings& settings);

  [[nodiscard]] const World& world() const { return world_; }
  /// The camera and the sun stay, unless the shape or their keys in the recipe have changed.
  /// After a volume, they go back to where they were over the surface.
  void set_world(World world);
  /// Warnings about the world's files and materials, as marked messages.
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// Puts the camera and the sun where `view` says.
  void open(const OpeningView& view);
  [[nodiscard]] Navigator& navigator() { return navigator_; }
  /// The camera's viewpoint, and the sun from there.
  [[nodiscard]] CameraAndSun camera_and_sun() const;
  void set_sun(Bearing sun);

  [[nodiscard]] const SceneSettings& settings() const { return settings_; }
  void set_settings(const SceneSettings& settings);
  [[nodiscard]] const TerrainRenderer& terrain() const { return terrain_; }

  enum class Frame { unchanged, put_off, painted };
  /// Collects finished chunks, and repaints if anything has changed. With `may_put_off`, the old
  /// picture stays unless the camera or the size has changed.
  Frame draw(glm::ivec2 size, double seconds, bool may_put_off);
  /// Waits for every chunk first.
  void draw_finished(glm::ivec2 size);
  [[nodiscard]] const gl::Framebuffer& picture() const { return picture_; }
  /// Whether the picture lacks the rivers and lakes that the world's recipe asks for.
  [[nodiscard]] bool awaits_drainage() const;
  [[nodiscard]] Camera camera(glm::ivec2 size) const;
  /// Whether nothing that the camera needs is missing.
  [[nodiscard]] bool is_complete() const {
    return world_.block ||
           (terrain_.complete() && (!is_lit() || !lighting_ || lighting_->complete()));
  }

  /// The moment that the waves and the clouds show, in seconds.
  void set_time(double seconds);
  /// Whether the picture has any.
  [[nodiscard]] bool is_animated() const;

 private:
  [[nodiscard]] bool is_lit() const {
    return !world_.block && settings_.terrain.mode == DrawMode::shaded;
  }
  void update_scatter(const Camera& from, bool waits);
  void place_camera(const World& old);
  void light_world(Lighting& lighting);
  void resize(glm::ivec2 size);
  void paint(const Camera& from);

  World world_;
  SceneSettings settings_;
  Navigator navigator_;
  glm::dvec3 to_sun_{0, 1, 0};
  double time_ = 0;
  std::optional<std::pair<Navigator, glm::dvec3>> over_surface_;  ///< Both, saved during a volume.
  TerrainRenderer terrain_;
  std::optional<Lighting> lighting_;      ///< Made when first needed: only `shaded` uses it.
  std::optional<VolumeRenderer> volume_;  ///< Likewise.
  std::vector<std::string> light_warnings_;
  gl::Framebuffer picture_;
  std::optional<Pose> painted_pose_;
  bool is_stale_ = true;  ///< Needs a repaint for a reason other than the pose.
};

/// Writes and commits the file. Throws Error.
void write_screenshot(const gl::Framebuffer& picture, OutputFile& file);

}  // namespace craton::viewer
