// Whatever ends a job, the earlier output is whole and no temporary file is left.
#include <csignal>

#include <unistd.h>

#include "tests/support/shell.h"

namespace craton::test {
namespace {

struct LongJob {
  const char* name;
  const char* command;  ///< It takes many seconds, and writes over 8 KiB at a time.
  const char* output;
};

constexpr std::array long_jobs{
    LongJob{"raster", "export alps --resolution 8193", "a.png"},
    LongJob{"mesh", "export alps --resolution 1025", "a.obj"},
    LongJob{"voxels", "voxels caves --box 0,-256,0,512,256,512", "a.npy"},
    LongJob{"tiles", "tiles alps --grid 1 --resolution 8193", "."},
};

class FailedJob : public ShellTest, public testing::WithParamInterface<LongJob> {
 protected:
  FailedJob() {
    if (!is_folder()) write(std::string("öut put/") + GetParam().output, "earlier");
    std::filesystem::create_directory(path("öut put"));
  }

  void TearDown() override {
    // A folder of tiles keeps the note from which it resumes.
    EXPECT_EQ(output_of("cd 'öut put' && find . -mindepth 1 ! -name job.craton -printf %P -exec "
                        "cat {} +"),
              is_folder() ? "" : GetParam().output + std::string("earlier"));
  }

  static bool is_folder() { return GetParam().output == std::string_view("."); }

  static std::string job(const std::string& folder = "öut put") {
    return std::string("craton ") + GetParam().command + " --threads 1 -o '" + folder + "/" +
           GetParam().output + "'";
  }
};

TEST_P(FailedJob, ByASignal) {
  // Job control keeps the shell from ignoring SIGINT. The job is under way once it has a file open
  // in the folder.
  const std::string started = "exec env --default-signal bash <<'END'\nset -m; " + job() + R"sh( &
      until readlink /proc/$!/fd/* | grep -F 'öut put/' >/dev/null; do kill -0 $! || exit; done
      )sh";
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    const std::string stop = "kill -" + std::to_string(signal) + " $!; wait $!\nEND";
    EXPECT_EQ(run(started + stop).exit_code, 128 + signal);
  }
}

TEST_P(FailedJob, ByAFullDisk) {
  // A limit on the size of files makes writes fail just as a full disk does.
  const Outcome outcome = run("ulimit -f 8; " + job());
  EXPECT_EQ(outcome.exit_code, 1);
  EXPECT_TRUE(mentions(outcome.err, {"öut put/", "writing failed"}));
}

TEST_P(FailedJob, ByAReadOnlyOrMissingFolder) {
  // Root writes anywhere, until it gives up that right.
  const std::string as_user =
      geteuid() == 0 ? "setpriv --bounding-set=-dac_override --inh-caps=-dac_override " : "";
  output_of("chmod a-w 'öut put'");
  const bool can_write = run(as_user + "test ! -w 'öut put'").exit_code != 0;
  if (!can_write) expect_refused(as_user + job(), {"öut put", "Permission denied"});
  output_of("chmod u+w 'öut put'");
  // `tiles` makes its folder.
  if (!is_folder()) expect_refused(job("none"), {"none", "does not exist"});
  if (can_write) GTEST_SKIP() << "no folder is read-only to this user";
}

INSTANTIATE_TEST_SUITE_P(, FailedJob, testing::ValuesIn(long_jobs),
                         [](const auto& test) { return std::string(test.param.name); });

using ClosedPipe = ShellTest;

TEST_F(ClosedPipe, LosesTheReportButNotTheFiles) {
  for (const std::string job : {"export alps --resolution 9 -o $name/a.png",
                                "voxels caves --box 0,-40,0,8,8,8 -o $name/a.vox",
                                "tiles alps --resolution 9 --grid 2 -o $name"}) {
    output_of("rm -rf a b; mkdir a b; name=a; craton " + job);
    // The pipe's reader has ended before the job starts.
    const std::string closed = "exec 3> >(true); wait $!; name=b; craton " + job;
    EXPECT_EQ(run(closed + " --json >&3 2>&3").exit_code, 1) << job;
    EXPECT_EQ(output_of("diff -r a b"), "") << job;
  }
}

}  // namespace
}  // namespace craton::test
