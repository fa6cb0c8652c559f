// What only the stand-in can show of the CUDA compactor: races, traffic and a lack of memory.
#include <gtest/gtest.h>

#include "tests/standin/control.h"
#include "tests/unit/mesh/audit.h"

namespace craton::test {
namespace {

constexpr BackendOptions on_cuda{BackendKind::cuda};

TEST(CompactOnStandIn, DoesNotDependOnTheOrderOfThreads) {
  const TerrainPtr terrain = hills(0, 80);
  const CompactionRequest request = plane_request(70, 50, {.max_error = 1});
  for (const standin::Order order : {standin::Order::forward, standin::Order::reverse}) {
    const standin::ScopedSettings settings({.order = order});
    EXPECT_EQ(difference(compact_on(on_cuda, terrain, request), compact_on_cpu(terrain, request)),
              "");
  }
}

TEST(CompactOnStandIn, ReadsBackOnlyTheMesh) {
  const standin::Counts before = standin::counts();
  const CompactMesh mesh =
      compact_on(on_cuda, hills(0, 80), plane_request(193, 129, {.max_error = 6}));
  const standin::Counts after = standin::counts();
  const size_t mesh_bytes = mesh.windows[0].sites.size() * 60 + count_triangles(mesh) * 12;
  EXPECT_GE(after.downloaded_bytes - before.downloaded_bytes, mesh_bytes);
  EXPECT_LT(after.downloaded_bytes - before.downloaded_bytes, mesh_bytes * 3 / 2);
  EXPECT_LE(after.launches - before.launches, 13);
  EXPECT_EQ(after.alive, before.alive);
}

TEST(CompactOnStandIn, LeavesPatchesTooLargeForOneThreadToTheCpu) {
  const auto launches = [](int spacing) {
    const int64_t before = standin::counts().launches;
    compact_on(on_cuda, hills(0, 80),
               plane_request(20, 20, {.flat_angle = 5, .core_spacing = spacing}));
    return standin::counts().launches - before;
  };
  EXPECT_GT(launches(64), 8);
  EXPECT_EQ(launches(65), 5) << "the probe, then lines and samples for heights and for vertices";
}

TEST(CompactOnStandIn, ShrinksItsBatchesToFitTheDevice) {
  const TerrainPtr terrain = hills(0, 80);
  const CompactionRequest request = plane_request(449, 65, {.max_error = 6});
  const standin::ScopedSettings settings({.device_bytes = size_t{4} << 20});
  const standin::Counts before = standin::counts();
  EXPECT_EQ(difference(compact_on(on_cuda, terrain, request), compact_on_cpu(terrain, request)),
            "");
  EXPECT_GT(standin::counts().launches - before.launches, 40);
  EXPECT_EQ(standin::counts().alive, before.alive);
}

}  // namespace
}  // namespace craton::test
