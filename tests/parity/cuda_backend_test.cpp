// How the CUDA backend treats the device, as seen by the stand-in.
#include <gmock/gmock.h>

#include "craton/error.h"
#include "tests/parity/cases.h"
#include "tests/standin/control.h"

namespace craton::parity {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class CudaBackendTest : public testing::Test {
 protected:
  void TearDown() override { EXPECT_EQ(standin::counts().alive, 0) << "leaked"; }

  [[nodiscard]] std::unique_ptr<Sampler> cuda(int device = 0) const {
    return std::make_unique<Sampler>(BackendOptions{.kind = BackendKind::cuda, .device = device},
                                     terrain);
  }
  [[nodiscard]] StageWords on_cpu() const {
    return collect_stages({BackendKind::cpu}, terrain, batches);
  }
  /// What the terrain itself takes on the device.
  [[nodiscard]] size_t terrain_bytes() const {
    const auto backend = cuda();
    return standin::counts().device_bytes;
  }

  TerrainPtr terrain = kept_terrain("plane");
  std::vector<Batch> batches = parity_batches(*terrain, chunk_side);
};

TEST_F(CudaBackendTest, TakesFixedLaunchesAndNoAllocationOnceWarm) {
  const auto backend = cuda();
  collect_stages(*backend, batches);
  const standin::Counts before = standin::counts();
  collect_stages(*backend, batches);
  // Two batches of heights and two of everything, with one rect or with many.
  EXPECT_EQ(standin::counts().launches - before.launches, 2 * 2 + 2 * 7);
  EXPECT_EQ(standin::counts().allocations, before.allocations);
}

TEST_F(CudaBackendTest, HasTheNextBatchUnderWayDuringConsume) {
  std::vector<bool> busy;
  cuda()->stream(
      4, [&](size_t) { return batches[0]; },
      [&](size_t, const Batch&, const SampleBuffers&) {
        busy.push_back(standin::counts().queued > 0);
      });
  EXPECT_THAT(busy, testing::ElementsAre(true, true, true, false));
}

TEST_F(CudaBackendTest, ShrinksBatchesThatDoNotFit) {
  // Rows too long for the smallest pieces, beside those that split into rects and into rows.
  batches.push_back({{batches[0].rects[0]}, 301, 2, every_channel});
  const StageWords expected = on_cpu();
  const size_t fixed = terrain_bytes();
  for (const size_t spare : {80'000, 30'000, 16'000}) {
    const standin::ScopedSettings scope({.device_bytes = fixed + spare});
    const auto backend = cuda();
    const int64_t launches = standin::counts().launches;
    expect_same_words(expected, collect_stages(*backend, batches));
    EXPECT_GT(standin::counts().launches - launches, 16) << "nothing was split at " << spare;
  }
}

TEST_F(CudaBackendTest, GivesUpWhenNothingFits) {
  const standin::ScopedSettings scope({.device_bytes = terrain_bytes() + 100});
  EXPECT_THAT([&] { collect_stages(*cuda(), batches); },
              ThrowsMessage<Error>(HasSubstr("out of memory")));
}

TEST_F(CudaBackendTest, EndsWithTheReasonWhereverTheDeviceIsLost) {
  for (int launches = 0; launches < 12; ++launches) {
    const auto backend = cuda();
    const standin::ScopedSettings scope({.launches_until_lost = launches});
    EXPECT_THAT([&] { collect_stages(*backend, batches); },
                ThrowsMessage<Error>(HasSubstr("launch failure")));
  }
}

TEST_F(CudaBackendTest, WorksAgainAfterConsumeThrows) {
  const auto backend = cuda();
  const auto give_up = [](size_t, const Batch&, const SampleBuffers&) { throw std::exception(); };
  EXPECT_THROW(backend->stream(3, [&](size_t) { return batches[2]; }, give_up), std::exception);
  expect_same_words(on_cpu(), collect_stages(*backend, batches));
}

TEST_F(CudaBackendTest, RunsOnTheDeviceAskedFor) {
  const standin::ScopedSettings scope({.devices = 2});
  expect_same_words(on_cpu(), collect_stages(*cuda(1), batches));
  EXPECT_THAT([&] { return cuda(2); }, ThrowsMessage<Error>(HasSubstr("there is no GPU 2")));
}

TEST_F(CudaBackendTest, OnlyAutomaticFallsBackToTheCpu) {
  EXPECT_EQ(resolve(BackendOptions{}).kind, BackendKind::cuda);
  EXPECT_EQ(resolve({.instruction_set = InstructionSet::scalar}).kind, BackendKind::cpu);

  const standin::ScopedSettings scope({.wrong_architecture = true});
  EXPECT_EQ(resolve(BackendOptions{}).kind, BackendKind::cpu);
  EXPECT_THAT([&] { return cuda(); }, ThrowsMessage<Error>(HasSubstr("CMAKE_CUDA_ARCHITECTURES")));
}

}  // namespace
}  // namespace craton::parity
