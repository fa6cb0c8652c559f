// Properties of the algorithms over random grids of heights and random sizes.
#include <numbers>
#include <random>
#include <set>

#include <gtest/gtest.h>

#include "tests/unit/mesh/audit.h"

namespace craton::test {
namespace {

/// Half of the sides are the smallest ones, or lie next to a patch's.
HeightGrid grid_of_random_size(uint32_t seed) {
  std::mt19937 engine(seed);
  const auto side = [&] {
    constexpr std::array awkward{2, 3, 4, 5, 9, 64, 65, 66, 129, 130};
    return engine() % 2 == 0 ? awkward[engine() % awkward.size()]
                             : static_cast<int>(2 + engine() % 100);
  };
  const int width = side();
  return random_grid(seed, width, side());
}

/// Checks all that holds for every method, and returns the mesh.
CompactMesh checked_mesh(const HeightGrid& grid, const CompactionOptions& options) {
  CompactMesh mesh = compact_heights(grid, options, available_instruction_sets().back());
  EXPECT_EQ(sheet_fault(mesh.windows[0], grid.width, grid.height), "");
  EXPECT_EQ(area_fault(mesh.windows[0], grid.width, grid.height), "");
  EXPECT_NEAR(mesh.error, vertical_error(grid, mesh.windows[0]), 5e-4);
  return mesh;
}

TEST(CompactGrid, HoldsItsBoundAtEveryEffort) {
  constexpr std::array tolerances{0.0, 0.015625, 0.5, 3.0, 10.0, 45.0, 1e30};
  for (uint32_t seed = 0; seed < 105; ++seed) {
    const HeightGrid grid = grid_of_random_size(seed);
    const double tolerance = tolerances[seed % tolerances.size()];
    SCOPED_TRACE(seed);
    const CompactMesh mesh =
        checked_mesh(grid, {.max_error = tolerance, .effort = efforts[seed % efforts.size()]});
    EXPECT_LE(mesh.error, tolerance);
    EXPECT_LE(vertical_error(grid, mesh.windows[0]), tolerance + 1e-9);
  }
}

TEST(CompactGrid, BestWeldsItsLargerPatches) {
  for (const auto& [width, height] : {std::pair{257, 40}, {20, 600}, {260, 259}}) {
    const HeightGrid grid = random_grid(5, width, height);
    EXPECT_LE(checked_mesh(grid, {.max_error = 8, .effort = Effort::best}).error, 8);
  }
}

TEST(CompactGrid, EachEffortSavesTriangles) {
  const HeightGrid grid = random_grid(0, 129, 129);
  const auto triangles = [&](Effort effort) {
    return count_triangles(checked_mesh(grid, {.max_error = 2, .effort = effort}));
  };
  EXPECT_LT(triangles(Effort::fast), 2 * 128 * 128 / 5);
  EXPECT_LT(triangles(Effort::standard), triangles(Effort::fast) * 8 / 10);
  EXPECT_LT(triangles(Effort::best), triangles(Effort::standard) * 8 / 10);
}

TEST(CompactGrid, AnExactSlopeTakesTwoTrianglesAPatch) {
  HeightGrid grid{150, 100};
  for (int i = 0; i < 150 * 100; ++i) {
    const int height = 3 * (i % 150) - 7 * (i / 150);
    grid.samples.push_back(static_cast<float>(height));
  }
  EXPECT_EQ(count_triangles(checked_mesh(grid, {.max_error = 0})), 2 * 3 * 2);
}

/// The angle in degrees between a sample's two opposite triangles, from their slopes.
double bend_at(const HeightGrid& grid, int x, int y) {
  const double here = grid.at({x, y});
  const std::array ahead{grid.at({x + 1, y}) - here, grid.at({x, y + 1}) - here};
  const std::array behind{here - grid.at({x - 1, y}), here - grid.at({x, y - 1})};
  const double cosine = (ahead[0] * behind[0] + ahead[1] * behind[1] + 1) /
                        std::hypot(ahead[0], ahead[1], 1.0) / std::hypot(behind[0], behind[1], 1.0);
  return std::acos(std::min(cosine, 1.0)) * 180 / std::numbers::pi;
}

TEST(CompactGrid, FlatAngleKeepsBendsTheBorderAndTheCore) {
  constexpr std::array spacings{1, 2, 5, 16, 33, 64, 100, 256};
  for (uint32_t seed = 0; seed < 40; ++seed) {
    const HeightGrid grid = grid_of_random_size(seed);
    const int spacing = spacings[seed % spacings.size()];
    const double angle = 1.3 + seed;
    SCOPED_TRACE(seed);
    std::set<std::pair<int, int>> expected;
    for_sites_around({}, {}, {grid.width - 1, grid.height - 1}, [&](SampleSite site) {
      const auto [x, y] = site;
      if (x % (grid.width - 1) == 0 || y % (grid.height - 1) == 0 ||
          (x % spacing == 0 && y % spacing == 0) || bend_at(grid, x, y) >= angle) {
        expected.emplace(x, y);
      }
    });
    const CompactMesh mesh = checked_mesh(grid, {.flat_angle = angle, .core_spacing = spacing});
    std::set<std::pair<int, int>> kept;
    for (const auto [x, y] : mesh.windows[0].sites) kept.emplace(x, y);
    EXPECT_TRUE(kept == expected);
  }
}

class CompactOnInstructionSet : public testing::TestWithParam<InstructionSet> {};

TEST_P(CompactOnInstructionSet, MatchesScalar) {
  if (std::ranges::count(available_instruction_sets(), GetParam()) == 0) {
    GTEST_SKIP() << "This CPU does not have " << instruction_set_name(GetParam());
  }
  const TerrainPtr planet = hills(1000, 60);
  for (uint32_t seed = 0; seed < 16; ++seed) {
    SCOPED_TRACE(seed);
    CompactionOptions options{.flat_angle = 10};
    if (seed % 4 < 3) options = {.max_error = 10, .effort = efforts[seed % 4]};
    const HeightGrid grid = grid_of_random_size(seed);
    EXPECT_EQ(difference(compact_heights(grid, options, InstructionSet::scalar),
                         compact_heights(grid, options, GetParam())),
              "");
    if (seed >= 4) continue;
    const CompactionRequest request = planet_request(70, options);
    EXPECT_EQ(difference(compact_on({BackendKind::cpu, InstructionSet::scalar, 1}, planet, request),
                         compact_on({BackendKind::cpu, GetParam()}, planet, request)),
              "");
  }
}

INSTANTIATE_TEST_SUITE_P(Each, CompactOnInstructionSet,
                         testing::Values(InstructionSet::avx2, InstructionSet::avx512,
                                         InstructionSet::neon),
                         [](const auto& test) {
                           return std::string(instruction_set_name(test.param));
                         });

}  // namespace
}  // namespace craton::test
