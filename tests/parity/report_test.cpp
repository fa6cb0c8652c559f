// The parts of `craton report` that need a GPU, on the stand-in and with a mock viewer.
#include <algorithm>
#include <fstream>

#include <gmock/gmock.h>

#include "craton/diagnostics.h"
#include "host/cli/interop_check.h"
#include "host/diagnostics/kernel_trial.h"
#include "tests/standin/control.h"
#include "tests/support/temporary_folder.h"

namespace craton::parity {
namespace {

TEST(Report, TimesEachKernelBesideItsLimit) {
  const standin::ScopedSettings settings({.multiprocessors = 10, .seconds_a_block = 1e-6});
  const std::vector<KernelTime> times = time_kernels();
  ASSERT_EQ(times.size(), kernel_trial_counts().size());
  for (size_t i = 0; i < times.size(); ++i) {
    SCOPED_TRACE(times[i].name);
    EXPECT_GT(times[i].launches, 0);
    EXPECT_GT(times[i].seconds, 0);
    // At 1 GHz, ten Turing multiprocessors start 40 warp instructions a nanosecond, and 20 in FP64.
    const KernelCount& count = kernel_trial_counts()[i];
    EXPECT_DOUBLE_EQ(times[i].least_seconds,
                     std::max(count.warp_instructions / 40e9, count.fp64_instructions / 20e9));
  }
  const auto plain = std::ranges::find(times, "plain_height", &KernelTime::name);
  ASSERT_NE(plain, times.end());
  EXPECT_GE(plain->seconds, 0.99e-6 * 2 * 512 * 512 / 128);
}

/// The check of a viewer that is this shell script. Its `$5` is the backend and `$9` the picture.
cli::CheckResult interop_with(const std::string& script) {
  const test::TemporaryFolder folder;
  const std::filesystem::path viewer = folder.path() / "mock viewer; false";
  std::ofstream(viewer) << "#!/bin/sh\n" << script;
  std::filesystem::permissions(viewer, std::filesystem::perms::owner_all);
  return cli::check_interop(viewer, 0);
}

TEST(Report, InteropPassesOnlyWithSharedBuffersAndTheSamePicture) {
  using testing::FieldsAre;
  using testing::HasSubstr;
  const std::string shares = "echo backend cuda, writing into OpenGL buffers >&2; ";
  EXPECT_THAT(interop_with(shares + "echo same >\"$9\""), FieldsAre(true, HasSubstr("the same")));
  EXPECT_THAT(interop_with(shares + "echo $5 >\"$9\""), FieldsAre(false, HasSubstr("differs")));
  EXPECT_THAT(interop_with(shares), FieldsAre(false, HasSubstr("differs")));
  EXPECT_THAT(interop_with("echo backend cuda, copying >&2; echo same >\"$9\""),
              FieldsAre(false, HasSubstr("no buffer was shared.\nbackend cuda, copying")));
  EXPECT_THAT(interop_with("echo no EGL >&2; exit 1"), FieldsAre(false, HasSubstr("no EGL")));
  EXPECT_THAT(cli::check_interop("/absent/craton-view", 0), FieldsAre(true, HasSubstr("Skipped")));
}

}  // namespace
}  // namespace craton::parity
