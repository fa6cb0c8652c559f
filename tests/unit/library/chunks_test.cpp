// The public ChunkStreamer, against point samples and plain geometry.
#include <cmath>
#include <map>
#include <set>
#include <thread>

#include <gmock/gmock.h>

#include "craton/craton.h"
#include "tests/support/host_pool.h"
#include "tests/support/lod_scenes.h"
#include "tests/support/refusal.h"

namespace craton::test {
namespace {

template <class T>
glm::dvec3 vector_from(const std::array<T, 3>& values) {
  return {values[0], values[1], values[2]};
}

ChunkView view_over(const Terrain& terrain, const glm::dvec3& place, double altitude) {
  const Camera camera = testing::camera_over(terrain, place, altitude, -30);
  return {testing::to_point(camera.position),
          testing::to_point(camera.forward()),
          testing::to_point(testing::up_at(terrain, place)),
          50,
          40,
          30};
}

/// Where the header says to draw it.
glm::dvec3 drawn_at(const SelectedChunk& chunk, const ChunkVertex& vertex) {
  const double across = vertex.texel[0] / 64.0;
  const double blend =
      std::lerp(std::lerp(chunk.blends[0], chunk.blends[1], across),
                std::lerp(chunk.blends[2], chunk.blends[3], across), vertex.texel[1] / 64.0);
  return vector_from(chunk.mesh.origin) +
         glm::mix(vector_from(vertex.coarse_position), vector_from(vertex.position), blend);
}

TEST(Chunks, VerticesAndTexturesAreTheGround) {
  for (const double radius : {0.0, 5000.0}) {
    // With one long octave, no level's footprint fades anything but the coarsest.
    const Terrain terrain(testing::hills(radius, 40000, 1));
    HostPool memory;
    const auto streamer = make_chunk_streamer(terrain, memory.pool());
    const ChunkFrame& frame = streamer->finish(view_over(terrain, {3000, 0, 4000}, 200));
    EXPECT_TRUE(frame.settled);

    int checked = 0;
    for (const SelectedChunk& chunk : frame.selected) {
      if (chunk.radius > 3e5) continue;
      const ChunkVertex& vertex = memory.vertices_of(chunk.mesh)[70];
      const glm::dvec3 place = vector_from(chunk.mesh.origin) + vector_from(vertex.position);
      const Point point = testing::to_point(place);
      const Sample ground = terrain.sample({&point, 1})[0];
      const double tolerance = 0.002 + chunk.radius * 1e-5;
      EXPECT_NEAR(testing::height_of(terrain, place), ground.height, tolerance);
      EXPECT_LT(glm::distance(vector_from(vertex.normal), vector_from(ground.normal)), 0.004);
      EXPECT_NEAR(vertex.color[1], ground.color[1], 1);
      EXPECT_LE(glm::distance(place, vector_from(chunk.centre)), chunk.radius);

      const ChunkTextures& textures = memory.textures[chunk.mesh.slot];
      const size_t texel = vertex.texel[1] * chunk_resolution + vertex.texel[0];
      EXPECT_NEAR(textures.height[texel], ground.height, tolerance);
      EXPECT_NEAR(textures.material_weights[texel][0], ground.material_weights[0], 1);
      ++checked;
    }
    EXPECT_GT(checked, 3);
  }
}

// The areas of a closed surface's triangles, as vectors, add up to nothing. A crack leaves its own.
TEST(Chunks, APlanetIsClosedInEveryFrame) {
  constexpr double radius = 5000;
  const Terrain terrain(testing::hills(radius, 2000, 4));
  HostPool memory;
  const auto streamer = make_chunk_streamer(terrain, memory.pool(), {.tolerance = 4});
  streamer->finish(view_over(terrain, {0, 0, radius}, 1e6));

  const ChunkView view = view_over(terrain, {0, 0, radius}, 300);
  std::set<std::pair<size_t, float>> states_seen;
  std::set<int> levels;
  for (bool settled = false; !settled; std::this_thread::yield()) {
    const ChunkFrame& frame = streamer->update(view, 0.12);
    settled = frame.settled;
    float blends = 0;
    for (const SelectedChunk& chunk : frame.selected) blends += chunk.blends[0] + chunk.blends[3];
    if (states_seen.size() > 6 && !settled) continue;
    if (!states_seen.emplace(frame.selected.size(), blends).second) continue;

    glm::dvec3 area(0);
    double volume = 0;
    for (const SelectedChunk& chunk : frame.selected) {
      levels.insert(chunk.mesh.level);
      std::vector<glm::dvec3> points;
      for (const ChunkVertex& vertex : memory.vertices_of(chunk.mesh)) {
        points.push_back(drawn_at(chunk, vertex));
      }
      const auto indices = memory.indices_of(chunk.mesh).first(chunk.mesh.surface_index_count);
      for (size_t i = 0; i < indices.size(); i += 3) {
        const glm::dvec3& first = points.at(indices[i]);
        const glm::dvec3 facing =
            glm::cross(points.at(indices[i + 1]) - first, points.at(indices[i + 2]) - first);
        area += facing / 2.0;
        volume += glm::dot(first, facing) / 6;
      }
    }
    ASSERT_LT(glm::length(area), 5) << "square metres, of 314 million";
    ASSERT_NEAR(volume / (4.18879 * std::pow(radius, 3)), 1, 0.05);
  }
  EXPECT_GT(levels.size(), 2);
}

TEST(Chunks, ArrivalsTellOfEverySelectedChunkAndSpareTheLastFrames) {
  const Terrain terrain(testing::hills(5000, 2000, 4));
  HostPool memory;
  const auto streamer = make_chunk_streamer(terrain, {memory.vertices, memory.indices});
  std::map<uint32_t, Point> uploaded;
  std::set<uint32_t> last_drawn;
  size_t arrivals = 0;
  for (const glm::dvec3& place : {glm::dvec3{5000, 0, 0}, {-5000, 0, 0}, {0, 5000, 0}}) {
    const ChunkView view = view_over(terrain, place, 20);
    for (bool settled = false; !settled; std::this_thread::yield()) {
      const ChunkFrame& frame = streamer->update(view, 1);
      for (const ChunkMesh& mesh : frame.arrived) {
        ASSERT_FALSE(last_drawn.contains(mesh.slot));
        uploaded[mesh.slot] = mesh.origin;
      }
      last_drawn.clear();
      for (const SelectedChunk& chunk : frame.selected) {
        ASSERT_EQ(uploaded[chunk.mesh.slot], chunk.mesh.origin);
        last_drawn.insert(chunk.mesh.slot);
      }
      arrivals += frame.arrived.size();
      settled = frame.settled;
    }
  }
  EXPECT_GT(arrivals, fewest_slots) << "slots should have been used again";
}

TEST(Chunks, WhatIsBehindTheCameraIsNotVisible) {
  const Terrain terrain(testing::hills(5000, 2000, 1));
  HostPool memory;
  const auto streamer = make_chunk_streamer(terrain, memory.pool());
  const auto visible = [&](const Point& forward) {
    const ChunkView view{.position = {1e5, 0, 0}, .forward = forward, .width = 40, .height = 30};
    return std::ranges::count(streamer->finish(view).selected, true, &SelectedChunk::visible);
  };
  EXPECT_GT(visible({-3, 0, 0}), 0);
  EXPECT_EQ(visible({3, 0, 0}), 0);
  EXPECT_EQ(visible({0, 0, 1}), 0);
}

TEST(Chunks, BadPoolsAndViewsAreRefused) {
  const Terrain terrain(testing::hills(0));
  HostPool memory;
  const auto made_with = [&](const ChunkBuffers& pool, const ChunkOptions& options = {}) {
    return refusal_of([&] { make_chunk_streamer(terrain, pool, options); });
  };
  const auto [vertices, indices, textures] = memory.pool();
  EXPECT_TRUE(mentions(made_with({vertices, indices.subspan(1)}), {"127 slots", "at least 128"}));
  EXPECT_TRUE(mentions(made_with({vertices, indices, textures.first(5)}), {"textures for 5"}));
  EXPECT_TRUE(mentions(made_with(memory.pool(), {.tolerance = NAN}), {"tolerance"}));

  const auto streamer = make_chunk_streamer(terrain, memory.pool());
  const auto updated_with = [&](const ChunkView& view, double seconds = 0) {
    return refusal_of([&] { streamer->update(view, seconds); });
  };
  EXPECT_TRUE(mentions(updated_with({.position = {0, NAN, 0}}), {"position"}));
  EXPECT_TRUE(mentions(updated_with({.forward = {0, -2, 0}}), {"parallel"}));
  EXPECT_TRUE(mentions(updated_with({.forward = {}}), {"not 0"}));
  EXPECT_TRUE(mentions(updated_with({.field_of_view = 180}), {"field_of_view"}));
  EXPECT_TRUE(mentions(updated_with({.height = 0}), {"pixel"}));
  EXPECT_TRUE(mentions(updated_with({.detail = {.pixel_error = 0}}), {"detail"}));
  EXPECT_TRUE(mentions(updated_with({}, -1), {"seconds"}));
  EXPECT_NE(updated_with({.position = {1e14, 0, 0}}), "(accepted)");
  EXPECT_EQ(updated_with({}), "(accepted)");
}

}  // namespace
}  // namespace craton::test
