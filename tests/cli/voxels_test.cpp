// craton voxels, as a user runs it.
#include "tests/support/shell.h"

namespace craton::test {
namespace {

using VoxelsCommand = ShellTest;

TEST_F(VoxelsCommand, PrintsTheCountOfEachMaterial) {
  write("flat.toml", "[surface]\nshape = 'plane'\nsea_level = 1\n");
  const std::string counts = output_of("craton voxels flat.toml -o a.npy --box 0,-6,0,2,9,5" +
                                       std::string(" | awk '{ print $2, $3 }'"));
  EXPECT_EQ(counts, "air 20\nwater 10\ngrass 10\ndirt 30\nstone 20\n");
  EXPECT_EQ(files(), (std::set<std::string>{"a.npy", "a.npy.json", "flat.toml"}));
  EXPECT_EQ(output_of("craton voxels flat.toml -o a.vox --box 0,-6,0,2,9,5 --voxel 0.5 --json | "
                      "jq -c '[.size, .materials[1].count]'"),
            "[[4,18,10],80]\n");
}

TEST_F(VoxelsCommand, WritesTheSameBytesWithAnyThreadsOrInstructionSet) {
  const auto sums_with = [&](const std::string& flags) {
    return output_of("set -e; for ending in npy vox glb ply obj stl; do craton voxels caves -q " +
                     flags +
                     " --box -9,-60,5,70,90,40 --voxel 2 -o a.$ending; done; cksum a.*; rm a.*");
  };
  const std::string sums = sums_with("");
  EXPECT_TRUE(mentions(sums, {"a.npy", "a.stl"}));
  EXPECT_EQ(sums_with("--threads 1 --isa scalar"), sums);
}

TEST_F(VoxelsCommand, TellsHowToFindTheGround) {
  const std::string job = "craton voxels alps -o a.npy ";
  EXPECT_TRUE(mentions(run(job + "--box 0,0,0,4,4,4").err, {"only solid ground", "--at"}));
  EXPECT_EQ(
      output_of(job + "--box auto --at 1000,-2000 --json | jq -c '[.corner[0, 2] + 0, .warnings]'"),
      "[872,-2128,[]]\n");
}

TEST_F(VoxelsCommand, RefusesBadBoxes) {
  const std::string job = "craton voxels caves -o a.npy ";
  expect_refused(job + "--box 0,0,0,5,5", {"--box", "X,Y,Z,WIDTH,HEIGHT,DEPTH"});
  expect_refused(job + "--box 0,0,0,5,-5,5", {"--box", "above 0"});
  expect_refused(job + "--box 0,0,0,9000,10,10 --voxel 0.02", {"450000 x 500 x 500"});
  expect_refused(job + "--voxel 0", {"--voxel"});
  expect_refused(job + "--box 0,0,0,5,5,5 --at 1,2", {"--at", "give one"});
  expect_refused(job + "--set ore.gold.depth=-150,-70", {"ore.gold.depth", "[70, 150]"});
  EXPECT_TRUE(files().empty());
}

}  // namespace
}  // namespace craton::test
