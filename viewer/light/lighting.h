// Draws a terrain in daylight: shadows, materials, water, air and sky. docs/rendering.md has the
// passes. Shading is deferred: the terrain is first drawn unlit into a G-buffer.
#pragma once

#include <string>
#include <vector>

#include "viewer/light/air.h"
#include "viewer/light/cascades.h"
#include "viewer/light/clouds.h"
#include "viewer/light/materials.h"
#include "viewer/scatter/scatter_renderer.h"
#include "viewer/terrain/terrain_renderer.h"

namespace craton::viewer {

enum class Quality { low, medium, high };

class Lighting {
 public:
  Lighting(Quality quality, DepthMode depth);

  /// The recipe gives the look, and the terrain spans `heights`. Returns warnings.
  std::vector<std::string> set_world(const Terrain& terrain, const Recipe& recipe, Range heights);

  /// Keeps the scatter that a camera needs. With `waits`, it makes all that is in view first.
  void update_scatter(const Camera& camera, const Ground& ground, bool waits);
  [[nodiscard]] bool complete() const { return !scatter_ || scatter_->complete(); }

  /// Draws the terrain's last update, which was for `camera`, into `target` as sRGB. `time` moves
  /// the waves and the clouds, in seconds.
  void draw(TerrainRenderer& terrain, const Camera& camera, const Ground& ground, glm::dvec3 to_sun,
            const gl::Framebuffer& target, double time = 0);

 private:
  void resize(glm::ivec2 size);
  void draw_shadows(TerrainRenderer& terrain, const Cascades& cascades, glm::dvec3 to_sun);
  void draw_surface(TerrainRenderer& terrain, glm::dvec3 to_sun);
  void attach_scene(const gl::Program& program, const Camera& camera, const Ground& ground,
                    glm::dvec3 to_sun, double time) const;

  Quality quality_;
  std::string depth_define_;
  Range heights_;
  std::optional<double> sea_level_;
  double air_base_ = 0;
  double exposure_gain_ = 1;
  double shelter_ = 0;  ///< Under trees the eye adapts.

  AirTables air_;
  Materials materials_;
  std::optional<CloudLayer> clouds_;
  std::unique_ptr<ScatterRenderer> scatter_;
  gl::Program caster_program_;
  gl::Program surface_program_;
  gl::ScreenPass land_pass_;
  gl::ScreenPass air_pass_;
  gl::ScreenPass resolve_pass_;
  gl::Framebuffer shadows_;
  gl::Framebuffer surface_;
  gl::Framebuffer land_;
  gl::Framebuffer picture_;
};

}  // namespace craton::viewer
