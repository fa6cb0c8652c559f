// Bugs that a GPU might let pass, and the stand-in must not.
#include <gmock/gmock.h>

#include "tests/standin/checks/specimens.h"
#include "tests/standin/control.h"

namespace craton::specimen {
namespace {

constexpr unsigned junk_word = 0x7b7b7b7b;

void launch_64_threads_into(size_t words) {
  const gpu::DeviceBuffer<unsigned> output(words);
  enqueue(Kernel::index, {}, gpu::Stream(), output.data());
}

TEST(PlantedBug, HostDereference) {
  const gpu::DeviceBuffer<unsigned> buffer(1);
  EXPECT_DEATH(*static_cast<volatile unsigned*>(buffer.data()) = 1, "");
}

TEST(PlantedBug, Overrun) {
  launch_64_threads_into(64);
  EXPECT_DEATH(launch_64_threads_into(60), "");
  EXPECT_DEATH(launch_64_threads_into(63), "wrote outside an allocation");
}

TEST(PlantedBug, CopyPastTheEnd) {
  const gpu::DeviceBuffer<unsigned> buffer(3);
  EXPECT_DEATH(gpu::Stream().zero(buffer.data(), 4), "runs past its allocation");
}

TEST(PlantedBug, UninitialisedMemory) {
  EXPECT_THAT(read(gpu::Stream(), gpu::DeviceBuffer<unsigned>(5)), testing::Each(junk_word));
}

TEST(PlantedBug, MissingBarrier) {
  EXPECT_NE(run(Kernel::mirror_with_no_barrier, {2}), run(Kernel::mirror, {2}));
}

TEST(PlantedBug, OrderTakenFromAtomics) {
  EXPECT_NE(run(Kernel::ticket), run(Kernel::ticket));
}

TEST(PlantedBug, DivergentShuffle) {
  EXPECT_DEATH(run(Kernel::divergent_shuffle), "deadlock");
}

TEST(PlantedBug, ReadBeforeTheCopyIsDone) {
  const gpu::DeviceBuffer<unsigned> device(64);
  const gpu::PinnedBuffer<unsigned> host(64);
  const gpu::Stream stream;
  enqueue(Kernel::index, {}, stream, device.data());
  stream.download(host.data(), device.data(), 64);
  EXPECT_EQ(host.data()[9], junk_word);
  stream.synchronize();
  EXPECT_EQ(host.data()[9], 9);
}

TEST(PlantedBug, MissingWaitBetweenStreams) {
  const gpu::DeviceBuffer<unsigned> device(64);
  const gpu::Stream producer;
  const gpu::Stream consumer;
  const gpu::Event produced;
  enqueue(Kernel::index, {}, producer, device.data());
  produced.record(producer);
  EXPECT_EQ(read(consumer, device)[9], junk_word);
  consumer.wait_for(produced);
  EXPECT_EQ(read(consumer, device)[9], 9);
}

TEST(PlantedBug, CopyInTheWrongDirection) {
  const gpu::DeviceBuffer<unsigned> device(1);
  unsigned host = 0;
  EXPECT_THROW(gpu::Stream().upload(&host, device.data(), 1), Error);
}

TEST(PlantedBug, LaunchBeyondTheLimits) {
  EXPECT_THROW(run(Kernel::index, {1, 1025}), Error);
  EXPECT_NO_THROW(run(Kernel::index, {1, 1024}));
}

TEST(PlantedBug, Leak) {
  const int64_t before = standin::counts().alive;
  void* block = gpu::allocate(gpu::Memory::device, 1);
  EXPECT_EQ(standin::counts().alive, before + 1);
  gpu::release(gpu::Memory::device, block);
  EXPECT_EQ(standin::counts().alive, before);
}

}  // namespace
}  // namespace craton::specimen
