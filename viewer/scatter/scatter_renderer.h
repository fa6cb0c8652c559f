// Draws a terrain's scatter into the G-buffer and the shadow maps: meshes near the camera, and
// impostors further out. Beyond those, shaders/surface_buffers.frag paints the canopy.
#pragma once

#include "host/lod/view.h"
#include "viewer/scatter/drawn_model.h"
#include "viewer/scatter/scatter_streamer.h"

namespace craton::viewer {

/// Heights on the screen, in pixels, at which an instance changes.
struct ScatterDetail {
  double finest_mesh;
  double mesh;
  double impostor;
  int impostor_texels;
};

class ScatterRenderer {
 public:
  /// `depth_define` is the camera's, as in shaders/terrain_depth.glsl. `rock_material` is the one
  /// whose texture the built-in models' bark and stone get, or -1.
  ScatterRenderer(TerrainPtr terrain, const ScatterDetail& detail, std::string_view depth_define,
                  int rock_material);

  /// With `waits`, every patch in view is made first.
  void update(const Camera& camera, const Ground& ground, bool waits);
  [[nodiscard]] bool complete() const { return streamer_.complete(); }
  [[nodiscard]] const CompiledTerrain& terrain() const { return streamer_.terrain(); }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// The distances between which trees thin out, and the canopy's colour takes their place.
  [[nodiscard]] glm::vec2 canopy_reaches() const;

  /// From 0 in the open to nearly 1 with the camera under a closed canopy.
  [[nodiscard]] double shelter();

  /// Both are for the last update's camera. `texel` is the shadow map's, in metres.
  void draw_visible();
  void draw_casters(const glm::dmat4& relative_to_clip, glm::dvec3 to_sun, double texel);

 private:
  struct Look {
    std::vector<DrawnMesh> meshes;  ///< By detail. A file's model has one.
    Impostor impostor;
    int material;
  };
  struct Pass {
    gl::Program meshes;
    gl::Program impostors;
  };

  /// With `texel` above 0, it draws shadows.
  void draw(const Pass& pass, const glm::dmat4& relative_to_clip, glm::dvec3 to_sun, double texel);
  void draw_meshes(const gl::Program& program, size_t kind, const lod::Frustum& frustum,
                   double reach, double texel);
  /// The distance at which a kind's model, at a scale of 1, is so many pixels tall.
  [[nodiscard]] double distance_for(size_t kind, double pixels);

  ScatterStreamer streamer_;
  ScatterDetail detail_;
  std::vector<Look> looks_;  ///< One for each of the streamer's kinds.
  std::vector<std::string> warnings_;
  Pass visible_;
  Pass casters_;
  gl::VertexArray impostor_array_;
  Camera camera_;
  Ground ground_;
  double canopy_reach_ = 1;
};

}  // namespace craton::viewer
