// How volumes treat the device, as seen by the stand-in.
#include <gmock/gmock.h>

#include "craton/error.h"
#include "tests/standin/control.h"
#include "tests/unit/volume/blocks.h"

namespace craton::test {
namespace {

class VoxelsOnCuda : public testing::Test {
 protected:
  void TearDown() override { EXPECT_EQ(standin::counts().alive, 0) << "leaked"; }

  BackendOptions cuda{.kind = BackendKind::cuda};
  VoxelWorld world{Terrain(cave_recipe()), 3};
  VoxelRange range{{-5, -40, 9}, {40, 60, 20}};
};

TEST_F(VoxelsOnCuda, ABatchOfChunksIsAFewLaunches) {
  const int64_t before = standin::counts().launches;
  EXPECT_TRUE(Blocks(world, range, cuda).voxels == Blocks(world, range).voxels);
  // Two that probe the device, then grid lines, the plain surface with its colours, and the voxels.
  EXPECT_EQ(standin::counts().launches - before, 2 + 3);
}

// A GPU runs the colour rules for every voxel of a planet, and a CPU only near the surface.
TEST_F(VoxelsOnCuda, APlanetsTopMaterialsAndStrataAreTheCpus) {
  for (const bool has_overhangs : {false, true}) {
    Recipe recipe = cave_recipe(300);
    recipe.layers = {{.wavelength = 60, .octaves = 2, .amplitude = 8}};
    recipe.erosion.reset();
    recipe.caves.clear();
    recipe.ores.clear();
    recipe.colors = {{.material = "grass"}, {.material = "sand", .height = Range{0, 99}}};
    recipe.strata.front().depth = 25;  // Under sand, and deeper than any top material.
    if (!has_overhangs) recipe.volume.overhang.reset();
    const VoxelWorld planet(Terrain(recipe), 2);
    const VoxelRange across{{70, 70, 70}, {32, 32, 32}};
    const Blocks on_gpu(planet, across, cuda);
    EXPECT_GT(std::min(on_gpu.share_of("grass"), on_gpu.share_of("sand")), 0);
    EXPECT_TRUE(Blocks(planet, across).voxels == on_gpu.voxels) << has_overhangs;
  }
}

TEST_F(VoxelsOnCuda, ShrinksItsBatchesToFitTheMemory) {
  const standin::ScopedSettings small({.device_bytes = size_t{3} << 20});
  const int64_t before = standin::counts().launches;
  const SplitMesh mesh(world.mesh(range, {}, cuda));
  const SplitMesh expected(world.mesh(range, {}, on_cpu));
  EXPECT_GT(standin::counts().launches - before, 2 * 13);
  EXPECT_TRUE(mesh.triangles == expected.triangles);
  EXPECT_TRUE(mesh.positions == expected.positions);
  EXPECT_TRUE(mesh.colors == expected.colors);
}

TEST_F(VoxelsOnCuda, TwoStreamsNeedNoMoreMemoryThanOne) {
  const Blocks expected(world, range);
  const standin::ScopedSettings one_chunk({.device_bytes = size_t{140} << 10});
  for (const int threads : {1, 2}) {
    cuda.threads = threads;
    EXPECT_TRUE(Blocks(world, range, cuda).voxels == expected.voxels) << threads;
  }
}

TEST_F(VoxelsOnCuda, EndsWithTheReasonIfTheDeviceIsFullOrLost) {
  using testing::HasSubstr;
  using testing::ThrowsMessage;
  const auto make_mesh = [&] { (void)world.mesh(VoxelRange::chunk(0, -1, 0), {}, cuda); };
  {
    const standin::ScopedSettings tiny({.device_bytes = size_t{200} << 10});
    EXPECT_THAT(make_mesh, ThrowsMessage<Error>(HasSubstr("memory")));
  }
  const standin::ScopedSettings failing({.launches_until_lost = 6});
  EXPECT_THAT(make_mesh, ThrowsMessage<Error>(HasSubstr("number cells")));
}

}  // namespace
}  // namespace craton::test
