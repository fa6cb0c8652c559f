#include <algorithm>
#include <map>
#include <set>

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "host/lod/streamer.h"
#include "tests/support/lod_scenes.h"
#include "tests/unit/lod/pretend_maker.h"

namespace craton::lod {
namespace {

using testing::camera_over;
using testing::earth_radius;
using testing::hills;

using KeySet = std::unordered_set<NodeKey, NodeKeyHash>;

const std::vector<Leaf>& leaves_of(const Streamer& streamer) {
  return streamer.selector()->selection().leaves;
}

KeySet keys_of(const Streamer& streamer) {
  KeySet keys;
  for (const Leaf& leaf : leaves_of(streamer)) keys.insert(leaf.node->key);
  return keys;
}

/// How many levels up the leaf that holds `key` is, or -1 if there is none.
int levels_to_leaf(const KeySet& leaves, NodeKey key) {
  for (int up = 0; key.level >= 0; ++up, key = key.parent()) {
    if (leaves.contains(key)) return up;
  }
  return -1;
}

/// What is wrong with the selection, or nothing.
std::string flaw_in(const Streamer& streamer, const PretendMaker& maker, size_t slots) {
  const Tiling& tiling = streamer.selector()->tiling();
  const KeySet keys = keys_of(streamer);
  std::map<std::array<int64_t, 3>, double> root_areas;
  std::set<uint32_t> taken;
  for (const FinishedChunk& chunk : maker.pending()) taken.insert(chunk.slot);

  for (const Leaf& leaf : leaves_of(streamer)) {
    const NodeKey& key = leaf.node->key;
    if (levels_to_leaf(keys, key.parent()) >= 0) return "overlap";
    if (leaf.node->slot >= slots || !taken.insert(leaf.node->slot).second) return "bad slot";
    root_areas[{key.face, key.column >> key.level, key.row >> key.level}] +=
        std::ldexp(1, -2 * key.level);
    for (int step = 0; step < 9; ++step) {
      const auto next = tiling.neighbour(key, step % 3 - 1, step / 3 - 1);
      const int up = next ? levels_to_leaf(keys, *next) : 0;
      if (up > 1) return "unbalanced";
      // The corners that touch a coarser leaf must have its shape.
      for (int corner = 0; up == 1 && corner < 4; ++corner) {
        const bool touches = step % 3 != 2 - corner % 2 * 2 && step / 3 != 2 - corner / 2 * 2;
        if (touches && leaf.blends[corner] != 0) return "not snapped";
      }
    }
  }
  for (const auto& [root, area] : root_areas) {
    if (std::abs(area - 1) > 1e-15) return "hole";
  }
  if (root_areas.size() < (tiling.radius() > 0 ? 6 : 1)) return "missing root";
  return streamer.selector()->cache().size() + maker.pending().size() > slots ? "over budget" : "";
}

/// Leaps, half of them to a cube's edges and corners, with too few frames between to catch up.
void fly_at_random(const Terrain& terrain) {
  const auto between = [](int least, int most) {
    return *rc::gen::resize(100, rc::gen::inRange(least, most + 1));
  };
  const size_t slots = between(fewest_slots, 700);
  PretendMaker maker(between(1, 1000));
  Streamer streamer(maker, slots);
  streamer.set_terrain(terrain, {});
  const DetailSettings detail{.morph_seconds = 0.04F * between(0, 2)};

  Camera camera;
  for (int leap = 0; leap < 3; ++leap) {
    const int grain = between(0, 1) == 0 ? 1 : 50;
    const glm::dvec3 place(between(-grain, grain), between(-grain, grain), grain);
    const double altitude = std::exp2(between(0, 22));
    camera = camera_over(terrain, place * (1e6 / grain), altitude, between(-90, 20));
    for (int frame = between(1, 50); frame > 0; --frame) {
      streamer.update(camera, detail, 0.03);
      if (streamer.selector() != nullptr && frame % 5 == 0) {
        RC_ASSERT(flaw_in(streamer, maker, slots) == "");
      }
    }
  }
  for (int frame = 0; frame < 1000 && !streamer.complete(); ++frame) {
    streamer.update(camera, detail, 0.03);
  }
  RC_ASSERT(streamer.complete());
  RC_ASSERT(flaw_in(streamer, maker, slots) == "");
}

TEST(Selection, CoversOnceInBalanceAndWithinBudget) {
  const std::array terrains{Terrain(hills(earth_radius)), Terrain(hills(0))};
  EXPECT_TRUE(rc::check([&](bool plane) { fly_at_random(terrains.at(plane ? 1 : 0)); }));
}

class Settled : public ::testing::Test {
 protected:
  void settle_at(double altitude, double pitch = -90) {
    camera = camera_over(terrain, {1, 0.9, 0.3}, altitude, pitch);
    streamer.finish(camera, {});
  }
  void SetUp() override { streamer.set_terrain(terrain, {}); }

