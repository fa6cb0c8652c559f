// Rasters and meshes in the caller's memory, against exported files that other readers read.
#include <gmock/gmock.h>

#include "craton/mesh.h"
#include "craton/raster.h"
#include "tests/unit/io/export_fixture.h"
#include "tests/unit/io/mesh_file.h"

namespace craton::test {
namespace {

class InMemory : public ExportTest {
 protected:
  static std::vector<float> raster_of(const Terrain& terrain, const RasterOptions& options) {
    constexpr float untouched = -12345;
    std::vector<float> pixels(raster_shape(terrain, options).size() + 1, untouched);
    make_raster(terrain, options, pixels);
    EXPECT_EQ(pixels.back(), untouched);
    pixels.pop_back();
    return pixels;
  }

  void expect_same_as_glb(const Terrain& terrain, const MeshOptions& options) {
    const ExportReport report = save(terrain, "a.glb",
                                     {.resolution = options.resolution,
                                      .region = options.region,
                                      .detail = options.detail,
                                      .compaction = options.compaction});
    const MeshFile file = read_valid_glb(path("a.glb"));
    const Mesh mesh = make_mesh(terrain, options);
    EXPECT_EQ(mesh.report.origin, report.origin);
    EXPECT_EQ(mesh.report.heights, report.heights);
    EXPECT_EQ(mesh.report.measured_error, report.measured_error);

    ASSERT_EQ(mesh.vertices.size(), file.positions.size());
    for (size_t i = 0; i < mesh.vertices.size(); ++i) {
      const auto& [position, normal, tangent, uv, color] = mesh.vertices[i];
      ASSERT_TRUE(glm::dvec3(position[0], position[1], position[2]) == file.positions[i]) << i;
      ASSERT_TRUE(glm::dvec3(normal[0], normal[1], normal[2]) == file.normals[i]) << i;
      ASSERT_TRUE(glm::dvec2(uv[0], uv[1]) == file.uvs[i]) << i;
      ASSERT_EQ(color[3], 255);
    }
    ASSERT_EQ(mesh.indices.size(), 3 * file.triangles.size());
    for (size_t i = 0; i < mesh.indices.size(); ++i) {
      ASSERT_EQ(mesh.indices[i], file.triangles[i / 3][i % 3]) << i;
    }
  }
};

TEST_F(InMemory, ARasterOfAHeightmapIsItsOwnSamples) {
  EXPECT_THAT(raster_of(corners(), {}), testing::ElementsAre(10, 20, 30, 170, 200, 250));
  std::vector<float> pixels(6);
  EXPECT_EQ(make_raster(corners(), {}, pixels), (Range{10, 250}));
}

TEST_F(InMemory, EachMapHasTheFloatsOfItsFile) {
  const Resolution size{37, 21};
  const Region region{-300, 50, 400, 200};
  for (const Map map :
       {Map::height, Map::normal, Map::slope, Map::color, Map::splat, Map::biome, Map::erosion}) {
    save(hills(), "a.f32", {.resolution = size, .region = region, .detail = 200, .map = map});
    EXPECT_TRUE(bytes_of(raster_of(hills(), {map, size, region, 200})) == read("a.f32"));
    save(globe(), "a.f32", {.resolution = size, .map = map});
    EXPECT_TRUE(bytes_of(raster_of(globe(), {map, size})) == read("a.f32"));
  }
}

TEST_F(InMemory, CubeFacesFollowOneAnother) {
  save(globe(), "a.f32", {.resolution = Resolution{9}, .map = Map::normal, .cube_faces = true});
  std::string faces;
  for (const std::string face : {"px", "nx", "py", "ny", "pz", "nz"}) {
    faces += read("a_" + face + ".f32");
  }
  EXPECT_TRUE(bytes_of(raster_of(
                  globe(),
                  {.map = Map::normal, .resolution = Resolution{9}, .cube_faces = true})) == faces);
}

TEST_F(InMemory, AMeshIsThatOfItsFile) {
  for (const CompactionOptions& compaction : {CompactionOptions{}, {.max_error = 2}}) {
    expect_same_as_glb(hills(), {.resolution = Resolution{40, 23},
                                 .region = Region{3e6, -2e6, 500, 300},
                                 .compaction = compaction});
    expect_same_as_glb(globe(), {.resolution = Resolution{17}, .compaction = compaction});
  }
}

TEST_F(InMemory, AMeshHasTheColoursOfTheGround) {
  const Terrain terrain = hills();
  for (const MeshVertex& vertex :
       make_mesh(terrain, {.resolution = Resolution{5}, .detail = 0}).vertices) {
    const Point point{vertex.position[0], 0, vertex.position[2]};
    const auto [red, green, blue] = terrain.sample({&point, 1})[0].color;
    EXPECT_THAT(vertex.color, testing::ElementsAre(red, green, blue, 255));
  }
}

TEST_F(InMemory, TooLittleRoomAndBadOptionsAreRefused) {
  std::vector<float> pixels(24);
  EXPECT_TRUE(
      mentions(refusal_of([&] { make_raster(hills(), {.resolution = Resolution{5}}, pixels); }),
               {"25 floats", "room for 24"}));
  EXPECT_THAT(pixels, testing::Each(0));
  EXPECT_TRUE(mentions(refusal_of([&] { raster_shape(globe(), {.region = Region{0, 0, 1, 1}}); }),
                       {"region", "planet"}));

  const auto no_room = [](size_t, size_t) { return MeshBuffers{}; };
  EXPECT_TRUE(
      mentions(refusal_of([&] { make_mesh(hills(), {.resolution = Resolution{3}}, no_room); }),
               {"9 vertices and 24 indices"}));
  EXPECT_TRUE(
      mentions(refusal_of([&] { make_mesh(hills(), {.resolution = Resolution{70000}}, no_room); }),
               {"too many"}));
}

TEST_F(InMemory, BothCanBeCancelled) {
  const auto stop = [](const Progress& progress) { return progress.fraction == 0; };
  const auto cancelled =
      testing::Throws<Error>(testing::Property(&Error::kind, Error::Kind::cancelled));
  const Resolution size{200};
  EXPECT_THAT([&] { raster_of(hills(), {.resolution = size, .progress = stop}); }, cancelled);
  for (const CompactionOptions& compaction : {CompactionOptions{}, {.max_error = 2}}) {
    const MeshOptions options{.resolution = size, .compaction = compaction, .progress = stop};
    EXPECT_THAT([&] { make_mesh(hills(), options); }, cancelled);
  }
}

}  // namespace
}  // namespace craton::test
