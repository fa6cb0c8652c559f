// craton-mpi under a real mpirun.
#include "host/cli/mpi/machine_share.h"
#include "tests/support/mpirun.h"
#include "tests/tiles/tiles_fixture.h"

namespace craton::test {
namespace {

constexpr const char* ranks_job = "hills.toml --depth 3 --resolution 33 --threads 1 -o ";

class Mpi : public TilesTest {
 protected:
  void SetUp() override {
    if (CRATON_HAS_MPI == 0) GTEST_SKIP() << "This build has no craton-mpi.";
    if (!mentions(run("mpirun --version").out, {"Open MPI"}))
      GTEST_SKIP() << "There is no mpirun of Open MPI.";
  }

  static std::string ranks(int count, const std::string& arguments) {
    return std::string(local_mpirun) + "-n " + std::to_string(count) + " craton-mpi tiles " +
           arguments;
  }

  /// Two ranks, each with its process in pidRANK. Arguments added at the end go to rank 1 alone.
  /// mpirun's own way to say that, a colon, crashes Debian 13's.
  static std::string two_ranks(const std::string& job) {
    return std::string(local_mpirun) + "-n 2 sh -c 'rank=$OMPI_COMM_WORLD_RANK; " +
           "echo $$ > pid$rank; [ $rank = 1 ] || set --; exec craton-mpi tiles " + job +
           " \"$@\"' sh";
  }

  /// Starts two ranks, and goes on once tiles are appearing, with rank 1's process in `$rank`.
  static std::string start_two() {
    const std::string job = std::string(ranks_job) + "t";
    return two_ranks(job) + " & job=$!" + until_there_is("t/tile_l2_x3_y1.glb") + "rank=$(<pid1)\n";
  }

  void expect_like_one_run() {
    tiles(ranks_job + std::string("clean"));
    expect_same_folders("t", "clean");
  }
};

TEST_F(Mpi, RanksMakeTheSameFolderAsOneProcess) {
  for (const std::string job : {"globe.toml --depth 5 --area 10,20,5 --resolution 5 --force -o ",
                                "hills.toml --format r16 --grid 2x1 --resolution 9 --force -o "}) {
    const json alone = tiles(job + "clean");
    const json shared = json::parse(output_of(ranks(3, job + "t --json")));
    for (const char* key : {"made", "bytes", "min_height", "max_height", "measured_error"})
      EXPECT_EQ(shared.at(key), alone.at(key)) << key;
    expect_same_folders("t", "clean");
  }
}

TEST_F(Mpi, OthersTakeOverFromASlowRank) {
  // While rank 1 stands still, rank 0 gets to all but the few tiles that it holds.
  output_of(start_two() + R"(kill -STOP $rank
    until (( $(ls t/*.glb | wc -l) >= 85 - 12 )); do kill -0 $job || exit; sleep 0.02; done
    kill -CONT $rank; wait $job)");
  expect_like_one_run();
}

TEST_F(Mpi, AKilledRankFailsTheJobWhichThenResumes) {
  EXPECT_NE(run(start_two() + "kill -KILL $rank; wait $job").exit_code, 0);
  EXPECT_FALSE(exists(path("t/tileset.json")));
  const int64_t there = count_files("t", "*.glb");
  EXPECT_EQ(json::parse(output_of(ranks(2, ranks_job + std::string("t --json"))))["made"],
            85 - there);
  expect_like_one_run();
}

TEST_F(Mpi, AFailingRankFailsTheJobWithItsReason) {
  const std::string job = "hills.toml --depth 6 --resolution 33 -o t";
  const std::string second = two_ranks(job);
  const Outcome outcome = run(second + " --backend cuda --device 999");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_TRUE(mentions(outcome.err, {"rank 1 on", "CUDA is unavailable"}));
  expect_refused(second + " --seed 2", {"rank 1 on", "same folder, recipe"});
  expect_refused(second + " --sed 2", {"rank 1 on", "--seed"});
  EXPECT_LT(count_files("t", "*.glb"), 5461);
  EXPECT_EQ(output_of("find t -name '.*' -o -name '*.json'"), "");
}

TEST_F(Mpi, WhatStopsTheLeaderIsSaidOnce) {
  tiles("hills.toml -o t --resolution 3");
  for (const std::string mistake : {"--seed 2", "--sed 2"}) {
    const Outcome outcome = run(ranks(3, "hills.toml -o t --resolution 3 " + mistake) + " 2> said");
    EXPECT_EQ(outcome.exit_code, 2);
    EXPECT_EQ(output_of("grep -c 'craton-mpi: error' said"), "1\n");
  }
}

TEST(MachineShares, EachLocalRankGetsAGpuAndItsPartOfTheCores) {
  std::vector<int> devices;
  int threads = 0;
  for (int rank = 0; rank < 6; ++rank) {
    const BackendOptions options = cli::MachineShare{rank, 4, 16, rank, 6}.apply({});
    devices.push_back(options.device);
    threads += options.threads;
  }
  EXPECT_EQ(devices, (std::vector{0, 1, 2, 3, 0, 1}));
  EXPECT_EQ(threads, 16);
  const BackendOptions asked = cli::MachineShare{1, 0, 16, 1, 2}.apply({.threads = 3});
  EXPECT_EQ(asked.threads, 3);
  EXPECT_EQ(asked.device, 0);
}

}  // namespace
}  // namespace craton::test
