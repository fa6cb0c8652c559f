// Edits of a recipe with drainage, and its ground, neither of which may hold up a frame.
#include <cstdlib>
#include <thread>

#include <gtest/gtest.h>

#include "host/compile/compiled_terrain.h"
#include "tests/support/lod_scenes.h"
#include "tests/support/temporary_folder.h"
#include "viewer/camera/navigator.h"
#include "viewer/camera/opening.h"
#include "viewer/document/world_builder.h"

namespace craton::viewer {
namespace {

using namespace std::chrono_literals;

class DrainedWorld : public ::testing::Test {
 protected:
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread runs at either time.
  DrainedWorld() {
    setenv("CRATON_CACHE", cache_.path().c_str(), 1);
    recipe.drainage = Drainage{};
  }
  ~DrainedWorld() override { unsetenv("CRATON_CACHE"); }
  // NOLINTEND(concurrency-mt-unsafe)

  /// Runs frames until the builder gives a world or has nothing to do.
  std::optional<World> next_world(WorldBuilder& builder, const World& shown) const {
    std::optional<World> world = builder.follow(recipe, shown);
    for (; !world && builder.is_busy(); std::this_thread::sleep_for(1ms)) {
      world = builder.follow(recipe, shown);
    }
    return world;
  }

  /// Each solve that runs to its end leaves one file.
  [[nodiscard]] ptrdiff_t solves_finished() const {
    return std::distance(std::filesystem::directory_iterator(cache_.path()), {});
  }

  static double exact_height(const Terrain& terrain, glm::dvec3 point) {
    const Sample sample = terrain.sample({{{point.x, 0, point.z}}})[0];
    return static_cast<double>(sample.height) + sample.water;
  }

  Recipe recipe = testing::hills(0);

 private:
  test::TemporaryFolder cache_;
};

TEST_F(DrainedWorld, AnEditShowsAPreviewAndThenTheRivers) {
  WorldBuilder builder;
  const World preview = next_world(builder, World(Recipe{})).value();
  ASSERT_TRUE(preview.is_preview);
  EXPECT_EQ(preview.recipe, recipe);
  EXPECT_EQ(preview.terrain.compiled()->drainage, nullptr);

  while (builder.drainage_progress() != 1) std::this_thread::sleep_for(1ms);
  const World whole = next_world(builder, preview).value();
  EXPECT_FALSE(whole.is_preview);
  EXPECT_NE(whole.terrain.compiled()->drainage, nullptr);
  EXPECT_FALSE(builder.drainage_progress());
  EXPECT_FALSE(next_world(builder, whole));
}

TEST_F(DrainedWorld, APreviewThatWasOpenedGetsItsRivers) {
  WorldBuilder builder;
  World shown = World::preview(recipe);
  while (auto world = next_world(builder, shown)) shown = *world;
  EXPECT_NE(shown.terrain.compiled()->drainage, nullptr);
}

TEST_F(DrainedWorld, ANewerEditCancelsTheSolve) {
  {
    WorldBuilder builder;
    recipe.drainage->resolution = 768;  // Seconds of work.
    World shown = next_world(builder, World(Recipe{})).value();
    recipe.drainage->resolution = 128;
    while (auto world = next_world(builder, shown)) {
      shown = *world;
      EXPECT_EQ(shown.recipe, recipe);
    }
    EXPECT_FALSE(shown.is_preview);
    EXPECT_EQ(builder.error(), "");
  }
  EXPECT_EQ(solves_finished(), 1);
}

TEST_F(DrainedWorld, AChangeOfLookLetsTheSolveGoOn) {
  WorldBuilder builder;
  const World preview = next_world(builder, World(Recipe{})).value();
  recipe.water.clarity = 3;
  const World whole = next_world(builder, preview).value();
  EXPECT_FALSE(whole.is_preview);
  EXPECT_EQ(whole.recipe, preview.recipe);
  const World restyled = next_world(builder, whole).value();
  EXPECT_EQ(restyled.recipe, recipe);
  EXPECT_EQ(restyled.terrain.compiled(), whole.terrain.compiled());
}

TEST_F(DrainedWorld, TheGroundIsCoarseAtOnceAndExactSoonAfter) {
  recipe.surface.size = 65536;
  const World world(recipe);
  const glm::dvec3 start =
      point_at(world.ground, choose_opening(recipe.view, world.ground, world.side).viewpoint.place);
  const double at_start = world.ground.height(start);
  EXPECT_EQ(at_start, exact_height(world.terrain, start));

  const glm::dvec3 far(21000, 0, -17000);
  const double exact = exact_height(Terrain(recipe), far);
  const double first = world.ground.height(far);
  EXPECT_NE(first, exact) << "the caller waited for the finest tiles";
  EXPECT_NEAR(first, exact, 0.25 * (world.heights.max - world.heights.min));
  for (int frame = 0; frame < 6000 && world.ground.height(far) != exact; ++frame) {
    std::this_thread::sleep_for(10ms);
  }
  EXPECT_EQ(world.ground.height(far), exact);
}

TEST(RefinedGround, LiftsACameraThatItWouldBury) {
  double height = 0;
  const Ground ground{.height = [&](glm::dvec3 /*point*/) { return height; }};
  Navigator navigator(ground, pose_at(ground, {{0, 0}, 10}));
  height = 5;
  navigator.follow_ground();
  EXPECT_EQ(navigator.pose().position.y, 10);
  height = 30;
  navigator.follow_ground();
  EXPECT_EQ(navigator.pose().position.y, 30 + Navigator::clearance);
}

}  // namespace
}  // namespace craton::viewer
