// The kernels against the CPU. One program runs these on the stand-in, and another on a real GPU.
#include <gtest/gtest.h>

#include "host/device/device.h"
#include "tests/unit/mesh/audit.h"

namespace craton::test {
namespace {

class CompactOnCuda : public testing::Test {
 protected:
  void SetUp() override {
    const std::string reason = why_cuda_is_unavailable(0);
    if (!reason.empty()) GTEST_SKIP() << reason;
  }

  static std::string difference_from_cpu(const TerrainPtr& terrain,
                                         const CompactionRequest& request) {
    return difference(compact_on({BackendKind::cuda}, terrain, request),
                      compact_on_cpu(terrain, request));
  }

  static constexpr std::array<CompactionOptions, 4> methods{
      {{.max_error = 1.5, .effort = Effort::fast},
       {.max_error = 1.5},
       {.flat_angle = 12, .core_spacing = 5},
       {.flat_angle = 12, .core_spacing = 64}}};
};

TEST_F(CompactOnCuda, PlanesMatchTheCpu) {
  const TerrainPtr terrain = hills(0, 80);
  for (const CompactionOptions& options : methods) {
    for (const auto& [width, height] : {std::pair{2, 2}, {3, 140}, {65, 65}, {90, 67}}) {
      EXPECT_EQ(difference_from_cpu(terrain, plane_request(width, height, options)), "")
          << width << " x " << height;
    }
  }
}

TEST_F(CompactOnCuda, PlanetsMatchTheCpu) {
  const TerrainPtr terrain = hills(1000, 40);
  for (const CompactionOptions& options : methods) {
    EXPECT_EQ(difference_from_cpu(terrain, planet_request(18, options)), "");
  }
  EXPECT_EQ(difference_from_cpu(terrain, planet_request(68, {.max_error = 12})), "");
}

TEST_F(CompactOnCuda, BudgetsAndBareVerticesMatchTheCpu) {
  CompactionRequest request = plane_request(70, 30, {.max_triangles = 150});
  request.colors = false;
  EXPECT_EQ(difference_from_cpu(hills(0, 80), request), "");
}

}  // namespace
}  // namespace craton::test
