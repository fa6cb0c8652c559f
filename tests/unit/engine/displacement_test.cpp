// Vertices on grids: against loose samples, against their neighbours, and across cube edges.
#include <cmath>
#include <map>

#include <gtest/gtest.h>

#include "host/compile/compiled_terrain.h"
#include "host/device/batch.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

constexpr std::string_view gentle = "[[layer]]\nwavelength = 3000\noctaves = 2\namplitude = 400";

std::vector<Vertex> vertices_of(const Terrain& terrain, const GridRect& rect, int width,
                                int height) {
  const Batch batch{{rect}, width, height, {Channel::vertices}};
  CpuEvaluator evaluator;
  const Vertex* padded = evaluator.evaluate(terrain.compiled()->view(), batch).vertices;
  std::vector<Vertex> vertices;
  for (int row = 0; row < height; ++row) {
    const Vertex* first = padded + batch.shape().index(0, row, 0);
    vertices.insert(vertices.end(), first, first + width);
  }
  return vertices;
}

void expect_frames_follow_the_surface(const Terrain& terrain, const GridRect& rect) {
  constexpr int side = 7;
  const std::vector<Vertex> grid = vertices_of(terrain, rect, side, side);
  const auto position = [&](int index) { return as_point(grid[index].position); };
  for (const int i : {side + 1, 3 * side + 4, 5 * side + 5}) {
    const Point along_u = along(position(i + 1), position(i - 1), -1);
    const Point along_v = along(position(i + side), position(i - side), -1);
    const Point normal = as_point(grid[i].normal);
    const Point tangent = as_point(grid[i].tangent);
    EXPECT_LT(angle_between(normal, cross(along_v, along_u)), 0.1);
    EXPECT_LT(angle_between(tangent, along_u), 0.1);
    EXPECT_NEAR(dot(tangent, tangent), 1, 1e-6);
    EXPECT_NEAR(dot(normal, normal), 1, 1e-6);
    // glTF's bitangent points to the top of the image, against v.
    EXPECT_LT(dot(cross(normal, tangent), along_v) * grid[i].tangent[3], 0);
    EXPECT_EQ(grid[i].uv[0], static_cast<float>(rect.first_column + i % side));
    EXPECT_EQ(grid[i].uv[1], static_cast<float>(rect.first_row + int64_t{i / side}));

    const Point world = along(position(i), as_point(rect.origin), 1);
    const double height =
        terrain.compiled()->is_sphere() ? std::sqrt(dot(world, world)) - 5000 : world[1];
    EXPECT_NEAR(heights_at(terrain, {world})[0], height, 2e-3);
  }
}

TEST(Displacement, FramesFollowTheSurfaceOnEveryMapping) {
  expect_frames_follow_the_surface(make_terrain(plane, gentle),
                                   {plane_grid(1e7, -300, 2, 3), 5, -9, {1e7, 10, 0}});
  const Terrain planet = make_terrain(small_sphere, gentle);
  expect_frames_follow_the_surface(planet, {equirectangular_grid(8000, 4000), 900, 700});
  for (int face = 0; face < cube_face_count; ++face) {
    expect_frames_follow_the_surface(planet, {cube_grid(face, 2000), 1990, 400});
  }
}

TEST(Displacement, TilesOfErodedGroundShareTheirBorderToTheBit) {
  const Terrain terrain = make_terrain(plane, std::string(gentle) + "\n[erosion]");
  const Grid grid = plane_grid(-77.7, 13.1, 9.3, 9.3);
  const std::vector<Vertex> west = vertices_of(terrain, {.grid = grid, .footprint = 9.3f}, 38, 30);
  const std::vector<Vertex> east =
      vertices_of(terrain, {.grid = grid, .first_column = 37, .footprint = 9.3f}, 9, 30);
  for (size_t row = 0; row < 30; ++row) {
    EXPECT_EQ(as_point(west[row * 38 + 37].position), as_point(east[row * 9].position));
    EXPECT_EQ(as_point(west[row * 38 + 37].normal), as_point(east[row * 9].normal));
  }
}

TEST(Displacement, FacesOfAnErodedPlanetShareEdgesAndCornersToTheBit) {
  const Terrain planet = make_terrain(earth_sphere, std::string(gentle) + "\n[erosion]");
  for (const int cells : {1, 6, 7}) {
    std::map<Point, Point> normals;
    for (int face = 0; face < cube_face_count; ++face) {
      for (const Vertex& vertex :
           vertices_of(planet, {cube_grid(face, cells)}, cells + 1, cells + 1)) {
        const auto known =
            normals.emplace(as_point(vertex.position), as_point(vertex.normal)).first;
        EXPECT_EQ(known->second, as_point(vertex.normal));
      }
    }
    EXPECT_EQ(normals.size(), 6 * cells * cells + 2);
  }
}

TEST(Displacement, AxesPointWhereTheManualSays) {
  const std::vector<Vertex> map =
      vertices_of(make_terrain(small_sphere, ""), {equirectangular_grid(4, 2)}, 5, 3);
  EXPECT_EQ(as_point(map[1].position), (Point{0, 5000, 0}));
  EXPECT_EQ(as_point(map[7].position), (Point{0, 0, 5000}));
  EXPECT_EQ(as_point(map[8].position), (Point{5000, 0, 0}));
  EXPECT_EQ(direction_at(0, 90), (Point{1, 0, 0}));
  EXPECT_EQ(direction_at(90, 12), (Point{0, 1, 0}));
}

}  // namespace
}  // namespace craton::test
