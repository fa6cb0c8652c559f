// The whole program: on older CPUs, on the stand-in, and its parity, bench and info commands.
#include "tests/support/shell.h"

namespace craton::test {
namespace {

class ProgramParity : public ShellTest {
 protected:
  /// Exports a planet and a raster through `program`, and again with the usual one.
  void expect_same_files(const std::string& program) {
    for (const std::string job :
         {"moon --resolution 5 -o a.glb", "dunes --resolution 17 -o a.f32"}) {
      const std::string arguments = " export " + job + " -q && cksum a.* && rm a.*";
      EXPECT_EQ(output_of(program + arguments), output_of("craton" + arguments)) << job;
    }
  }

  void expect_same_files_on(const std::string& cpu, const std::string& widest) {
#if !defined(__x86_64__) || defined(CRATON_SANITIZED)
    GTEST_SKIP() << "qemu-x86_64 cannot run this build";
#endif
    if (run("command -v qemu-x86_64").exit_code != 0) GTEST_SKIP() << "qemu-user is not installed";
    const std::string program =
        "CUDA_VISIBLE_DEVICES= qemu-x86_64 -cpu " + cpu + " \"$(command -v craton)\"";
    EXPECT_TRUE(mentions(output_of(program + " info"), {"cpu (" + widest + ","}));
    expect_same_files(program);
    expect_refused(program + " export alps -o b.f32 --isa avx512", {"does not have it"});
  }
};

TEST_F(ProgramParity, OnACpuWithNoAvx) {
  expect_same_files_on("Nehalem", "scalar");
}

TEST_F(ProgramParity, OnACpuWithNoAvx512) {
  expect_same_files_on("Haswell", "avx2");
}

TEST_F(ProgramParity, ThroughTheKernels) {
  const std::string program = "'" CRATON_STANDIN_PROGRAM "'";
  if (program == "''") GTEST_SKIP() << "this build is CPU-only";
  EXPECT_TRUE(mentions(output_of(program + " info"), {"cuda (host stand-in", "GPU 0", "sm_75"}));
  expect_same_files(program);
  EXPECT_TRUE(mentions(output_of(program + " parity moon --resolution 4 --backend cuda --json"),
                       {R"("identical": true)", "cpu (scalar", "cuda (host stand-in"}));
}

TEST_F(ProgramParity, TilesThroughTheKernelsSeveralAtOnce) {
  const std::string program = "'" CRATON_STANDIN_PROGRAM "'";
  if (program == "''") GTEST_SKIP() << "this build is CPU-only";
  const std::string job = " tiles toy-planet --depth 1 --area 0,0,0 --resolution 5 -o ";
  EXPECT_TRUE(mentions(output_of(program + job + "a --json"), {"cuda (host stand-in"}));
  output_of("craton" + job + "b --backend cpu && diff -r a b");
}

TEST_F(ProgramParity, InfoAndTheCudaFlagSayWhyThereIsNoGpu) {
  EXPECT_TRUE(
      mentions(output_of("CUDA_VISIBLE_DEVICES= craton info"), {"scalar", "unavailable: "}));
  EXPECT_TRUE(mentions(output_of("CUDA_VISIBLE_DEVICES= craton info --json"),
                       {R"("available": false)", R"("reason": ")"}));
  const Outcome outcome = run("CUDA_VISIBLE_DEVICES= craton export alps -o a.f32 --backend cuda");
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_TRUE(mentions(outcome.err, {"CUDA is unavailable: ", "--backend cpu"}));
  EXPECT_TRUE(files().empty());
}

TEST_F(ProgramParity, ParityCoversEveryPresetAndHeedsTheSeed) {
  const std::string all = output_of("craton parity --resolution 4");
  EXPECT_TRUE(mentions(all, {"earth", "islands", "displacement", "voxel_mesh", "same"}));
  EXPECT_TRUE(mentions(all, {output_of("craton parity caves --resolution 4")}));
  EXPECT_FALSE(mentions(all, {output_of("craton parity caves --resolution 4 --seed 99")}));
}

TEST_F(ProgramParity, BenchGivesARateForEachStage) {
  EXPECT_TRUE(
      mentions(output_of("craton bench dunes --backend cpu --seconds 0.001 --json"),
               {"cpu (scalar", "samples_per_second", R"("height": )", R"("compaction": )"}));
  expect_refused("craton bench --seconds 0", {"--seconds"});
}

TEST_F(ProgramParity, TheReportSaysWhatItSkipped) {
  EXPECT_TRUE(
      mentions(output_of("CUDA_VISIBLE_DEVICES= craton report --resolution 4 --seconds 0.001"),
               {"### Machine", "Instruction sets", "highlands   the same on",
                "Skipped: ", "voxel_mesh", "earth\ncpu ("}));
}

}  // namespace
}  // namespace craton::test
