// Jobs that are killed, starved of disk, sharded and forced, and the folders that they leave.
#include <csignal>

#include "tests/tiles/tiles_fixture.h"

namespace craton::test {
namespace {

constexpr const char* long_job = "hills.toml --depth 3 --resolution 33 --threads 2 -o ";
constexpr const char* small_job = "hills.toml --format f32 --resolution 5 -o t ";

class Resume : public TilesTest {
 protected:
  /// What is in `t` is whole, and the same command makes just the rest and leaves `t` like `clean`.
  void expect_resumes(const std::string& job) {
    const int64_t total = tiles(job + "clean")["tiles"];
    const int64_t there = count_files("t", "tile_*");
    EXPECT_GT(there, 0);
    EXPECT_LT(there, total);
    EXPECT_EQ(count_files("t", "*.json"), 0);
    output_of(
        "set -e; cd t; for tile in tile_*; do cmp $tile ../clean/$tile; done; touch -d @1 tile_*");
    EXPECT_EQ(tiles(job + "t")["made"], total - there);
    EXPECT_EQ(std::stoll(output_of("find t -type f ! -newermt @2 | wc -l")), there);
    expect_same_folders("t", "clean");
  }

  Outcome signal_in_mid_run(const std::string& signal) {
    return run("set -m; craton tiles " + std::string(long_job) + "t & job=$!" +
               until_there_is("t/tile_l1_x1_y1.glb") + "kill -" + signal + " $job; wait $job");
  }
};

// A folder is known by these hashes, so a change to them would strand every unfinished one.
TEST_F(Resume, AJobsIdentityNeverChanges) {
  const auto identity = [&](const std::string& job) {
    return output_of("rm -rf t; craton tiles " + job +
                     " -o t && jq -j '.terrain, \" \", .options' t/job.craton");
  };
  EXPECT_EQ(identity("hills.toml --format r16 --resolution 5"),
            "2b64a7cb186b2231 1a36e2d797702d43");
  EXPECT_EQ(identity("globe.toml --depth 0 --resolution 5"), "361f4496abfe5bb3 329cd98d6fad288a");
}

TEST_F(Resume, AShardAdvisesNoRangeForTheWhole) {
  const std::string job = "hills.toml --format r16 --resolution 5 --height-range 0,1 -o ";
  EXPECT_TRUE(mentions(tiles(job + "whole")["warnings"].dump(), {"Give --height-range"}));
  const std::string warnings = tiles(job + "t --shard 0/2")["warnings"].dump();
  EXPECT_TRUE(mentions(warnings, {"tiles of this run"}));
  EXPECT_FALSE(mentions(warnings, {"Give"}));
}

TEST_F(Resume, AfterAKill) {
  EXPECT_EQ(signal_in_mid_run("KILL").exit_code, 128 + SIGKILL);
  // Where files cannot be nameless, a kill leaves this too.
  output_of("cd t/.craton-work-* && echo half > .craton-0123456789abcdef.tmp");
  expect_resumes(long_job);
}

TEST_F(Resume, AfterCtrlC) {
  const Outcome outcome = signal_in_mid_run("INT");
  EXPECT_EQ(outcome.exit_code, 128 + SIGINT);
  EXPECT_TRUE(mentions(outcome.err, {"85 of 33 x 33", "to make", "same command"}));
  EXPECT_EQ(output_of("find t -name '.*'"), "");
  expect_resumes(long_job);
}

TEST_F(Resume, AfterTheDiskRefusesAWrite) {
  // A limit on a file's length, just under the largest tile's, fails a write as a full disk does.
  const std::string job = "hills.toml --grid 4x4 --resolution 33 --max-error 1 --threads 1 -o ";
  tiles(job + "clean");
  const Outcome outcome =
      run("ulimit -f $(( ($(stat -c %s clean/*.glb | sort -n | tail -1) - 1) / 1024 )); craton "
          "tiles -q " +
          job + "t");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_TRUE(mentions(outcome.err, {"t/tile_x", "writing failed"}));
  EXPECT_EQ(output_of("find t -name '.*'"), "");
  expect_resumes(job);
}

TEST_F(Resume, MendsTilesCutShortAndTheIndex) {
  for (const std::string format : {"f32", "png", "3dtiles"}) {
    const std::string job = "hills.toml --resolution 5 --format " + format + " -o ";
    tiles(job + "clean --force");
    output_of(
        "rm -rf t; cp -r clean t; cd t; set -- tile_*; truncate -s -9 $1; : > $2; rm $3; for f in "
        "*.json; do truncate -s 99 $f; done");
    EXPECT_EQ(tiles(job + "t")["made"], 3) << format;
    expect_same_folders("t", "clean");
  }
}

TEST_F(Resume, ShardsAtOnceOrInTurnMakeTheSameFolder) {
  for (const std::string job : {"globe.toml --depth 5 --area 10,20,5 --resolution 3 -o ",
                                "hills.toml --grid 5x3 --resolution 9 --max-error 2 -o "}) {
    const int64_t total = tiles(job + "clean --force --threads 1 --isa scalar")["tiles"];
    // The second time round, each shard is told to clear the first job away.
    output_of("for i in 0 1 2; do craton tiles " + job +
              "t --force --shard $i/4 & pids+=($!); done\nfor pid in ${pids[@]}; do wait $pid || "
              "exit; done");
    EXPECT_EQ(count_files("t", "*.json"), 0);
    EXPECT_EQ(count_files("t", "*.glb"), total - total / 4);
    EXPECT_EQ(tiles(job + "t --shard 3/4")["made"], total / 4);
    EXPECT_EQ(tiles(job + "t")["made"], 0);
    expect_same_folders("t", "clean");
  }
}

TEST_F(Resume, LeavesARunningShardAlone) {
  const std::string job = "craton tiles " + std::string(long_job);
  const Outcome outcome =
      run("set -e; " + job + "t --shard 0/2 & job=$!" + until_there_is("t/tile_l1_x1_y0.glb") +
          "kill -STOP $job; trap 'kill -CONT $job' EXIT; work=$(echo t/.craton-work-0-*); touch "
          "$work/.craton-0.tmp\n" +
          job + "t --seed 2 --force || echo refused\n" + job + "t\n" +
          "rm $work/.craton-0.tmp; trap - EXIT; kill -CONT $job; wait $job\n" + job + "clean");
  EXPECT_EQ(outcome.exit_code, 0) << outcome.err;
  EXPECT_EQ(outcome.out, "refused\n");
  EXPECT_TRUE(mentions(outcome.err, {"still writing"}));
  expect_same_folders("t", "clean");
}

TEST_F(Resume, AnotherJobsFolderIsRefused) {
  const std::string job = "craton tiles " + std::string(small_job);
  output_of(job + "; cp -r t before");
  for (const char* other : {"--seed 2", "--set layer.hills.amplitude=91"})
    expect_refused(job + other, {"another recipe", "--force"});
  for (const char* other : {"--grid 2x2", "--edges butted", "--resolution 6", "--detail 1",
                            "--format r16", "--map slope", "--region 1,0,1000,1000"}) {
    expect_refused(job + other, {"other options", "--force"});
  }
  expect_same_folders("t", "before");
  for (const std::string mesh : {"--format glb --max-error 1", "--depth 1 --max-error 1"}) {
    const std::string meshes = "craton tiles hills.toml -o m --resolution 5 " + mesh;
    output_of(meshes + " --force");
    for (const char* other : {" --max-error 2", " --effort fast", " --texture-size 7"})
      expect_refused(meshes + other, {"other options"});
  }
}

TEST_F(Resume, AHeightmapCountsByItsSamplesNotItsName) {
  const std::string map = "craton export hills.toml --resolution 9 -o ";
  output_of(map + "a.tif; cp a.tif b.tif");
  tiles("a.tif -o t --format f32");
  EXPECT_EQ(tiles("b.tif -o t --format f32")["made"], 0);
  output_of(map + "a.tif --seed 2");
  expect_refused("craton tiles a.tif -o t --format f32", {"heightmap", "--force"});
}

TEST_F(Resume, ForceRemovesAllOfOursAndNothingElse) {
  tiles("hills.toml -o t --depth 5 --area 0,0,0 --resolution 3");
  tiles("hills.toml -o clean --format f32 --resolution 5");
  ASSERT_TRUE(exists(path("t/tile_l4_x8_y8/tileset.json")));
  for (const std::string name :
       {"notes.txt", "tile_x9_y9.f32", "tile_x0_y0.png", "tile_l3_x0_y0.glb", "tile_l0_x00_y0.glb",
        ".craton-0123456789abcdef.tmp", "tile_l4_x8_y8/mine.glb", "old/tile_l0_x0_y0.glb"}) {
    write("t/" + name, "mine");
    write("clean/" + name, "mine");
  }
  tiles(std::string(small_job) + "--force");
  expect_same_folders("t", "clean");
  EXPECT_EQ(tiles(std::string(small_job) + "--force")["made"], 0);
}

TEST_F(Resume, AFileInTheWayIsNeverReplaced) {
  const std::string job = "craton tiles " + std::string(small_job) + "--force";
  for (const std::string name : {"t/manifest.json", "t/tile_x1_y1.f32"}) {
    write(name, "mine");
    expect_refused(job, {name, "in the way"});
    EXPECT_EQ(output_of("cat t/*; rm " + name), "mine");
  }
  output_of(job + "; echo mine > outside; ln -sf ../outside t/tile_x0_y0.f32");
  expect_refused(job, {"in the way"});
  expect_refused(job + " --seed 2", {"in the way"});
  EXPECT_EQ(read("outside"), "mine\n");
}

TEST_F(Resume, AStrangerThatArrivesLaterStaysToo) {
  const std::string job = "hills.toml --grid 2 --resolution 5 -o t ";
  tiles(job + "--shard 0/2");
  for (const std::string name : {"tile_x1_y1.png", "manifest.json"}) {
    write("t/" + name, R"({"mine": 1})");
    expect_refused("craton tiles " + job, {name, "in the way"});
  }
  tiles("hills.toml --depth 0 --resolution 5 -o t --force");
  EXPECT_EQ(read("t/manifest.json") + read("t/tile_x1_y1.png"), R"({"mine": 1}{"mine": 1})");
  EXPECT_EQ(count_files("t", "*.png"), 1);
}

TEST_F(Resume, ADamagedMarkerSteersNothing) {
  const std::string job = "craton tiles " + std::string(small_job);
  output_of(job + "; echo mine > t/tile_x4_y0.f32; cp -r t before");
  for (const std::string damage : {"sed s/4,4/9,9/", "sed s,f32,../x,", "sed s/4,4/-1,1e99/",
                                   "head -c 40", "tr -c '' '['", "head -c 0"}) {
    output_of(damage + " < before/job.craton > t/job.craton");
    expect_refused(job + "--seed 2 --force", {"t/job.craton", "damaged"});
  }
  output_of("sed 's/\"version\":1/\"version\":2/' before/job.craton > t/job.craton");
  expect_refused(job, {"later version"});
  output_of("cp before/job.craton t");
  expect_same_folders("t", "before");
}

TEST_F(Resume, ADryRunGivesTheSizeAndWritesNothing) {
  for (const std::string format : {"r16", "glb"}) {
    const std::string job = "hills.toml --resolution 9 -o t --format " + format;
    const json planned = tiles(job + " --dry-run");
    EXPECT_FALSE(exists(path("t")));
    EXPECT_EQ(planned["expected_bytes"], tiles(job)["bytes"]);
    EXPECT_EQ(tiles(job + " --dry-run")["missing"], 0);
    output_of("rm -r t");
  }
}

TEST_F(Resume, ALogShowsTheSizeFirstAndThenTheTimeLeft) {
  // The job is held still, so that its clock runs without costing any work.
  const Outcome outcome = run("craton tiles " + std::string(long_job) + "t & job=$!" +
                              until_there_is("t/tile_l1_x1_y1.glb") +
                              "kill -STOP $job; sleep 2.1; kill -CONT $job; wait $job");
  EXPECT_TRUE(outcome.err.starts_with("tiles     85 of")) << outcome.err;
  EXPECT_TRUE(mentions(outcome.err, {"%", " left\n"}));
}

}  // namespace
}  // namespace craton::test
