// Exported meshes, read back by assimp and tinygltf.
#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>

#include <assimp/version.h>
#include <glm/geometric.hpp>

#include "tests/support/temporary_folder.h"
#include "tests/unit/io/export_fixture.h"
#include "tests/unit/io/mesh_file.h"

namespace craton::test {
namespace {

using MeshExport = ExportTest;

const std::vector<std::string> mesh_names{"a.glb", "a.ply", "a.obj", "a.stl"};
const std::vector<CompactionOptions> full_and_compacted{{}, {.max_error = 2}};

Sample sample_at(const Terrain& terrain, const glm::dvec3& position, double detail) {
  const Point point{position.x, position.y, position.z};
  return terrain.sample(std::span(&point, 1), detail)[0];
}

glm::dvec3 normal_of(const Sample& sample) {
  return {sample.normal[0], sample.normal[1], sample.normal[2]};
}

TEST_F(MeshExport, FourCornersSurviveEveryWriter) {
  const Terrain terrain = corners();
  for (const std::string& name : mesh_names) {
    const ExportReport report = save(terrain, name);
    EXPECT_EQ(report.files.at(0).bytes, std::filesystem::file_size(path(name)));
    const MeshFile mesh = read_with_assimp(path(name));
    for (const glm::dvec3 corner :
         {glm::dvec3{-10, 10, -5}, {10, 30, -5}, {-10, 170, 5}, {10, 250, 5}}) {
      EXPECT_NE(std::ranges::count(mesh.positions, corner), 0) << name << " lacks " << corner.y;
    }
    EXPECT_EQ(mesh.distinct_positions(), 6);
    ASSERT_EQ(mesh.triangles.size(), 4);
    for (size_t i = 0; i < 4; ++i) EXPECT_EQ(mesh.facing(i).y, 100) << name;
  }
}

TEST_F(MeshExport, VerticesCarryTheTerrainsNormalsAndColours) {
  const Terrain terrain = hills();
  for (const std::string name : {"a.glb", "a.ply", "a.obj"}) {
    const ExportReport report = save(terrain, name, {.resolution = Resolution{9, 5}});
    const MeshFile mesh = read_with_assimp(path(name));
    const MeshFile colored = name == "a.glb" ? read_valid_glb(path(name)) : mesh;
    for (size_t i = 0; i < mesh.positions.size(); ++i) {
      const Sample truth = sample_at(terrain, mesh.positions[i], report.detail);
      ASSERT_NEAR(mesh.positions[i].y, truth.height, 1e-4) << name;
      ASSERT_LT(glm::distance(mesh.normals[i], normal_of(truth)), 1e-6) << name;
      const double srgb = truth.color[1] / 255.0;
      // assimp may put the vertices in another order.
      const auto same = std::ranges::find(colored.positions, mesh.positions[i]);
      ASSERT_NEAR(colored.colors.at(same - colored.positions.begin()).y,
                  name == "a.glb" ? std::pow((srgb + 0.055) / 1.055, 2.4) : srgb, 1e-4);
    }
  }
}

TEST_F(MeshExport, APlyWhoseDataStartsWithALineFeedIsReadWhole) {
  const double west = std::bit_cast<float>(0x4200000a);
  save(hills(), "a.ply", {.resolution = Resolution{2}, .region = Region{west, 0, 50, 50}});
  EXPECT_NE(read_file(path("a.ply")).find("end_header\r\n\n"), std::string::npos);
  // From 5.4, assimp drops that byte whatever the header's line ends are.
  if (std::pair{aiGetVersionMajor(), aiGetVersionMinor()} >= std::pair{5U, 4U}) return;
  const MeshFile mesh = read_with_assimp(path("a.ply"));
  EXPECT_EQ(mesh.positions.at(0).x, west);
  EXPECT_EQ(mesh.triangles.at(1), (std::array<size_t, 3>{1, 2, 3}));
}

TEST_F(MeshExport, GlbIsValidOnBothSidesOfTheShortIndexLimit) {
  for (const Resolution size : {Resolution{2}, {255, 257}, {256, 256}}) {
    const ExportReport report = save(hills(), "a.glb", {.resolution = size});
    const MeshFile mesh = read_valid_glb(path("a.glb"));
    EXPECT_EQ(mesh.positions.size(), report.vertices);
    EXPECT_EQ(mesh.triangles.size(), report.triangles);
    EXPECT_EQ(mesh.triangles.back()[2], mesh.positions.size() - 1);
    EXPECT_EQ(mesh.uvs.back(), glm::dvec2(1, 1));
  }
}

TEST_F(MeshExport, APlanetIsClosedAndFacesOutward) {
  const Terrain terrain = globe();
  for (const ExportOptions& options :
       {ExportOptions{.resolution = Resolution{2}},
        {.resolution = Resolution{12}},
        {.resolution = Resolution{36}, .compaction{.max_error = 10}}}) {
    for (const std::string& name : mesh_names) {
      const ExportReport report = save(terrain, name, options);
      const MeshFile mesh =
          name == "a.glb" ? read_valid_glb(path(name)) : read_with_assimp(path(name));
      EXPECT_EQ(mesh.triangles.size(), report.triangles);
      EXPECT_EQ(mesh.unpaired_edges(), 0) << name;
      EXPECT_EQ(mesh.distinct_positions(), report.triangles / 2 + 2) << name;
      if (name == "a.ply") {
        EXPECT_EQ(mesh.positions.size(), report.triangles / 2 + 2);
      }
      for (size_t i = 0; i < mesh.triangles.size(); ++i) {
        ASSERT_GT(glm::dot(mesh.facing(i), mesh.positions[mesh.triangles[i][0]]), 0) << name;
      }
    }
  }
}

TEST_F(MeshExport, AnEarthSizedPlanetIsClosedAndReportsItsRounding) {
  const ExportReport report =
      save(hills("shape = 'sphere'"), "a.stl", {.resolution = Resolution{24}, .detail = 0});
  const MeshFile mesh = read_with_assimp(path("a.stl"));
  EXPECT_EQ(mesh.unpaired_edges(), 0);
  EXPECT_NEAR(mesh.volume() / std::pow(6371000, 3), 4 * std::numbers::pi / 3, 0.02);
  EXPECT_NEAR(*report.measured_error, 0.3, 0.15);
}

TEST_F(MeshExport, AFarRegionIsRelativeToAStatedOrigin) {
  const Terrain terrain = hills();
  const ExportOptions options{.resolution = Resolution{11}, .region = Region{1e7, -2e7, 0.1, 0.1}};
  const ExportReport report = save(terrain, "a.glb", options);
  const MeshFile mesh = read_valid_glb(path("a.glb"));
  EXPECT_EQ(mesh.origin, glm::dvec3(1e7, 0, -2e7));
  EXPECT_EQ(report.origin, (Point{1e7, 0, -2e7}));
  for (size_t i = 0; i < mesh.positions.size(); ++i) {
    ASSERT_NEAR(mesh.positions[i].x, static_cast<double>(i % 11) * 0.01, 1e-7);
    ASSERT_NEAR(mesh.positions[i].y, sample_at(terrain, mesh.origin + mesh.positions[i], 0).height,
                1e-4);
  }
  for (const std::string name : {"a.ply", "a.obj", "a.stl"}) {
    save(terrain, name, options);
    EXPECT_TRUE(mentions(read(name).substr(0, 100), {"origin 10000000 0 -20000000 scale 1"}));
  }
  EXPECT_EQ(save(terrain, "a.glb", {.resolution = Resolution{9}, .region = Region{5000, 0, 99, 99}})
                .origin,
            Point{});
}

TEST_F(MeshExport, ASolidIsClosedOnTheFloatsWritten) {
  const Terrain terrain = hills();
  for (const CompactionOptions& compaction : full_and_compacted) {
    for (const std::string& name : mesh_names) {
      const ExportReport report = save(terrain, name,
                                       {.resolution = Resolution{30, 19},
                                        .region = Region{3e6, 0, 900, 450},
                                        .compaction = compaction,
                                        .solid_size = 120,
                                        .solid_base = 4});
      const MeshFile mesh =
          name == "a.glb" ? read_valid_glb(path(name)) : read_with_assimp(path(name));
      EXPECT_EQ(mesh.unpaired_edges(), 0) << name;
      EXPECT_EQ(mesh.distinct_positions(), report.vertices);
      EXPECT_GT(mesh.volume(), 120 * 60 * 4);
      const auto [low, high] = mesh.bounds();
      EXPECT_EQ(low, glm::dvec3(-60, 0, -30));
      EXPECT_NEAR(report.origin[1] + high.y / report.scale, report.heights.max,
                  *report.measured_error + 1e-3);
      for (size_t i = 0; name == "a.stl" && i < mesh.triangles.size(); ++i) {
        ASSERT_LT(glm::distance(glm::normalize(mesh.facing(i)), mesh.normals[3 * i]), 1e-6);
      }
    }
  }
}

TEST_F(MeshExport, ASolidsLongestSideIsItsSize) {
  const auto sides = [&](const Terrain& terrain, const ExportOptions& options) {
    save(terrain, "a.stl", options);
    const MeshFile mesh = read_with_assimp(path("a.stl"));
    EXPECT_EQ(mesh.unpaired_edges(), 0);
    return mesh.bounds()[1] - mesh.bounds()[0];
  };
  EXPECT_NEAR(sides(corners(), {.solid_size = 50}).y, 50, 1e-4);
  EXPECT_EQ(sides(corners(), {.solid_base = 3}), glm::dvec3(20, 243, 10));
  const glm::dvec3 ball = sides(globe(), {.resolution = Resolution{9}, .solid_size = 80});
  EXPECT_NEAR(std::max({ball.x, ball.y, ball.z}), 80, 1e-4);
}

/// Shades the texel nearest each triangle's centre as the glTF specification says.
void expect_textures_match(const Terrain& terrain, const MeshFile& mesh, double degrees) {
  const glm::dvec2 size(mesh.normal_texture.width, mesh.normal_texture.height);
  for (const auto [a, b, c] : mesh.triangles) {
    const glm::ivec2 texel((mesh.uvs[a] + mesh.uvs[b] + mesh.uvs[c]) / 3.0 * size);
    const glm::dvec2 uv = (glm::dvec2(texel) + 0.5) / size;
    const auto area = [&](size_t p, size_t q) {
      return glm::cross(glm::dvec3(mesh.uvs[p] - uv, 0), glm::dvec3(mesh.uvs[q] - uv, 0)).z;
    };
    const glm::dvec3 weights =
        glm::dvec3(area(b, c), area(c, a), area(a, b)) / (area(b, c) + area(c, a) + area(a, b));
    ASSERT_GT(std::min({weights.x, weights.y, weights.z}), 0);
    const auto blend = [&](const auto& values) {
      return glm::dvec3(values[a] * weights.x + values[b] * weights.y + values[c] * weights.z);
    };
    const glm::dvec3 normal = glm::normalize(blend(mesh.normals));
    const glm::dvec3 bitangent = glm::normalize(glm::cross(normal, blend(mesh.tangents)));
    const glm::dvec3 stored = mesh.normal_texture.at(texel.x, texel.y) / 127.5 - 1.0;
    const glm::dvec3 shaded =
        glm::normalize(stored.x * glm::cross(bitangent, normal) +
                       stored.y * bitangent * mesh.tangents[a].w + stored.z * normal);

    const Sample truth = sample_at(terrain, blend(mesh.positions), 0);
    ASSERT_LT(glm::distance(shaded, normal_of(truth)), degrees * std::numbers::pi / 180);
    if (std::abs(truth.height) > 10) {
      ASSERT_EQ(mesh.color_texture.at(texel.x, texel.y).x, truth.color[0]);
    }
  }
}

TEST_F(MeshExport, BakedTexturesRestoreThePaintAndShadingOfAPlane) {
  const Terrain terrain = hills();
  save(terrain, "a.glb",
       {.resolution = Resolution{33, 17},
        .detail = 0,
        .compaction{.max_error = 8},
        .texture_size = 401});
  const MeshFile mesh = read_valid_glb(path("a.glb"));
  EXPECT_EQ(mesh.color_texture.height, 201);
  expect_textures_match(terrain, mesh, 0.5);
}

TEST_F(MeshExport, APlanetsTexturesAreAnAtlasWithGutters) {
  const Terrain terrain = globe();
  save(terrain, "a.glb", {.resolution = Resolution{17}, .detail = 0, .texture_size = 120});
  const MeshFile mesh = read_valid_glb(path("a.glb"));
  ASSERT_EQ(mesh.color_texture.width, 3 * 128);
  ASSERT_EQ(mesh.color_texture.height, 2 * 128);
  // Blending a flat triangle's corners lands a little beside the texel's own place.
  expect_textures_match(terrain, mesh, 3);
  for (int i = 0; i < 256; ++i) {
    ASSERT_EQ(mesh.color_texture.at(128, i), mesh.color_texture.at(132, i));
    ASSERT_EQ(mesh.normal_texture.at(i, 127), mesh.normal_texture.at(i, 123));
  }
}

}  // namespace
}  // namespace craton::test