  Terrain terrain{hills(earth_radius)};
  PretendMaker maker;
  Streamer streamer{maker, 4000};
  Camera camera;
};

TEST_F(Settled, NoVisibleLeafIsTooCoarse) {
  settle_at(3e5);
  const Tiling& tiling = streamer.selector()->tiling();
  for (const Leaf& leaf : leaves_of(streamer)) {
    if (!leaf.visible) continue;
    const double distance = glm::distance(camera.position, tiling.point(leaf.node->key, {}, 0));
    const double pixels = tiling.spacing(leaf.node->key.level) * camera.focal_pixels() / distance;
    EXPECT_LT(pixels, 1.3 * DetailSettings{}.texel_pixels);
  }
}

TEST_F(Settled, CullsOnlyWhatCannotBeSeen) {
  settle_at(2e5, -25);
  const Tiling& tiling = streamer.selector()->tiling();
  int outside_frustum = 0;
  int over_horizon = 0;
  for (const Leaf& leaf : leaves_of(streamer)) {
    if (leaf.visible) continue;
    for (int probe = 0; probe < 25; ++probe) {
      const glm::dvec3 point = tiling.point(leaf.node->key, {probe % 5 * 16, probe / 5 * 16}, 0);
      const glm::dvec4 clip = camera.relative_to_clip() * glm::dvec4(point - camera.position, 1);
      const bool framed = std::abs(clip.x) < clip.w && std::abs(clip.y) < clip.w;
      ++(framed ? over_horizon : outside_frustum);
      EXPECT_FALSE(framed && glm::dot(point, camera.position - point) > 0);
    }
  }
  EXPECT_GT(outside_frustum, 0);
  EXPECT_GT(over_horizon, 0);
}

TEST_F(Settled, AWobblingCameraChangesNothing) {
  for (double altitude = 1e6; altitude > 4e5; altitude *= 0.9) {
    settle_at(altitude);
    const KeySet keys = keys_of(streamer);
    settle_at(altitude * 1.04);
    for (const NodeKey& key : keys) ASSERT_LE(levels_to_leaf(keys_of(streamer), key), 0);
  }
}

TEST_F(Settled, ComingBackMakesNothingAgain) {
  settle_at(100);
  const KeySet keys = keys_of(streamer);
  settle_at(1e7);
  EXPECT_LT(leaves_of(streamer).size(), keys.size() / 4);
  const size_t made = streamer.chunks_made();
  settle_at(100);
  EXPECT_EQ(streamer.chunks_made(), made);
  EXPECT_EQ(keys_of(streamer), keys);
}

TEST_F(Settled, ParentsStayWhileChildrenAreLateAndTheWorstIsAskedFirst) {
  settle_at(1e6);
  const KeySet keys = keys_of(streamer);
  maker.stalled = true;
  camera = camera_over(terrain, {1, 0.9, 0.3}, 1e4, -90);
  streamer.update(camera, {}, 0.01);
  EXPECT_EQ(keys_of(streamer), keys);
  EXPECT_FALSE(streamer.complete());

  const std::vector<Request>& missing = streamer.selector()->selection().missing;
  EXPECT_TRUE(std::ranges::is_sorted(missing, std::greater{}, &Request::priority));
  EXPECT_GT(missing.front().priority, missing.back().priority);
}

TEST_F(Settled, AnEditIsShownOnlyOnceItIsDetailed) {
  settle_at(100);
  const size_t leaves = leaves_of(streamer).size();
  Recipe edited = terrain.recipe();
  for (edited.seed = 1; streamer.terrain()->recipe().seed == 0; ++edited.seed) {
    ASSERT_EQ(leaves_of(streamer).size(), leaves);
    ASSERT_LT(edited.seed, 200);
    streamer.set_terrain(Terrain(edited), {});
    streamer.update(camera, {}, 0.01);
  }
  EXPECT_GT(leaves_of(streamer).size(), leaves / 2);
  streamer.finish(camera, {});
  EXPECT_EQ(streamer.terrain()->recipe().seed, edited.seed - 1);
  EXPECT_EQ(streamer.slots_in_use(), streamer.selector()->cache().size() + maker.pending().size());
}

TEST(Streamer, AnEditGetsThroughAFullPool) {
  PretendMaker maker;
  Streamer streamer(maker, fewest_slots);
  for (const double radius : {earth_radius, 0.0, 500.0}) {
    const Terrain terrain(hills(radius, 100));
    streamer.set_terrain(terrain, {});
    streamer.finish(camera_over(terrain, {1, 1, 1}, 2, -10), {.texel_pixels = 1});
    EXPECT_EQ(streamer.selector()->tiling().radius(), radius);
    EXPECT_TRUE(streamer.selector()->selection().over_budget);
  }
}

TEST(ChunkCache, EvictsTheLeastRecentlyUsedAndNothingOfThisFrame) {
  ChunkCache cache;
  for (uint32_t slot = 0; slot < 3; ++slot) cache.add({.key = {0, 0, slot}, .slot = slot});
  cache.begin_frame();
  cache.use({0, 0, 0});
  cache.begin_frame();
  cache.use({0, 0, 1});
  EXPECT_EQ(cache.evict(), 2);
  EXPECT_EQ(cache.evict(), 0);
  EXPECT_EQ(cache.evict(), std::nullopt);
}

TEST(ChunkCache, AUseBetweenEvictionsCounts) {
  ChunkCache cache;
  for (uint32_t slot = 0; slot < 600; ++slot) {
    cache.begin_frame();
    cache.add({.key = {0, 0, slot}, .slot = slot});
  }
  EXPECT_EQ(cache.evict(), 0);
  cache.add({.key = {1}, .slot = 600});
  cache.begin_frame();
  cache.use({0, 0, 1});
  cache.begin_frame();
  for (uint32_t slot = 2; slot <= 600; ++slot) ASSERT_EQ(cache.evict(), slot);
  EXPECT_EQ(cache.evict(), 1);
  EXPECT_EQ(cache.size(), 0);
}

TEST(ChunkCache, ANodeKnowsWhichOfItsChildrenAreResident) {
  ChunkCache cache;
  const NodeKey parent{0, 1, -3, 4};
  for (const NodeKey& key : {parent.child(1), parent, parent.child(2)}) {
    cache.add({.key = key});
    cache.begin_frame();
  }
  const std::array<Node*, 4>& children = cache.find(parent)->resident_children;
  std::array<Node*, 4> expected{nullptr, cache.find(parent.child(1)), cache.find(parent.child(2))};
  EXPECT_EQ(children, expected);
  cache.evict();
  expected[1] = nullptr;
  EXPECT_EQ(children, expected);
}

TEST(Tiling, NeighboursAcrossCubeEdgesShareTheirCorners) {
  const Tiling tiling(*Terrain(hills(1000)).compiled());
  const auto corners = [&](const NodeKey& key) {
    std::set<Point> points;
    for (int corner = 0; corner < 4; ++corner) {
      points.insert(testing::to_point(tiling.point(key, {corner % 2 * 64, corner / 2 * 64}, 0)));
    }
    return points;
  };
  int absent = 0;
  for (int node = 0; node < 6 * 16; ++node) {
    const NodeKey key{node / 16, 2, node % 4, node / 4 % 4};
    for (const int step : {0, 1, 2, 3, 5, 6, 7, 8}) {
      const auto next = tiling.neighbour(key, step % 3 - 1, step / 3 - 1);
      absent += next ? 0 : 1;
      if (!next) continue;
      std::set<Point> both = corners(key);
      both.merge(corners(*next));
      EXPECT_EQ(both.size(), step % 2 == 1 ? 6 : 7);
    }
  }
  EXPECT_EQ(absent, 8 * 3);
}

}  // namespace
}  // namespace craton::lod
