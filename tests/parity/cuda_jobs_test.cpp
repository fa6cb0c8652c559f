// What whole jobs ask of the GPUs, as seen by the stand-in.
#include <algorithm>
#include <map>

#include <gtest/gtest.h>

#include "craton/craton.h"
#include "craton/tiles.h"
#include "tests/parity/cases.h"
#include "tests/standin/control.h"
#include "tests/support/temporary_folder.h"

namespace craton::parity {
namespace {

Terrain plain_hills() {
  return Terrain(Recipe{.layers = {{.octaves = 1}}});
}

TEST(CudaJobs, ASmallRasterOrMeshStartsNoGpuUnlessAsked) {
  const Terrain terrain = plain_hills();
  const int64_t before = standin::counts().launches;
  std::vector<float> heights(size_t{1025} * 1025);
  make_raster(terrain, {.resolution = Resolution{129}}, heights);
  make_mesh(terrain, {.resolution = Resolution{129}});
  EXPECT_EQ(standin::counts().launches, before);

  make_mesh(terrain, {.resolution = Resolution{9}, .backend = {BackendKind::cuda}});
  const int64_t asked = standin::counts().launches;
  EXPECT_GT(asked, before);
  make_raster(terrain, {.resolution = Resolution{1025}}, heights);
  EXPECT_GT(standin::counts().launches, asked);
}

TEST(CudaJobs, ReadBackOnlyWhatTheyWrite) {
  const Terrain terrain = plain_hills();
  const int64_t before = standin::counts().downloaded_bytes;
  const RasterOptions options{
      .map = Map::color, .resolution = Resolution{64}, .backend = {BackendKind::cuda}};
  std::vector<float> pixels(raster_shape(terrain, options).size());
  make_raster(terrain, options, pixels);
  // A colour, and the height for the report's range.
  EXPECT_EQ(standin::counts().downloaded_bytes - before, 64 * 64 * 8);
}

TEST(CudaJobs, TilesAreSpreadOverEveryGpuOnlyIfAllowed) {
  const standin::ScopedSettings three({.devices = 3});
  for (const bool any_device : {false, true}) {
    const test::TemporaryFolder folder;
    TilesOptions options{.format = TileFormat::f32};
    options.grid = {12, 12};
    options.base.output = folder.path() / "tiles";
    options.base.resolution = Resolution{33};
    options.base.backend = {.kind = BackendKind::cuda, .device = 1, .any_device = any_device};
    const standin::Counts before = standin::counts();
    make_tiles(plain_hills(), options);
    for (const int device : {0, 1, 2}) {
      // Probing a GPU takes a launch or two.
      const int64_t launches =
          standin::counts().launches_by_device.at(device) - before.launches_by_device.at(device);
      EXPECT_EQ(launches > 3, any_device || device == 1) << device;
    }
  }
}

/// What the stand-in counted during a job of tiles, and the job's files.
struct TileRun {
  int64_t launches;
  int64_t allocations;
  std::map<std::string, std::string> files;
};

TileRun run_tiles(const Terrain& terrain, TilesOptions options, BackendKind backend) {
  const test::TemporaryFolder folder;
  options.base.output = folder.path() / "tiles";
  options.base.backend = {backend};
  const standin::Counts before = standin::counts();
  make_tiles(terrain, options);
  const standin::Counts after = standin::counts();
  TileRun run{after.launches - before.launches, after.allocations - before.allocations};
  for (const auto& entry : std::filesystem::recursive_directory_iterator(options.base.output)) {
    if (entry.is_regular_file())
      run.files[entry.path().lexically_relative(folder.path())] = test::read_file(entry.path());
  }
  return run;
}

TEST(CudaJobs, SmallTilesShareLaunches) {
  TilesOptions options{.format = TileFormat::f32};
  options.grid = {8, 8};
  options.base.resolution = Resolution{129};
  const TileRun run = run_tiles(plain_hills(), options, BackendKind::cuda);
  EXPECT_LT(run.launches, 64 / 2);  // Alone, each would take two.
  EXPECT_TRUE(run.files == run_tiles(plain_hills(), options, BackendKind::cpu).files);
}

TEST(CudaJobs, MoreCompactedTilesTakeNoMoreAllocations) {
  TilesOptions options{.format = TileFormat::glb};
  options.base.resolution = Resolution{17};
  options.base.compaction.max_error = 1000;
  options.grid = {8, 8};
  const TileRun few = run_tiles(plain_hills(), options, BackendKind::cuda);
  options.grid = {16, 16};
  const TileRun many = run_tiles(plain_hills(), options, BackendKind::cuda);
  EXPECT_GT(many.launches, few.launches);
  EXPECT_LE(many.allocations, few.allocations);
}

// Their batches differ in size, footprint and channels, and some are loose points.
TEST(CudaJobs, PyramidsThatShareLaunchesHaveTheCpusBytes) {
  Recipe interpolated = kept_recipe("sphere");
  interpolated.domain.interpolate = true;
  for (const Recipe& recipe : {interpolated, kept_recipe("drained")}) {
    const Terrain terrain(recipe);
    TilesOptions options{.format = TileFormat::pyramid};
    options.depth = 1;
    options.base.resolution = Resolution{9};
    EXPECT_TRUE(run_tiles(terrain, options, BackendKind::cuda).files ==
                run_tiles(terrain, options, BackendKind::cpu).files);
  }
}

TEST(CudaJobs, ALostGpuEndsEveryTileThatWaitsForIt) {
  const standin::ScopedSettings lost({.launches_until_lost = 6});
  TilesOptions options{.format = TileFormat::f32};
  options.grid = {16, 16};
  options.base.resolution = Resolution{17};
  EXPECT_THROW(run_tiles(plain_hills(), options, BackendKind::cuda), Error);
}

TEST(CudaJobs, ThreadsMeshBesideASmallGpuWhichSendsOnlyHeightsAndKeptVertices) {
  const standin::ScopedSettings small({.multiprocessors = 16});
  const Terrain planet(kept_recipe("plain"));
  for (const Terrain& terrain : {plain_hills(), planet, planet.flattened({{40, 10}, 5e5})}) {
    MeshOptions options{.resolution = Resolution{129}, .compaction = {.max_error = 5}};
    if (terrain.recipe().surface.shape == Shape::sphere) options.compaction.max_error = 3000;
    options.backend = {BackendKind::cpu};
    const Mesh expected = make_mesh(terrain, options);

    options.backend = {BackendKind::cuda};
    const int64_t before = standin::counts().downloaded_bytes;
    const Mesh found = make_mesh(terrain, options);
    const int64_t bytes = standin::counts().downloaded_bytes - before;
    EXPECT_EQ(found.indices, expected.indices);
    EXPECT_TRUE(std::ranges::equal(std::as_bytes(std::span(found.vertices)),
                                   std::as_bytes(std::span(expected.vertices))));

    // Each block has 68 by 65 heights, and a window's vertices come in runs of 256.
    const int64_t windows =
        !terrain.area() && terrain.recipe().surface.shape == Shape::sphere ? 6 : 1;
    const int64_t heights = windows * 4 * 68 * 65 * 4;
    EXPECT_GT(bytes, heights);
    EXPECT_LE(bytes, heights + (std::ssize(found.vertices) + windows * 256) * 56);
  }
}

}  // namespace
}  // namespace craton::parity
