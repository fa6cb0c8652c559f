// The cloud layer: its weather map and noise, and the pass that draws it. See docs/rendering.md.
#pragma once

#include <optional>

#include "craton/terrain.h"
#include "viewer/gl/framebuffer.h"
#include "viewer/gl/program.h"
#include "viewer/light/air.h"

namespace craton::viewer {

class CloudLayer {
 public:
  /// `preamble` defines QUALITY. The weather map has `rows` rows.
  CloudLayer(const std::string& preamble, int rows);

  /// The air's altitude 0 lies at the height `air_base`. It leaves another framebuffer bound.
  void set_world(const Terrain& terrain, const Recipe& recipe, const Air& air, double air_base);

  /// Sets up a program that includes "clouds.glsl", for a camera's position at a time in seconds.
  void attach(const gl::Program& program, glm::dvec3 camera, double time) const;

  [[nodiscard]] const gl::ScreenPass& pass() const { return pass_; }
  /// Draws with `pass()`, whose scene must be attached, and binds the result for "light_air.frag".
  void draw(glm::ivec2 size, double pixel_angle);

 private:
  void paint_weather(const Terrain& terrain);

  gl::ScreenPass pass_;
  gl::Texture noise_;
  gl::Framebuffer weather_;
  gl::Framebuffer picture_;
  std::weak_ptr<const CompiledTerrain> painted_;
  Clouds clouds_;
  double radius_ = 0;  ///< The planet's, or 0.
  double base_ = 0;
  double thickness_ = 1;
};

}  // namespace craton::viewer
