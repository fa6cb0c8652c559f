// What the commands do for a terrain with drainage, and say for one without.
#include <cmath>

#include <nlohmann/json.hpp>

#include "craton/voxels.h"
#include "host/compile/compiled_terrain.h"
#include "host/drainage/drainage_field.h"
#include "tests/support/shell.h"
#include "tests/unit/rivers/drained.h"

namespace craton::test {
namespace {

using nlohmann::json;

class DrainedCommands : public ShellTest {
 protected:
  DrainedCommands() { write("land.toml", write_recipe(coarsely_drained("highlands"))); }
};

TEST_F(DrainedCommands, RiversDoNotDependOnThreadsOrTheCache) {
  const std::string command = "craton export land.toml --resolution 513 ";
  const json report = json::parse(output_of(command + "-o a.geojson --json"));
  output_of(command + "-o b.GeoJSON --threads 1 --cache-memory 1");
  EXPECT_TRUE(read("a.geojson") == read("b.GeoJSON"));
  EXPECT_EQ(report.at("reaches"), json::parse(read("a.geojson")).at("features").size());
}

TEST_F(DrainedCommands, AHeightmapOfOnePeakDrainsAwayFromIt) {
  constexpr int side = 129;
  std::vector<float> cone(size_t{side} * side);
  for (int i = 0; i < side * side; ++i)
    cone[i] = 2000 - 20 * std::hypot<float>(i % side - 64, i / side - 64);
  write("cone.f32", {reinterpret_cast<const char*>(cone.data()), cone.size() * sizeof(float)});
  output_of(
      "craton export cone.f32 --input-size 129x129 --spacing 60 --set drainage.enabled=true "
      "--set drainage.resolution=128 -o a.geojson");
  const json rivers = json::parse(read("a.geojson")).at("features");
  EXPECT_GT(rivers.size(), 10);
  for (const json& river : rivers) {
    const json& line = river.at("geometry").at("coordinates");
    const auto from_peak = [](const json& point) {
      return std::hypot(point[0].get<double>(), point[1].get<double>());
    };
    if (line.size() > 8) {
      EXPECT_GT(from_peak(line.back()), from_peak(line.front()));
    }
    EXPECT_LE(line.back()[2], line.front()[2]);
  }
}

TEST_F(DrainedCommands, ALongListOfPointsIsAnsweredInItsOwnOrder) {
  std::string points;
  for (int i = 0; i < 30'000; ++i)
    points +=
        std::to_string(i * 7919 % 9000) + ".5," + std::to_string(i * 104729LL % 9000) + ".5\n";
  write("points.csv", points);
  output_of("cat points.csv | craton sample land.toml --detail 200 > all.csv");
  EXPECT_TRUE(output_of("tail -n +2 all.csv | cut -d, -f1,2") == points);
  EXPECT_EQ(output_of("tail -3 points.csv | craton sample land.toml --detail 200 | tail -3"),
            output_of("tail -3 all.csv"));
}

TEST_F(DrainedCommands, RiversRefuseWhatDoesNotApply) {
  expect_refused("craton export alps -o a.geojson", {"--set drainage.enabled=true"});
  expect_refused("craton export land.toml -o a.geojson --map water", {"--map applies to rasters"});
  expect_refused("craton export land.toml -o a.geojson --solid", {"--solid applies to meshes"});
  expect_refused("craton export land.toml -o a.geojson --cache-memory 0", {"--cache-memory"});
  expect_refused(
      "craton export earth --set drainage.enabled=true --set drainage.resolution=128 "
      "-o a.geojson --detail 0",
      {"Raise --detail"});
  EXPECT_EQ(files(), std::set<std::string>{"land.toml"});
}

TEST_F(DrainedCommands, ARegionWithNoDrainageGivesAnEmptyFileAndAWarning) {
  EXPECT_TRUE(mentions(run("craton export land.toml -o a.geojson --region 1e6,0,500,500").err,
                       {"drainage.extent"}));
  EXPECT_EQ(json::parse(read("a.geojson")).at("features"), json::array());
}

TEST_F(DrainedCommands, SampleHasWaterColumnsOnlyWithDrainage) {
  const auto header = [&](const std::string& arguments) {
    const std::string text = output_of("craton sample --detail 500 " + arguments, "0,0\n");
    return text.substr(0, text.find('\n'));
  };
  const std::string plain = header("land.toml --set drainage.enabled=false");
  EXPECT_EQ(header("land.toml"), plain + ",flow,water,sediment");
  EXPECT_EQ(header("land.toml --channel erosion --channel water"),
            plain + ",flow,water,sediment,erosion");
}

TEST_F(DrainedCommands, ASidecarSaysWhatCodesMean) {
  const auto sidecar = [&](const std::string& map, const std::string& name) {
    output_of("craton export land.toml --resolution 9 --map " + map + " -o " + name);
    return json::parse(read(name + ".json"));
  };
  const json flow = sidecar("flow", "a.png");
  EXPECT_EQ(flow.at("value_range"), json({0, 14}));
  EXPECT_EQ(flow.at("value_scale"), "log10");
  const json water = sidecar("water", "a.r16");
  EXPECT_EQ(water.at("value_range"), json({0, 655.35}));
  EXPECT_EQ(water.at("value_scale"), "linear");
  EXPECT_FALSE(sidecar("flow", "a.tif").contains("value_range"));
  EXPECT_FALSE(sidecar("erosion", "a.png").contains("value_range"));
}

TEST_F(DrainedCommands, AMapThatNeedsDrainageWarnsWithoutIt) {
  const std::string command = "craton export --resolution 9 -o a.f32 ";
  EXPECT_TRUE(mentions(run(command + "alps --map flow").err, {"the flow map is all 0"}));
  EXPECT_TRUE(mentions(run(command + "alps --map sediment").err, {"the sediment map is all 0"}));
  EXPECT_FALSE(mentions(run(command + "land.toml --map flow").err, {"all 0"}));
}

TEST_F(DrainedCommands, TheCachesSizeIsNoPartOfATileJob) {
  const std::string command = "craton tiles land.toml -o t --grid 2 --resolution 17 --format r16 ";
  output_of(command + "--shard 0/2 --cache-memory 2");
  EXPECT_EQ(json::parse(output_of(command + "--cache-memory 64 --json")).at("made"), 2);
}

TEST_F(DrainedCommands, VoxelsReportTheDrainageBeforeTheyLookForTheGround) {
  // A network that is read from the disk reports no progress.
  setenv("CRATON_CACHE", "off", 1);
  const Terrain terrain = plane_scene().terrain;
  const TileCache& cache = terrain.compiled()->drainage->cache();
  constexpr size_t budget = size_t{32} << 20U;
  std::string first_stage;
  const auto cancel = [&](const Progress& progress) {
    first_stage = progress.stage;
    return false;
  };
  EXPECT_THROW(export_voxels(terrain, {.output = path("a.npy"),
                                       .backend = {.cache_bytes = budget},
                                       .progress = cancel}),
               Error);
  EXPECT_EQ(first_stage, "drainage");
  EXPECT_EQ(cache.tiles_made(), 0);
  EXPECT_EQ(cache.budget(), budget);
}

}  // namespace
}  // namespace craton::test
