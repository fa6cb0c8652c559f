// Rivers and lakes in the G-buffer and in the picture, against the `water` channel. There is no
// sea.
#include <algorithm>
#include <cstdlib>
#include <utility>

#include "tests/viewer/terrain/terrain_stage.h"
#include "viewer/gl/program.h"
#include "viewer/light/lighting.h"

namespace craton::testing {
namespace {

/// The parameter is a planet's radius, or 0 for a plane.
class InlandWater : public TerrainStage, public ::testing::WithParamInterface<double> {
 protected:
  /// One pixel of the G-buffer, and the terrain's own sample there.
  struct Pixel {
    float level;
    float cover;
    float wetness;
    Sample sample;
  };

  static Recipe drained_hills() {
    setenv("CRATON_CACHE", "off", 1);  // NOLINT(concurrency-mt-unsafe): no other thread runs yet.
    Recipe recipe = hills(GetParam(), 4000, 3);
    recipe.drainage = Drainage{.resolution = 128, .river_width = 3};
    recipe.water.color = {200, 0, 0};
    recipe.water.clarity = 0.5;
    return recipe;
  }

  /// A shore of the deepest lake within 3 km of a fixed place.
  [[nodiscard]] glm::dvec3 find_shore() const {
    constexpr int side = 61;
    std::vector<Point> points;
    for (int row = 0; row < side; ++row) {
      for (int column = 0; column < side; ++column) {
        points.push_back({100.0 * column - 3000, GetParam(), 100.0 * row - 3000});
      }
    }
    const std::vector<Sample> samples = terrain.sample(points, 50, {BackendKind::cpu});
    auto index = std::ranges::max_element(samples, {}, &Sample::water) - samples.begin();
    const int inward = index % side < side / 2 ? 1 : -1;
    while (samples.at(index + inward).water > 3) index += inward;
    return {points[index][0], points[index][1], points[index][2]};
  }

  /// The buffers of normals and wetness, and of places.
  std::array<std::vector<glm::vec4>, 2> draw_surface() {
    surface_.bind();
    surface_.clear(glm::vec4(0));
    program_.use();
    program_.set("has_drainage", true);
    renderer->draw_visible();
    return {surface_.read_floats(1), surface_.read_floats(3)};
  }

  std::vector<Pixel> survey(const Camera& camera, double footprint) {
    renderer->finish(camera);
    const auto [normals, places] = draw_surface();
    std::vector<Point> points;
    for (int i = 0; i < width * height; ++i) {
      const double distance = places[i].x;
      points.push_back(to_point(camera.position + glm::normalize(ray(camera, i)) * distance));
    }
    const std::vector<Sample> samples = terrain.sample(points, footprint, {BackendKind::cpu});
    std::vector<Pixel> pixels;
    pixels.reserve(samples.size());
    for (int i = 0; i < width * height; ++i) {
      pixels.push_back({places[i].y + places[i].z, places[i].w, normals[i].w, samples[i]});
    }
    return pixels;
  }

  Terrain terrain{drained_hills()};

 private:
  gl::Framebuffer surface_{{width, height}, {GL_RGBA8, GL_RGBA16F, GL_RGBA8, GL_RGBA32F}};
  gl::Program program_ = gl::Program({"terrain.vert", "surface_buffers.frag"}, "");
};

TEST_P(InlandWater, ALakeIsLevelAndIsDrawnWhereTheChannelSays) {
  settings.detail = {.pixel_error = 2, .texel_pixels = 2};
  show(terrain);
  const Camera camera = camera_over(terrain, find_shore(), 700, -90);
  const std::vector<Pixel> pixels = survey(camera, 8);

  viewer::Lighting lighting(viewer::Quality::low, DepthMode::reversed);
  lighting.set_world(terrain, terrain.recipe(), {-400, 400});
  const glm::dvec3 to_sun = glm::normalize(up_at(terrain, camera.position) + camera.right());
  lighting.draw(*renderer, camera, {.radius = GetParam()}, to_sun, frame);
  const std::vector<glm::vec4> colors = frame.read_floats();

  int deep = 0;
  int covered_and_red = 0;
  int at_level = 0;
  int dry = 0;
  int bare_and_green = 0;
  int wet_bank = 0;
  for (size_t i = 0; i < pixels.size(); ++i) {
    const auto& [level, cover, wetness, sample] = pixels[i];
    const bool is_red = colors[i].r > 1.5 * colors[i].g;
    if (sample.water > 3) {
      ++deep;
      covered_and_red += is_red && cover > 0.9;
      at_level += std::abs(sample.height + sample.water - level) < 0.01;
    } else if (sample.water == 0) {
      ++dry;
      bare_and_green += !is_red && cover < 0.1;
    }
    wet_bank += cover < 0.1 && wetness > 0.3;
  }
  EXPECT_GT(std::min(deep, dry), 1000);
  EXPECT_GT(covered_and_red, 0.95 * deep);
  EXPECT_GT(at_level, 0.99 * deep);
  EXPECT_GT(bare_and_green, 0.97 * dry);
  EXPECT_GT(wet_bank, 10);
  EXPECT_LT(wet_bank, 0.25 * dry);
}

TEST_P(InlandWater, AStreamNarrowerThanAPixelCoversPartOfIt) {
  settings.detail = {.pixel_error = 1, .texel_pixels = 1};
  show(terrain);
  int streams = 0;
  int partly_covered = 0;
  for (const Pixel& pixel : survey(camera_over(terrain, {0, GetParam(), 0}, 5000, -90), 32)) {
    if (pixel.sample.water < 0.1 || pixel.sample.water > 0.4) continue;
    ++streams;
    partly_covered += pixel.cover > 0.1 && pixel.cover < 0.9;
  }
  EXPECT_GT(streams, 50);
  EXPECT_GT(partly_covered, 0.6 * streams);
}

TEST_P(InlandWater, DoesNotPopAtASplitOrAMerge) {
  const DetailSettings coarse{.pixel_error = 12, .texel_pixels = 12};
  settings.detail = coarse;
  show(terrain);
  const Camera camera = camera_over(terrain, find_shore(), 1500, -90);
  renderer->finish(camera);
  std::vector<glm::vec4> places = draw_surface()[1];
  const auto change_of_cover = [&] {
    const std::vector<glm::vec4> before = std::exchange(places, draw_surface()[1]);
    float largest = 0;
    for (size_t i = 0; i < places.size(); ++i) {
      largest = std::max(largest, std::abs(places[i].w - before[i].w));
    }
    return largest;
  };

  for (const DetailSettings& detail : {DetailSettings{}, coarse}) {
    settings.detail = detail;
    renderer->set_settings(settings);
    float morphed = 0;
    do {
      // With no time passing, chunks are only swapped.
      do {
        renderer->update(camera, 0);
      } while (renderer->statistics().missing_chunks > 0);
      ASSERT_LT(change_of_cover(), 0.1);
      renderer->update(camera, 1.0 / 30);
      morphed += change_of_cover();
    } while (!renderer->complete());
    EXPECT_GT(morphed, 0.5) << "the levels have the same water, so this shows nothing";
  }
}

INSTANTIATE_TEST_SUITE_P(Shapes, InlandWater, ::testing::Values(0.0, 6000.0),
                         [](const auto& shape) { return shape.param > 0 ? "planet" : "plane"; });

}  // namespace
}  // namespace craton::testing
