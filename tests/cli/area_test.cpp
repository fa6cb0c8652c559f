// --area, in each command that lays a planet flat.
#include <cstring>

#include "tests/support/shell.h"

namespace craton::test {
namespace {

class AreaOption : public ShellTest {
 protected:
  /// Runs a command on a square 800 m across.
  std::string on_area(const std::string& command, const std::string& rest,
                      const std::string& input = "") {
    return output_of("craton " + command + " toy-planet --area 5,-60,400 " + rest, input);
  }
  std::string queried(const std::string& filter, const std::string& file) {
    // From version 1.7, jq prints 400.0 as it was written, unless it has computed with it.
    return output_of("jq -cj '" + filter + " | (.. | numbers) += 0' " + file);
  }
};

TEST_F(AreaOption, ExportsASquareWithNorthUp) {
  // A quarter of the circumference from 0, 0 lie the poles, and 90° east and west.
  output_of(
      "craton export toy-planet --area 0,0,1570.7963267948966 -o a.f32 --resolution 3 --detail 0");
  std::array<float, 9> heights{};
  ASSERT_EQ(read("a.f32").size(), sizeof heights);
  std::memcpy(heights.data(), read("a.f32").data(), sizeof heights);
  for (const auto& [index, place] :
       {std::pair{1, "90,0"}, {3, "0,-90"}, {4, "0,0"}, {5, "0,90"}, {7, "-90,0"}}) {
    const std::string height = output_of("craton sample toy-planet | tail -1 | cut -d, -f3", place);
    EXPECT_NEAR(heights.at(index), std::stof(height), 1e-3) << place;
  }
}

TEST_F(AreaOption, IsAPlaneForEnginesAndIsRecordedLast) {
  on_area("export", "-o a.raw --for unity --resolution 33 --json > report");
  EXPECT_EQ(queried("[.projection, .origin, .spacing, .import[\"Terrain Size X\"]]", "a.raw.json"),
            R"(["plane",[-400,-400],[25,25],"800"])");
  EXPECT_EQ(queried("to_entries[-2:] | from_entries", "a.raw.json"),
            R"({"area":[5,-60,400],"planet_radius":1000})");
  EXPECT_EQ(queried("to_entries[-1:] | from_entries", "report"), R"({"area":[5,-60,400]})");
}

TEST_F(AreaOption, MeshVerticesAreWhatSampleFinds) {
  const std::string sampled = on_area("sample", "| tail -1 | cut -d, -f3-6 | tr , ' '", "400,-400");
  // A compacted mesh finds its vertices as loose points, and a full one on the grid.
  for (const std::string options : {"", "--max-error 20"}) {
    on_area("export", "-o a.obj --resolution 33 --detail 0 " + options);
    EXPECT_EQ(output_of(R"(awk '$1 == "v" { corner = $2 == 400 && $4 == -400; height = $3 }
                                $1 == "vn" && corner { print height, $2, $3, $4 }' a.obj)"),
              sampled);
  }
  on_area("sample", "--json > report", "0,0");
  EXPECT_EQ(queried("[.columns[:2], .area]", "report"), R"([["x","z"],[5,-60,400]])");
}

TEST_F(AreaOption, TileGridsAreCutFromTheSquareAndPyramidsAreNot) {
  on_area("export", "-o a.f32 --resolution 9x16");
  on_area("tiles", "-o t --format f32 --grid 1x2 --edges butted --resolution 9x8 --json > report");
  EXPECT_EQ(read("t/tile_x0_y0.f32") + read("t/tile_x0_y1.f32"), read("a.f32"));
  EXPECT_EQ(queried("[.region, .area, keys_unsorted[-3:]]", "t/manifest.json"),
            R"([[-400,-400,800,800],[5,-60,400],["tiles","area","planet_radius"]])");
  EXPECT_EQ(queried(".area", "report"), "[5,-60,400]");
  expect_refused(
      "craton tiles toy-planet --area 6,-60,400 -o t --format f32 --grid 1x2 --edges butted "
      "--resolution 9x8",
      {"--force"});
  EXPECT_EQ(on_area("tiles", "-o u --grid 3 --dry-run --json | jq -cj .tiles"), "9");
  EXPECT_EQ(on_area("tiles", "-o u --depth 0 --dry-run --json | jq -cj '[.tiles, .area]'"),
            "[6,null]");
}

TEST_F(AreaOption, VoxelsStandUprightOnTheFlatGround) {
  const double height =
      std::stod(on_area("sample", "--detail 1 | tail -1 | cut -d, -f3", "100.5,-49.5"));
  on_area("voxels", "-o a.npy --box 100,-200,-50,1,400,1");
  EXPECT_NEAR(std::stod(queried("[.materials[2:][].count] | add", "a.npy.json")), 200 + height,
              0.5);
  EXPECT_EQ(queried(".area", "a.npy.json"), "[5,-60,400]");
}

TEST_F(AreaOption, BadValuesAreRefused) {
  const std::string job = "craton export toy-planet -o a.png --area ";
  expect_refused(job + "5,6", {"--area", "LAT,LON,RADIUS"});
  expect_refused(job + "95,6,100", {"--area", "latitude"});
  expect_refused(job + "5,6,0", {"--area", "more than 0"});
  expect_refused(job + "5,6,3000", {"--area", "at most 2221.4"});
  expect_refused("craton export dunes -o a.png --area 5,6,100", {"--area", "a plane"});
  expect_refused("craton tiles dunes -o t --format png --area 5,6,100", {"--area", "3dtiles"});
  EXPECT_TRUE(files().empty());
}

}  // namespace
}  // namespace craton::test
