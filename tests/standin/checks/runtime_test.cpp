// cuda/runtime, against the stand-in.
#include <gmock/gmock.h>

#include "cuda/runtime/device.h"
#include "tests/standin/checks/specimens.h"
#include "tests/standin/control.h"

namespace craton::specimen {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

std::string why_no_devices(const standin::Settings& settings) {
  const standin::ScopedSettings scope(settings);
  return gpu::find_devices().why_empty;
}

TEST(Runtime, SaysWhyThereIsNoDevice) {
  EXPECT_EQ(why_no_devices({}), "");
  EXPECT_THAT(why_no_devices({.devices = 0}), HasSubstr("sees no GPU"));
  EXPECT_THAT(why_no_devices({.driver_version = 0}), HasSubstr("no NVIDIA driver"));
  EXPECT_THAT(why_no_devices({.driver_version = 11080}), HasSubstr("supports CUDA 11.8"));
}

TEST(Runtime, DeviceScopeRestoresTheEarlierDevice) {
  const standin::ScopedSettings scope({.devices = 2});
  const gpu::DeviceBuffer<unsigned> output(64);
  const gpu::Stream on_first;
  {
    const gpu::DeviceScope second(1);
    EXPECT_THROW(enqueue(Kernel::index, {}, on_first, output.data()), Error);
  }
  EXPECT_NO_THROW(enqueue(Kernel::index, {}, on_first, output.data()));
}

TEST(Runtime, AProgramOfItsOwnNeverGoesBackToTheFirstDevice) {
  const standin::ScopedSettings scope({.devices = 2});
  gpu::keep_devices_current(true);
  const auto stream_on = [](int device) {
    const gpu::DeviceScope current(device);
    return gpu::Stream();
  };
  const gpu::Stream on_second = stream_on(1);
  const gpu::DeviceBuffer<unsigned> output(64);
  EXPECT_NO_THROW(enqueue(Kernel::index, {}, on_second, output.data()));
  on_second.synchronize();
  stream_on(0);
  gpu::keep_devices_current(false);
}

TEST(Runtime, OutOfMemoryLeavesAnEmptyBufferAndAWorkingDevice) {
  const standin::ScopedSettings scope({.device_bytes = 1000});
  gpu::DeviceBuffer<char> buffer(600);
  buffer.reserve(900);  // Fits only because the old block goes first.
  EXPECT_THAT([&] { buffer.reserve(1001); },
              ThrowsMessage<gpu::OutOfMemory>(HasSubstr("cudaMalloc of 1001 bytes")));
  EXPECT_EQ(buffer.capacity(), 0);
  EXPECT_EQ(run(Kernel::index)[9], 9);
}

TEST(Runtime, ALostDeviceNamesTheLaunchAndLeaksNothing) {
  const standin::ScopedSettings scope({.launches_until_lost = 1});
  run(Kernel::index);
  EXPECT_THAT([] { run(Kernel::index); },
              ThrowsMessage<Error>(HasSubstr("in specimen: unspecified launch failure")));
  EXPECT_EQ(standin::counts().alive, 0);
}

TEST(Runtime, AnEmptyLaunchDoesNothing) {
  EXPECT_THAT(run(Kernel::index, {0}), testing::IsEmpty());
}

TEST(Runtime, AnEventIsReachedAfterItsWork) {
  const gpu::DeviceBuffer<unsigned> output(64);
  const gpu::Stream stream;
  const gpu::Event event;
  EXPECT_TRUE(event.reached());
  enqueue(Kernel::index, {}, stream, output.data());
  event.record(stream);
  EXPECT_FALSE(event.reached());
  EXPECT_TRUE(event.reached());
}

TEST(Runtime, ThrustRunsInStreamOrderAndReusesItsScratch) {
  const gpu::DeviceBuffer<unsigned> values(5);
  const gpu::Stream stream;
  gpu::Scratch scratch;
  enqueue(Kernel::index, {1, 5}, stream, values.data());
  enqueue_exclusive_scan(stream, scratch, values.data(), 5);
  const int64_t allocations = standin::counts().allocations;
  enqueue_exclusive_scan(stream, scratch, values.data(), 5);
  EXPECT_THAT(read(stream, values), testing::ElementsAre(0, 0, 0, 1, 4));
  EXPECT_EQ(standin::counts().allocations, allocations);

  const standin::ScopedSettings scope({.launches_until_lost = 0});
  EXPECT_THAT([&] { enqueue_exclusive_scan(stream, scratch, values.data(), 5); },
              ThrowsMessage<Error>(HasSubstr("in scan")));
}

}  // namespace
}  // namespace craton::specimen
