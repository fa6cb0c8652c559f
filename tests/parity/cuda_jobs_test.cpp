// What whole jobs ask of the GPUs, as seen by the stand-in.
#include <gtest/gtest.h>

#include "craton/craton.h"
#include "craton/tiles.h"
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

}  // namespace
}  // namespace craton::parity
