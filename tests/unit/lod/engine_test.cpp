// craton/cuda.h, as a CUDA engine would use it, on the stand-in.
#include <gmock/gmock.h>

#include "craton/cuda.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/stream.h"
#include "tests/standin/control.h"
#include "tests/support/host_pool.h"
#include "tests/support/lod_scenes.h"
#include "tests/support/refusal.h"

namespace craton::test {
namespace {

class CudaEngine : public ::testing::Test {
 protected:
  std::unique_ptr<ChunkStreamer> make_streamer(const ChunkOptions& options = {}) {
    const ChunkBuffers pool{{vertices.data(), vertices.capacity()},
                            {indices.data(), indices.capacity()},
                            {textures.data(), textures.capacity()}};
    return make_cuda_chunk_streamer(terrain, pool, stream.handle(), options);
  }

  /// Only enqueues.
  void download(HostPool& to) const {
    stream.download(to.vertices.data(), vertices.data(), vertices.capacity());
    stream.download(to.indices.data(), indices.data(), indices.capacity());
    stream.download(to.textures.data(), textures.data(), textures.capacity());
  }

  const Terrain terrain{testing::hills(5000, 2000, 2)};
  const ChunkView view{.position = {0, 0, 7000}, .width = 80, .height = 60};
  gpu::DeviceBuffer<ChunkVertex> vertices{fewest_slots * vertices_per_slot};
  gpu::DeviceBuffer<uint16_t> indices{fewest_slots * indices_per_slot};
  gpu::DeviceBuffer<ChunkTextures> textures{fewest_slots};
  gpu::Stream stream;
};

TEST_F(CudaEngine, GetsTheCpusBytesInItsOwnBuffersOnItsOwnStream) {
  HostPool expected;
  const auto cpu = make_chunk_streamer(terrain, expected.pool(), {.backend{BackendKind::cpu}});
  const std::string expected_bytes = expected.bytes_of(cpu->finish(view));

  const auto streamer = make_streamer();
  const int64_t downloaded = standin::counts().downloaded_bytes;
  const ChunkFrame& frame = streamer->finish(view);
  EXPECT_GT(frame.selected.size(), 6) << "it should take more than one batch";
  EXPECT_LT(standin::counts().downloaded_bytes - downloaded, 1000 * frame.arrived.size());
  EXPECT_GT(standin::counts().queued, 0) << "it should not wait for the engine's stream";

  // The stand-in runs only what this one stream needs.
  HostPool found;
  download(found);
  stream.synchronize();
  EXPECT_TRUE(found.bytes_of(frame) == expected_bytes);
}

TEST_F(CudaEngine, WorkEnqueuedEarlierSeesTheOldSlots) {
  gpu::PinnedBuffer<uint16_t> seen(indices_per_slot);
  const auto streamer = make_streamer();
  stream.zero(indices.data(), indices.capacity());
  stream.download(seen.data(), indices.data(), indices_per_slot);
  streamer->finish({.position = {0, 0, 1e7}});
  stream.synchronize();
  EXPECT_EQ(std::count(seen.data(), seen.data() + indices_per_slot, 0), indices_per_slot);

  stream.download(seen.data(), indices.data(), indices_per_slot);
  stream.synchronize();
  EXPECT_NE(seen.data()[0], seen.data()[1]);
}

TEST_F(CudaEngine, KeepsItsStreamAndNothingLeaks) {
  const int64_t alive = standin::counts().alive;
  make_streamer()->finish({.position = {0, 0, 1e7}});
  EXPECT_EQ(standin::counts().alive, alive);
  EXPECT_EQ(standin::counts().queued, 0);
}

TEST_F(CudaEngine, RefusesAPoolInHostMemory) {
  HostPool memory;
  EXPECT_TRUE(
      mentions(refusal_of([&] { make_cuda_chunk_streamer(terrain, memory.pool(), nullptr); }),
               {"make_chunk_streamer"}));
}

TEST_F(CudaEngine, AllocatesOnlyForItsFirstBatch) {
  const auto streamer = make_streamer();
  streamer->finish({.position = {0, 0, 1e7}});
  const int64_t allocations = standin::counts().allocations;
  EXPECT_GT(streamer->finish(view).arrived.size(), 6);
  EXPECT_EQ(standin::counts().allocations, allocations);
}

TEST_F(CudaEngine, KeepsFailingAfterAFailure) {
  const auto streamer = make_streamer();
  {
    const standin::ScopedSettings full({.device_bytes = 0});
    EXPECT_THROW(streamer->finish(view), Error);
  }
  EXPECT_THROW(streamer->update(view, 0), Error);
}

TEST_F(CudaEngine, NeverFallsBackToTheCpu) {
  EXPECT_TRUE(mentions(refusal_of([&] { make_streamer({.backend{BackendKind::cpu}}); }),
                       {"device memory"}));
  const standin::ScopedSettings no_driver({.driver_version = 0});
  EXPECT_THAT([&] { make_streamer(); },
              ::testing::ThrowsMessage<Error>(::testing::HasSubstr("CUDA is unavailable")));
}

}  // namespace
}  // namespace craton::test
