// The chunk kernels, run on the stand-in, against the CPU.
#include <cstring>

#include <gmock/gmock.h>

#include "host/lod/tiling.h"
#include "tests/standin/control.h"
#include "tests/support/host_chunk_store.h"
#include "tests/support/lod_scenes.h"

namespace craton::lod {
namespace {

using Criterion = CompactionSettings::Criterion;

template <class T>
bool same_bytes(const T* a, const T* b, size_t count = 1) {
  return std::memcmp(a, b, count * sizeof(T)) == 0;  // NOLINT(*-memory-comparison): bits count.
}

void expect_equal(const testing::HostChunkStore::Entry& a,
                  const testing::HostChunkStore::Entry& b) {
  EXPECT_EQ(std::tie(a.summary.lowest, a.summary.highest, a.summary.error),
            std::tie(b.summary.lowest, b.summary.highest, b.summary.error));
  ASSERT_EQ(a.summary.vertices, b.summary.vertices);
  ASSERT_EQ(a.summary.triangles, b.summary.triangles);
  EXPECT_TRUE(same_bytes(&a.summary.kept, &b.summary.kept));
  EXPECT_TRUE(same_bytes(a.data.vertices, b.data.vertices, a.summary.vertices + skirt_vertices));
  EXPECT_TRUE(
      same_bytes(a.data.indices, b.data.indices, 3 * (a.summary.triangles + skirt_triangles)));
  EXPECT_TRUE(same_bytes(&a.data.texels, &b.data.texels));
}

TEST(ChunkParity, KernelsWriteTheCpusBytes) {
  testing::HostChunkStore cpu_store;
  testing::HostChunkStore gpu_store;
  const auto cpu = make_chunk_maker({BackendKind::cpu}, cpu_store);
  const auto gpu = make_chunk_maker({BackendKind::cuda}, gpu_store);

  for (const double radius : {0.0, 3e5}) {
    const Terrain terrain(testing::hills(radius, 2e5));
    const Tiling tiling(*terrain.compiled());
    const NodeKey root{radius > 0 ? 3 : 0};
    std::vector<ChunkRequest> orders;
    for (const Criterion criterion : {Criterion::none, Criterion::tolerance, Criterion::angle}) {
      const ChunkSpec root_job = tiling.job(root, nullptr, {criterion});
      const ChunkSummary parent = cpu_store.make(*cpu, terrain.compiled(), root_job).summary;
      for (const ChunkSpec& job : {root_job, tiling.job(root.child(2), &parent, {criterion})}) {
        orders.push_back({job, static_cast<uint32_t>(orders.size())});
      }
    }
    gpu->submit(terrain.compiled(), orders);
    EXPECT_THAT(gpu->collect(), ::testing::IsEmpty()) << "collecting must not wait";
    gpu->wait();
    ASSERT_EQ(gpu->collect().size(), orders.size());
    for (const ChunkRequest& order : orders) {
      expect_equal(gpu_store.at(order.slot), cpu_store.make(*cpu, terrain.compiled(), order.job));
    }
  }
}

TEST(ChunkParity, BatchesAreAsLargeAsFitInAFewMilliseconds) {
  const Terrain terrain(testing::hills(0, 2e5, 1));
  const ChunkSpec job = Tiling(*terrain.compiled()).job({}, nullptr, {Criterion::none});
  const auto room_after_a_batch = [&](double seconds_a_block) {
    const standin::ScopedSettings clock({.seconds_a_block = seconds_a_block});
    testing::HostChunkStore store;
    const auto maker = make_chunk_maker({BackendKind::cuda}, store);
    maker->submit(terrain.compiled(), std::vector(maker->room(), ChunkRequest{job, 0}));
    maker->wait();
    EXPECT_EQ(maker->collect().size(), 32);
    return maker->room();
  };
  EXPECT_EQ(room_after_a_batch(1e-8), chunks_per_launch);
  // A chunk takes about 38 blocks.
  EXPECT_THAT(room_after_a_batch(1.5e-5), ::testing::AllOf(::testing::Gt(6), ::testing::Lt(18)));
}

TEST(ChunkParity, ALaterBatchAllocatesNothingAndNothingLeaks) {
  const int64_t alive = standin::counts().alive;
  {
    testing::HostChunkStore store;
    const auto gpu = make_chunk_maker({BackendKind::cuda}, store);
    const Terrain terrain(testing::hills(0));
    const ChunkSpec job = Tiling(*terrain.compiled()).job({}, nullptr, {});
    store.make(*gpu, terrain.compiled(), job);
    const int64_t allocations = standin::counts().allocations;
    store.make(*gpu, terrain.compiled(), job);
    EXPECT_EQ(standin::counts().allocations, allocations);
  }
  EXPECT_EQ(standin::counts().alive, alive);
}

}  // namespace
}  // namespace craton::lod
