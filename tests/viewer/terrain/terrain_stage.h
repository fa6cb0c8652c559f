// A renderer in an offscreen context, which fails its test on any complaint from OpenGL.
#pragma once

#include <gmock/gmock.h>

#include "tests/support/lod_scenes.h"
#include "viewer/gl/context.h"
#include "viewer/gl/debug_log.h"
#include "viewer/gl/framebuffer.h"
#include "viewer/terrain/terrain_renderer.h"

namespace craton::testing {

class TerrainStage : public ::testing::Test {
 protected:
  static constexpr int width = 160;
  static constexpr int height = 120;

  void TearDown() override {
    renderer.reset();
    EXPECT_THAT(log.take(), ::testing::IsEmpty());
  }

  void show(const Terrain& terrain, BackendKind backend = BackendKind::cpu) {
    renderer.emplace(BackendOptions{backend}, settings);
    renderer->set_terrain(terrain);
  }

  void draw() {
    frame.bind();
    renderer->draw(glm::normalize(glm::vec3(1, 1, 0.3)));
  }

  std::vector<uint8_t> picture(const Camera& camera) {
    renderer->finish(camera);
    draw();
    return frame.read_rgb();
  }

  /// From the camera through a pixel's centre, one metre long along the view.
  static glm::dvec3 ray(const Camera& camera, int pixel) {
    const int row = pixel / width;
    const glm::dvec2 offset(pixel % width + 0.5 - width / 2.0, height / 2.0 - 0.5 - row);
    return camera.orientation * glm::dvec3(offset / camera.focal_pixels(), -1);
  }

  /// Metres along the view at each pixel of the last drawing, infinite for the background.
  [[nodiscard]] std::vector<double> distances(const Camera& camera) const {
    std::vector<double> metres;
    for (const double depth : frame.read_depth()) {
      const bool reversed = settings.depth == DepthMode::reversed || depth == 0;
      metres.push_back(camera.near_distance / (reversed ? depth : std::exp2((depth - 1) * 48)));
    }
    return metres;
  }

  gl::OffscreenContext context;
  gl::DebugLog log;
  gl::Framebuffer frame{{width, height}};
  TerrainSettings settings{.memory_bytes = size_t{300} << 20U};
  std::optional<TerrainRenderer> renderer;
};

}  // namespace craton::testing
