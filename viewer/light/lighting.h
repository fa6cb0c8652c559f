// Draws a terrain in daylight: shadows, materials, water, air and sky. docs/rendering.md has the
// passes. Shading is deferred: the terrain is first drawn unlit into a G-buffer.
#pragma once

#include <string>
#include <vector>

#include "viewer/light/air.h"
#include "viewer/light/cascades.h"
#include "viewer/light/materials.h"
#include "viewer/terrain/terrain_renderer.h"

namespace craton::viewer {

enum class Quality { low, medium, high };

class Lighting {
 public:
  Lighting(Quality quality, DepthMode depth);

  /// `materials` names the splat channels, and the terrain spans `heights`. Returns warnings.
  std::vector<std::string> set_world(const Recipe& recipe,
                                     const std::vector<std::string>& materials, Range heights);

  /// Draws the terrain's last update, which was for `camera`, into `target` as sRGB.
  void draw(TerrainRenderer& terrain, const Camera& camera, const Ground& ground, glm::dvec3 to_sun,
            const gl::Framebuffer& target);

 private:
  void resize(glm::ivec2 size);
  void draw_shadows(TerrainRenderer& terrain, const Cascades& cascades);
  void attach_scene(const gl::Program& program, const Camera& camera, const Ground& ground,
                    glm::dvec3 to_sun) const;

  Quality quality_;
  Range heights_;
  std::optional<double> sea_level_;
  double air_base_ = 0;
  double exposure_gain_ = 1;

  AirTables air_;
  Materials materials_;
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
