#include <thread>

#include "tests/viewer/terrain/terrain_stage.h"

namespace craton::testing {
namespace {

struct Descent {
  const char* name;
  double radius;
  glm::dvec3 place;
};

class Coverage : public TerrainStage, public ::testing::WithParamInterface<Descent> {
 protected:
  /// Background pixels whose rays reach below the lowest possible ground.
  int leaks(const Camera& camera) {
    draw();
    const std::vector<uint8_t> pixels = frame.read_rgb();
    const double solid = GetParam().radius * 0.999 - 500;
    int count = 0;
    for (int pixel = 0; pixel < width * height; ++pixel) {
      if (pixels[3 * pixel + 1] == 255) continue;
      const glm::dvec3 along = glm::normalize(ray(camera, pixel));
      const bool hits = GetParam().radius == 0
                            ? along.y * 1e6 < -camera.position.y - 500
                            : glm::dot(along, camera.position) < 0 &&
                                  glm::length(glm::cross(along, camera.position)) < solid;
      count += hits ? 1 : 0;
    }
    return count;
  }
};

// Every frame is drawn both ways while chunks arrive and morph, so no skirt can hide a crack.
TEST_P(Coverage, NoBackgroundShowsThroughADescent) {
  const Terrain terrain(hills(GetParam().radius));
  settings.mode = DrawMode::coverage;
  show(terrain);
  double altitude = GetParam().radius > 0 ? 2e7 : 4e5;
  renderer->finish(camera_over(terrain, GetParam().place, altitude, -90));

  int unfinished_frames = 0;
  for (int step = 0; altitude > 2; ++step, altitude *= 0.6) {
    const double pitch = altitude > 1e5 ? -85 : -50;
    const Camera camera = camera_over(terrain, GetParam().place, altitude, pitch, 9 * step);
    // The last step's chunks keep the camera above the mesh, and this step's are still to come.
    for (int update = 0; update < 3; ++update) {
      renderer->update(camera, 0.05);
      std::this_thread::yield();
    }
    unfinished_frames += renderer->complete() ? 0 : 1;
    settings.skirts = step % 4 == 0;
    renderer->set_settings(settings);
    ASSERT_EQ(leaks(camera), 0) << "arriving, at " << altitude << " m";
    renderer->finish(camera);
    renderer->update(camera_over(terrain, GetParam().place, 2 * altitude, pitch, 9 * step), 0.1);
    renderer->update(camera, 0.03);
    ASSERT_EQ(leaks(camera), 0) << "morphing, at " << altitude << " m";
  }
  EXPECT_GT(unfinished_frames, 10);
}

INSTANTIATE_TEST_SUITE_P(Places, Coverage,
                         ::testing::Values(Descent{"cube_edge", earth_radius, {1, 0.3, -1}},
                                           Descent{"cube_corner", earth_radius, {-1, 1, 1}},
                                           Descent{"pole", earth_radius, {0, -1, 0}},
                                           Descent{"plane", 0, {3e6, 0, -174762}}),
                         [](const auto& place) { return place.param.name; });

class Morphing : public TerrainStage {
 protected:
  struct Change {
    double pixels = 0;  ///< How far the surface moved, but for a few pixels on silhouettes.
    int shade = 0;
  };

  Change redraw(const Camera& camera) {
    draw();
    const std::vector<double> before = std::exchange(depths_, distances(camera));
    const std::vector<uint8_t> shades = std::exchange(shades_, frame.read_rgb());
    Change change;
    for (size_t pixel = 0; pixel < before.size(); ++pixel) {
      const double moved = std::abs(depths_[pixel] / before[pixel] - 1) * camera.focal_pixels();
      change.pixels = std::max(change.pixels, moved);
      change.shade = std::max(change.shade, std::abs(shades[3 * pixel] - shades_[3 * pixel]));
    }
    return change;
  }

 private:
  std::vector<double> depths_;
  std::vector<uint8_t> shades_;
};

// The camera stands still and looks down, so any change of depth is the surface moving.
TEST_F(Morphing, NothingPopsAtASplitOrAMerge) {
  const Terrain terrain(hills(earth_radius));
  const Camera camera = camera_over(terrain, {1, 1, 0.2}, 1500, -90);
  const DetailSettings coarse{.pixel_error = 12, .texel_pixels = 12};
  settings.detail = coarse;
  show(terrain);
  renderer->finish(camera);
  redraw(camera);

  for (const DetailSettings& detail : {DetailSettings{}, coarse}) {
    settings.detail = detail;
    renderer->set_settings(settings);
    const size_t chunks_before = renderer->statistics().visible_chunks;
    do {
      // With no time passing, chunks are only swapped.
      do {
        renderer->update(camera, 0);
      } while (renderer->statistics().missing_chunks > 0);
      const Change swapped = redraw(camera);
      ASSERT_LT(swapped.pixels, 0.05);
      ASSERT_LE(swapped.shade, 2);
      renderer->update(camera, 1.0 / 60);
      ASSERT_LT(redraw(camera).pixels, 1);
    } while (!renderer->complete());
    EXPECT_NE(renderer->statistics().visible_chunks, chunks_before);
  }
}

int largest_step(const std::vector<uint8_t>& rgb, size_t width) {
  int largest = 0;
  for (size_t at = 3 * width; at < rgb.size(); ++at) {
    largest = std::max(largest, std::abs(rgb[at] - rgb[at - 3 * width]));
    if (at / 3 % width != 0) largest = std::max(largest, std::abs(rgb[at] - rgb[at - 3]));
  }
  return largest;
}

// Through a long lens cells are many pixels wide, so normals change slowly unless there is a seam.
TEST_F(TerrainStage, NoShadingSeamShowsBetweenLevels) {
  const Terrain terrain(hills(earth_radius));
  settings.detail = {.pixel_error = 40, .texel_pixels = 40, .unseen_detail = 1};
  show(terrain);
  const auto step_in = [&](DrawMode mode, const Camera& camera) {
    settings.mode = mode;
    renderer->set_settings(settings);
    return largest_step(picture(camera), width);
  };
  int views_of_a_border = 0;
  for (int pitch = -90; pitch <= -45; pitch += 3) {
    Camera camera = camera_over(terrain, {1, 1, 0.2}, 5200, pitch);
    camera.field_of_view = 3;
    views_of_a_border += step_in(DrawMode::lod, camera) > 100 ? 1 : 0;
    EXPECT_LT(step_in(DrawMode::normals, camera), 11) << "at a pitch of " << pitch;
  }
  EXPECT_GT(views_of_a_border, 0);
}

}  // namespace
}  // namespace craton::testing
