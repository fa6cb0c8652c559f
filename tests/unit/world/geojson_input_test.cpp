#include "host/formats/vector/read_geojson.h"
#include "tests/support/shell.h"
#include "tests/unit/world/world.h"

namespace craton::test {
namespace {

using SculptFile = ShellTest;

std::string collection_of(const std::string& second) {
  return R"({"type": "FeatureCollection", "features": [{"type": "Feature", "properties": null, "geometry": null}, )" +
         second + "]}";
}

TEST_F(SculptFile, GivesEachFeatureItsShapeAndHeight) {
  write("pads.geojson", collection_of(R"(
    {"type": "Feature", "properties": {"height": "70"}, "geometry": {"type": "Polygon", "coordinates": [
      [[0, 0], [900, 0], [900, 900], [0, 900], [0, 0]], [[300, 300], [600, 300], [600, 600], [300, 600]]]}},
    {"type": "Feature", "geometry": {"type": "GeometryCollection", "geometries": [
      {"type": "MultiPoint", "coordinates": [[930, 100, 20]]},
      {"type": "MultiLineString", "coordinates": [[[0, -500, 10], [400, -500, 30]]]}]}})"));
  write("a.toml",
        "surface.shape = 'plane'\n[[sculpt]]\nfile = 'pads.geojson'\nmode = 'level'\nradius = "
        "5\nfalloff = 40");
  const Terrain terrain(load_recipe(path("a.toml")));
  EXPECT_EQ(ground_at(terrain, 100, -100).height, 70) << "north is -Z";
  EXPECT_EQ(ground_at(terrain, 450, -450).height, 0) << "a hole";
  EXPECT_NEAR(ground_at(terrain, 898, -100).height, 70, 0.01)
      << "level, though the point's falloff reaches it";
  EXPECT_NEAR(ground_at(terrain, 930, -100).height, 20, 0.01);
  EXPECT_NEAR(ground_at(terrain, 100, 503).height, 15, 1e-4);
}

TEST_F(SculptFile, TakesLongitudeFirstOnAPlanet) {
  const std::vector<MapShape> shapes =
      parse_geojson(R"({"type": "Point", "coordinates": [120, 35]})", true);
  EXPECT_EQ(shapes.at(0).paths.at(0).at(0).place, (std::array<double, 2>{35, 120}));
}

TEST_F(SculptFile, IsRefusedWithTheFeatureAtFault) {
  const auto refusal = [](const std::string& geometry,
                          const std::string& properties = R"({"name": "ring road"})") {
    return refusal_of([&] {
      parse_geojson(collection_of(R"({"type": "Feature", "properties": )" + properties +
                                  R"(, "geometry": )" + geometry + "}"),
                    true);
    });
  };
  EXPECT_TRUE(mentions(refusal(R"({"type": "LineString", "coordinates": [[1, 2]]})"),
                       {"feature 1", "ring road", "2 positions"}));
  EXPECT_TRUE(mentions(refusal(R"({"type": "Polygon", "coordinates": [[1, 2], [3, 4], [5, 6]]})"),
                       {"feature 1", "a ring"}));
  EXPECT_TRUE(mentions(refusal(R"({"type": "Point", "coordinates": [500000, 4e6]})"),
                       {"feature 1", "longitude"}));
  EXPECT_TRUE(mentions(refusal(R"({"type": "Point", "coordinates": ["1", 2]})"),
                       {"feature 1", "not a position"}));
  EXPECT_TRUE(mentions(refusal(R"({"type": "Circle"})"), {"feature 1", "Circle", "LineString"}));
  EXPECT_TRUE(mentions(refusal(R"({"type": "Point"})"), {"feature 1", "coordinates"}));
  EXPECT_TRUE(mentions(refusal("null", R"({"height": "tall"})"), {"feature 1", "height"}));
  EXPECT_TRUE(mentions(refusal("\n\n{oops}"), {"line 3"}));
  EXPECT_TRUE(mentions(refusal(std::string(100000, '[')), {"nested"}));

  write("a.toml", "surface.shape = 'plane'\n[[sculpt]]\nname = 'roads'\nfile = 'roads.geojson'");
  expect_refused("craton export a.toml -o a.f32", {"sculpt.roads", "roads.geojson"});
  write("roads.geojson", collection_of("{").substr(0, 60));
  expect_refused("craton export a.toml -o a.f32", {"roads.geojson", "cut short"});
}

TEST_F(SculptFile, AChangedFileIsAnotherTileJob) {
  write("a.toml", "surface.shape = 'plane'\n[[sculpt]]\nfile = 'a.geojson'");
  write("a.geojson", R"({"type": "Point", "coordinates": [1, 2]})");
  const std::string job = "craton tiles a.toml -o tiles --grid 1 --resolution 9 --format f32";
  output_of(job + " && " + job);
  write("a.geojson", R"({"type": "Point", "coordinates": [1, 3]})");
  expect_refused(job, {"--force"});
}

}  // namespace
}  // namespace craton::test
