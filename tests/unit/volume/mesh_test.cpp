// A volume's smooth mesh.
#include <cmath>
#include <map>
#include <set>

#include <glm/geometric.hpp>
#include <glm/vec3.hpp>
#include <gtest/gtest.h>

#include "host/jobs/voxels/voxel_job.h"
#include "tests/unit/volume/blocks.h"

namespace craton::test {
namespace {

using Corners = std::array<std::array<float, 3>, 3>;

template <class Triple>
glm::dvec3 as_vector(const Triple& values) {
  return {values[0], values[1], values[2]};
}

/// The ends of the edges that are not run along as often in one direction as in the other.
std::set<uint32_t> ends_of_open_edges(const std::vector<IndexedTriangle>& triangles) {
  std::vector<std::pair<uint32_t, uint32_t>> forward;
  std::vector<std::pair<uint32_t, uint32_t>> backward;
  for (const IndexedTriangle& triangle : triangles) {
    for (size_t i = 0; i < 3; ++i) {
      forward.emplace_back(triangle[i], triangle[(i + 1) % 3]);
      backward.emplace_back(triangle[(i + 1) % 3], triangle[i]);
    }
  }
  std::ranges::sort(forward);
  std::ranges::sort(backward);
  std::vector<std::pair<uint32_t, uint32_t>> open;
  std::ranges::set_symmetric_difference(forward, backward, std::back_inserter(open));
  std::set<uint32_t> ends;
  for (const auto& edge : open) ends.insert(edge.first);
  return ends;
}

TEST(VoxelMesh, HasNoOpenEdgeInsideTheBoxAndNoSpareVertex) {
  for (const double radius : {0, 90}) {
    const VoxelWorld world(Terrain(cave_recipe(radius)), 2);
    const VoxelRange range{{-7, -37, 3}, {45, 66, 35}};
    const SplitMesh mesh(world.mesh(range, {}, on_cpu));
    ASSERT_GT(mesh.triangles.size(), 10000);
    const std::set<uint32_t> ends = ends_of_open_edges(mesh.triangles);
    ASSERT_FALSE(ends.empty());
    for (const uint32_t end : ends) {
      const glm::dvec3 at = as_vector(mesh.positions[end]) / 2.0;
      const glm::dvec3 inside = glm::min(at, as_vector(range.size) - at);
      ASSERT_LT(std::abs(std::min({inside.x, inside.y, inside.z})), 0.5);
    }
    std::vector<bool> is_used(mesh.positions.size());
    for (const IndexedTriangle& triangle : mesh.triangles) {
      for (const uint32_t corner : triangle) is_used.at(corner) = true;
    }
    EXPECT_EQ(std::ranges::count(is_used, false), 0);
    EXPECT_EQ(std::set(mesh.positions.begin(), mesh.positions.end()).size(), is_used.size());
  }
}

// A sponge as fine as the voxels has cells of every kind, beside each other in every way.
TEST(VoxelMesh, IsAManifoldEvenForASponge) {
  const Terrain sponge = terrain_of(
      level_plane, "[[cave]]\nwavelength = 1.3\noctaves = 1\nthreshold = 0.1\ndepth = [0, inf]");
  VoxelJob job(VoxelWorld(sponge, 1, 0).compiled(), on_cpu, {});
  const NetMesh mesh = job.mesh({{-3, -50, 7}, {40, 37, 35}}, true, {});
  ASSERT_GT(mesh.triangles.size(), 100000);

  // Around each vertex, the far edges of its triangles must make one simple loop.
  std::vector<std::map<uint32_t, uint32_t>> fans(mesh.vertices.size());
  for (const IndexedTriangle& corners : mesh.triangles) {
    for (size_t i = 0; i < 3; ++i) {
      ASSERT_TRUE(fans[corners[i]].emplace(corners[(i + 1) % 3], corners[(i + 2) % 3]).second);
    }
  }
  for (auto& fan : fans) {
    ASSERT_GE(fan.size(), 3);
    const uint32_t first = fan.begin()->first;
    uint32_t at = first;
    while (const auto edge = fan.extract(at)) at = edge.mapped();
    ASSERT_TRUE(fan.empty() && at == first);
  }
  std::set<std::array<float, 3>> positions;
  for (const Vertex& vertex : mesh.vertices) positions.insert(std::to_array(vertex.position));
  EXPECT_EQ(positions.size(), mesh.vertices.size());
}

TEST(VoxelMesh, OfNeighbouringRangesMakeUpTheWhole) {
  const VoxelWorld world(Terrain(cave_recipe()), 1.3);
  const auto triangles_of = [&](std::initializer_list<VoxelRange> ranges) {
    std::multiset<std::pair<Corners, Corners>> triangles;
    for (const VoxelRange& range : ranges) {
      const SplitMesh mesh(world.mesh(range, Point{}, on_cpu));
      for (const auto [a, b, c] : mesh.triangles) {
        triangles.insert({{mesh.positions[a], mesh.positions[b], mesh.positions[c]},
                          {mesh.normals[a], mesh.normals[b], mesh.normals[c]}});
      }
    }
    return triangles;
  };
  const auto whole = triangles_of({{{0, -40, 0}, {40, 60, 40}}});
  EXPECT_GT(whole.size(), 3000);
  EXPECT_TRUE(whole == triangles_of({{{0, -40, 0}, {13, 60, 40}},
                                     {{13, -40, 0}, {27, 33, 40}},
                                     {{13, -7, 0}, {27, 27, 1}},
                                     {{13, -7, 1}, {27, 27, 39}}}));
}

TEST(VoxelMesh, WhenClosedHoldsAsMuchAsTheSolidVoxels) {
  const VoxelWorld world(Terrain(cave_recipe()), 2);
  const VoxelRange range{{0, -40, 0}, {32, 64, 41}};
  VoxelJob job(world.compiled(), on_cpu, {});
  const NetMesh mesh = job.mesh(range, true, {});
  EXPECT_TRUE(ends_of_open_edges(mesh.triangles).empty());

  double volume = 0;
  for (const auto [a, b, c] : mesh.triangles) {
    const auto at = [&](uint32_t index) { return as_vector(mesh.vertices[index].position); };
    volume += glm::dot(at(a), glm::cross(at(b), at(c))) / 6;
  }
  const Blocks blocks(world, range);
  const double solid_share = 1 - blocks.share_of("air") - blocks.share_of("water");
  EXPECT_NEAR(volume / (8 * solid_share * static_cast<double>(range.count())), 1, 0.005);
  for (size_t material = 0; material < world.materials().size(); ++material) {
    EXPECT_EQ(mesh.counts.at(material), std::ranges::count(blocks.voxels, material));
  }
}

// With voxels far finer than the footprint, the triangles are finite differences of the density.
TEST(VoxelMesh, NormalsAgreeWithTheTriangles) {
  for (const double radius : {0, 40}) {
    for (const VolumeNoise noise :
         {VolumeNoise::simplex, VolumeNoise::perlin, VolumeNoise::voronoi}) {
      Recipe recipe = cave_recipe(radius);
      recipe.domain = {.rotate = {20, 30, 40}, .scale = {1, 1.5, 0.8}};
      recipe.layers = {{.wavelength = 50, .octaves = 1, .amplitude = 9}};
      recipe.volume.overhang = {.noise = noise, .wavelength = 60, .octaves = 1, .amplitude = 5};
      recipe.caves = {
          {.noise = noise, .wavelength = 50, .octaves = 1, .flatten = 2, .depth = {3, 30}},
          {.kind = CaveKind::tunnel,
           .noise = noise,
           .wavelength = 60,
           .octaves = 1,
           .depth = {0, 30}}};
      const VoxelWorld world(Terrain(recipe), 0.5);
      const SplitMesh mesh(
          world.mesh(world.range_of({{-9, radius - 28, -9}, {31, 40, 31}}), {}, on_cpu));

      std::vector<glm::dvec3> sums(mesh.positions.size(), glm::dvec3(0));
      for (const auto [a, b, c] : mesh.triangles) {
        const auto at = [&](uint32_t index) { return as_vector(mesh.positions[index]); };
        for (const uint32_t i : {a, b, c}) sums[i] += glm::cross(at(b) - at(a), at(c) - at(a));
      }
      std::vector<double> errors(sums.size());
      for (size_t i = 0; i < sums.size(); ++i) {
        errors[i] = glm::distance(glm::normalize(sums[i]), as_vector(mesh.normals[i]));
      }
      std::ranges::sort(errors);
      ASSERT_GT(errors.size(), 5000);
      EXPECT_LT(errors[errors.size() * 3 / 4], 0.04) << radius << " " << static_cast<int>(noise);
    }
  }
}

TEST(VoxelMesh, IsPaintedOnTopAndShowsMaterialsBelow) {
  const Terrain terrain = terrain_of(R"(
    color = [{ color = "#102030" }]
    stratum = [{ name = "chalk", color = "#f0f0e0" }]
    cave = [{ wavelength = 30, depth = [5, 30] }]
    ore = [{ name = "tin", color = "#808090", rarity = 5, depth = [5, 30] }]
  )",
                                     level_plane);
  const VoxelWorld world(terrain, 1);
  const SplitMesh mesh(world.mesh({{0, -31, 0}, {48, 33, 48}}, Point{}, on_cpu));
  std::map<std::string, std::set<std::array<uint8_t, 4>>> colors;
  for (size_t i = 0; i < mesh.colors.size(); ++i) {
    const std::string& name = world.materials().at(mesh.materials[i]).name;
    EXPECT_EQ(name == "grass", mesh.positions[i][1] == 0);
    colors[name].insert(mesh.colors[i]);
  }
  EXPECT_EQ(colors, (decltype(colors){{"grass", {{0x10, 0x20, 0x30, 255}}},
                                      {"chalk", {{0xf0, 0xf0, 0xe0, 255}}},
                                      {"tin", {{0x80, 0x80, 0x90, 255}}}}));
}

}  // namespace
}  // namespace craton::test
