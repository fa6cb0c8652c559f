// The stand-in's threads behave as the CUDA programming guide says, in any order.
#include <numeric>

#include <gmock/gmock.h>

#include "tests/standin/checks/specimens.h"
#include "tests/standin/control.h"

namespace craton::specimen {
namespace {

class StandinThreads : public testing::TestWithParam<standin::Order> {
 protected:
  static void expect_each(Kernel kernel, const Shape& shape, unsigned (*expected)(unsigned)) {
    const std::vector<unsigned> output = run(kernel, shape);
    for (unsigned i = 0; i < output.size(); ++i)
      ASSERT_EQ(output[i], expected(i)) << "thread " << i;
  }

 private:
  standin::ScopedSettings settings_{{.order = GetParam()}};
};

TEST_P(StandinThreads, CoverTheGrid) {
  expect_each(Kernel::index, {5, 37}, [](unsigned i) { return i; });
}

TEST_P(StandinThreads, ShareMemoryAcrossABarrier) {
  expect_each(Kernel::mirror, {3, 1024}, [](unsigned i) { return i ^ 1023; });
}

TEST_P(StandinThreads, Shuffle) {
  expect_each(Kernel::warp_sum, {1, 96}, [](unsigned i) { return i / 32 * 1024 + 496; });
  expect_each(Kernel::warp_prefix_sum, {}, [](unsigned i) { return i % 32 * (i % 32 + 1) / 2; });
}

TEST_P(StandinThreads, VoteWithinTheirOwnMask) {
  expect_each(Kernel::half_warp_ballot, {},
              [](unsigned i) { return i % 32 < 16 ? 0x9249U : 0x49240000U; });
}

TEST_P(StandinThreads, DoNotWaitForThoseThatReturned) {
  expect_each(Kernel::count_after_returns, {}, [](unsigned i) { return i % 2 == 0 ? 32U : 0U; });
}

TEST_P(StandinThreads, TakeTurnsAtAnAtomic) {
  std::vector<unsigned> tickets(64);
  std::iota(tickets.begin(), tickets.end(), 0);
  EXPECT_THAT(run(Kernel::ticket), testing::UnorderedElementsAreArray(tickets));
}

INSTANTIATE_TEST_SUITE_P(Orders, StandinThreads,
                         testing::Values(standin::Order::forward, standin::Order::reverse));

}  // namespace
}  // namespace craton::specimen
