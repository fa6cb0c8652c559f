// The kernels on a real GPU.
#include <gtest/gtest.h>

#include "host/device/device.h"
#include "tests/parity/cases.h"

namespace craton::parity {
namespace {

class RealGpu : public testing::Test {
 protected:
  void SetUp() override {
    if (const std::string why = why_cuda_is_unavailable(0); !why.empty()) GTEST_SKIP() << why;
  }
};

TEST_F(RealGpu, GivesTheScalarBits) {
  expect_parity(BackendOptions{BackendKind::cuda});
}

// Only batches that fill the card really overlap one another.
TEST_F(RealGpu, GivesTheCpusBitsOnLargeBatches) {
  const std::array<BackendOptions, 2> backends{{{BackendKind::cpu}, {BackendKind::cuda}}};
  EXPECT_TRUE(check_parity(Terrain(kept_recipe("sphere")), backends, 400).back().identical());
}

}  // namespace
}  // namespace craton::parity
