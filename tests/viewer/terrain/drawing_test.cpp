#include "craton/error.h"
#include "host/lod/tiling.h"
#include "tests/support/temporary_folder.h"
#include "tests/viewer/terrain/terrain_stage.h"
#include "viewer/gl/program.h"

namespace craton::testing {
namespace {

TEST_F(TerrainStage, DrawnHeightsAgreeWithSamplesWithinTheChunksError) {
  for (const double radius : {0.0, earth_radius}) {
    const Terrain terrain(hills(radius));
    const lod::Tiling tiling(*terrain.compiled());
    show(terrain);
    for (const double altitude : {3000.0, 1.0}) {
      const Camera camera = camera_over(terrain, {5e5, 3e5, -4e5}, altitude, -90);
      picture(camera);
      ASSERT_FALSE(renderer->statistics().over_budget);
      std::vector<Point> points;
      for (const double distance : distances(camera)) {
        const auto pixel = static_cast<int>(points.size());
        points.push_back(to_point(camera.position + distance * ray(camera, pixel)));
      }
      // A chunk has its parent's shape at an edge, and the view spans two levels.
      const int level = renderer->statistics().deepest_level - 2;
      const double error =
          tiling.omitted(level) + settings.compaction.tolerance * tiling.spacing(level);
      const std::vector<Sample> samples = terrain.sample(points, 0, {BackendKind::cpu});
      double worst = 0;
      for (size_t pixel = 0; pixel < points.size(); ++pixel) {
        const auto [x, y, z] = points[pixel];
        worst = std::max(worst, std::abs(height_of(terrain, {x, y, z}) - samples[pixel].height));
      }
      EXPECT_LT(worst, error);
      const double pixel_metres = altitude / camera.focal_pixels();
      EXPECT_LT(worst, std::max(settings.detail.pixel_error * pixel_metres, 0.06));
    }
  }
}

// One step of a float is half a metre here, and the camera rises a millimetre at a time.
TEST_F(TerrainStage, TheGroundHoldsStillOneMetreAboveAnEarth) {
  const Terrain terrain(hills(earth_radius));
  show(terrain);
  Camera camera = camera_over(terrain, {0.6, 0.7, -0.4}, 1, -90);
  picture(camera);
  constexpr int centre = width * height / 2 + width / 2;
  const double start = distances(camera)[centre];
  for (int step = 1; step <= 8; ++step) {
    camera.position -= 0.001 * ray(camera, centre);
    picture(camera);
    EXPECT_NEAR(distances(camera)[centre], start + 0.001 * step, 1e-5);
  }
}

// Surfaces fight unless depth tells apart distances that differ by a small share.
TEST_F(TerrainStage, DepthResolvesFromADecimetreToOrbit) {
  Recipe bare = hills(earth_radius);
  bare.layers.clear();
  const Terrain terrain(bare);
  show(terrain);
  for (const DepthMode depth : {DepthMode::reversed, DepthMode::logarithmic}) {
    settings.depth = depth;
    renderer->set_settings(settings);
    for (const double altitude : {1e8, 1e4, 0.1}) {
      Camera camera = camera_over(terrain, {0.2, 0.3, 1}, altitude, -90);
      constexpr int centre = width * height / 2 + width / 2;
      picture(camera);
      const double nearer = distances(camera)[centre];
      EXPECT_NEAR(nearer / altitude, 1, 0.01);
      camera.position -= 1e-4 * altitude * ray(camera, centre);
      picture(camera);
      EXPECT_NEAR((distances(camera)[centre] - nearer) / altitude, 1e-4, 2e-5);
    }
  }
}

TEST_F(TerrainStage, NormalsModeShowsTheSampledNormal) {
  const Terrain terrain(hills(0, 4000, 3));
  const Camera camera = camera_over(terrain, {100, 0, 200}, 600, -90);
  settings.mode = DrawMode::normals;
  show(terrain);
  const std::vector<uint8_t> pixels = picture(camera);
  const std::vector<double> metres = distances(camera);
  for (int pixel = 0; pixel < width * height; pixel += 397) {
    const Point point = to_point(camera.position + metres[pixel] * ray(camera, pixel));
    const Sample sample = terrain.sample({&point, 1}, 0, {BackendKind::cpu})[0];
    for (int axis = 0; axis < 3; ++axis) {
      ASSERT_NEAR(pixels[3 * pixel + axis], 127.5 * (1 + sample.normal[axis]), 2);
    }
  }
}

TEST_F(TerrainStage, CompactionThinsTheWireframeAndNotTheShading) {
  const Terrain terrain(hills(0, 4000, 3));
  const Camera camera = camera_over(terrain, {100, 0, 200}, 600, -90);
  const auto brightness = [&](DrawMode mode, CompactionSettings::Criterion criterion) {
    settings.mode = mode;
    settings.compaction = {criterion, 0.05F};
    renderer->set_settings(settings);
    double sum = 0;
    for (const uint8_t channel : picture(camera)) sum += channel;
    return sum;
  };
  using enum CompactionSettings::Criterion;
  show(terrain);
  const double full_wires = brightness(DrawMode::wireframe, none);
  const double full_shading = brightness(DrawMode::shaded, none);
  for (const auto criterion : {tolerance, angle}) {
    EXPECT_GT(brightness(DrawMode::wireframe, criterion), 1.2 * full_wires);
    EXPECT_NEAR(brightness(DrawMode::shaded, criterion) / full_shading, 1, 0.002);
  }
}

TEST_F(TerrainStage, AHeightmapIsDrawnToItsEdgeAndNoFarther) {
  const test::TemporaryFolder folder;
  const auto file = folder.write("flat.f32", std::string(sizeof(float) * 101 * 41, '\0'));
  Recipe recipe;
  recipe.layers = {{.name = "map", .heightmap = {file, {}, {}, 10, {{101, 41}}}}};
  const Terrain terrain(recipe);

  settings.mode = DrawMode::coverage;
  show(terrain);
  const Camera camera = camera_over(terrain, {0, 0, 0}, 1200, -90);
  const std::vector<uint8_t> pixels = picture(camera);
  for (int pixel = 0; pixel < width * height; ++pixel) {
    const glm::dvec3 ground = glm::abs(1200.0 * ray(camera, pixel));
    const double outside = std::max(ground.x - 500, ground.z - 200);
    if (std::abs(outside) < 1) continue;
    ASSERT_EQ(pixels[3 * pixel + 1], outside < 0 ? 255 : 0);
  }
}

TEST_F(TerrainStage, CastersIncludeWhatIsBehindTheCamera) {
  const Terrain terrain(hills(0));
  show(terrain);
  renderer->finish(camera_over(terrain, {0, 0, 0}, 50, 0));
  const gl::Program depth_only({"terrain.vert"});
  frame.bind();
  frame.clear({});
  depth_only.use();
  // Straight down on 10 km around the camera.
  renderer->draw_casters({1e-4, 0, 0, 0, 0, 0, 1e-4, 0, 0, -1e-4, 0, 0, 0, 0, 0.5, 1});
  EXPECT_THAT(frame.read_depth(), ::testing::Each(::testing::FloatNear(0.5F, 0.1F)));
}

TEST_F(TerrainStage, ABudgetThatIsTooSmallIsRefusedAndChangesNothing) {
  const Terrain terrain(hills(0));
  const Camera camera = camera_over(terrain, {0, 0, 0}, 1e5, -90);
  show(terrain);
  const std::vector<uint8_t> before = picture(camera);
  EXPECT_THROW(renderer->set_settings({.memory_bytes = 1 << 20}), Error);
  EXPECT_EQ(picture(camera), before);

  renderer->set_settings({.memory_bytes = 60 << 20});
  EXPECT_LE(renderer->statistics().pool_bytes, 60 << 20);
  picture(camera);
  EXPECT_GT(renderer->statistics().visible_chunks, 0);
}

}  // namespace
}  // namespace craton::testing
