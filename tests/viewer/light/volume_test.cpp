// A volume in the viewer: its cut, and edits of its recipe.
#include <algorithm>
#include <thread>
#include <utility>

#include <gmock/gmock.h>

#include "craton/recipe_io.h"
#include "viewer/document/world_builder.h"
#include "viewer/gl/context.h"
#include "viewer/gl/debug_log.h"
#include "viewer/scene/scene.h"

namespace craton::viewer {
namespace {

class VolumePicture : public testing::Test {
 protected:
  void TearDown() override { EXPECT_THAT(log.take(), testing::IsEmpty()); }

  /// Which of red, green and blue is strongest at the middle of a view from straight above.
  int strongest_channel(float share) {
    scene.set_settings({.terrain = scene.settings().terrain, .cut = {Axis::y, share}});
    const Ground& ground = scene.world().ground;
    scene.navigator() = Navigator(ground, pose_at(ground, {{8, 8}, 60, 0, -90}));
    scene.draw_finished({9, 9});
    const glm::vec4 pixel = scene.picture().read_floats().at(40);
    const std::array channels{pixel.r, pixel.g, pixel.b};
    return static_cast<int>(std::ranges::max_element(channels) - channels.begin());
  }

  void follow() {
    std::optional<World> world;
    while (!(world = builder.follow(recipe, scene.world(), request)) && builder.is_busy()) {
      std::this_thread::yield();
    }
    scene.set_world(std::move(world).value());
  }

  WorldBuilder builder;
  gl::OffscreenContext context;
  gl::DebugLog log;
  Recipe recipe = parse_recipe(R"(
    surface.shape = "plane"
    stratum = [{ name = "red", color = "#f00", depth = 10 }, { name = "blue", color = "#00f" }])");
  std::optional<VoxelRequest> request{{Box{{0, -16, 0}, {17, 20, 17}}}};
  Scene scene{World(recipe, request), {BackendKind::cpu}, {{.memory_bytes = size_t{128} << 20U}}};
};

TEST_F(VolumePicture, TheCutLaysEachStratumBare) {
  EXPECT_EQ(strongest_channel(1), 1);
  EXPECT_EQ(strongest_channel(16.0F / 20), 1);
  EXPECT_EQ(strongest_channel(15.0F / 20), 0);
  EXPECT_EQ(strongest_channel(7.0F / 20), 0);
  EXPECT_EQ(strongest_channel(6.0F / 20), 2);
}

TEST_F(VolumePicture, FollowsAnEditAndGoesBackToTheSurface) {
  ASSERT_EQ(strongest_channel(0.5), 0);
  const Pose pose = scene.navigator().pose();
  recipe.strata[0].depth = 3;
  follow();
  EXPECT_EQ(scene.navigator().pose(), pose);
  EXPECT_EQ(strongest_channel(0.5), 2);

  request.reset();
  follow();
  EXPECT_EQ(scene.world().block, nullptr);
  EXPECT_NE(scene.navigator().pose(), pose);
}

TEST_F(VolumePicture, AnAutomaticBoxTakesTheCameraAlong) {
  request.emplace();
  follow();
  const glm::dvec3 before = scene.navigator().pose().position;
  recipe.surface.min_height = 1000;
  follow();
  EXPECT_NEAR(glm::distance(scene.navigator().pose().position, before + glm::dvec3(0, 1000, 0)), 0,
              1e-6);

  recipe.view.x = 5000;
  follow();
  EXPECT_EQ(scene.world().block->box.corner[0], 5000 - 128);
  scene.navigator().set_mode(CameraMode::walk);
  EXPECT_EQ(scene.navigator().mode(), CameraMode::fly);
}

TEST_F(VolumePicture, TheSurfaceKeepsItsCameraMeanwhile) {
  const auto volume = std::exchange(request, std::nullopt);
  follow();
  scene.navigator().advance({.seconds = 0.1, .move = {1, 0, 1}});
  const Pose pose = scene.navigator().pose();
  request = volume;
  follow();
  EXPECT_NE(scene.navigator().pose().position, pose.position);
  request.reset();
  follow();
  EXPECT_EQ(scene.navigator().pose().position, pose.position);
}

}  // namespace
}  // namespace craton::viewer
