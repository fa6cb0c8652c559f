// The compactor's contract: its vertices, its budget, its borders and its refusals.
#include <limits>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "host/mesh/triangle_budget.h"
#include "tests/support/refusal.h"
#include "tests/support/temporary_folder.h"
#include "tests/unit/mesh/audit.h"

namespace craton::test {
namespace {

TEST(Compactor, KeepsTheFullGridsVerticesAndColours) {
  const TerrainPtr terrain = hills(0, 80);
  const CompactionRequest request = plane_request(150, 77, {.max_error = 0.3});
  const CompactMesh mesh = compact_on_cpu(terrain, request);
  const FullGrid full = evaluate_window(terrain, request, 0);

  CompactMesh expected = mesh;
  CompactWindow& window = expected.windows[0];
  ASSERT_EQ(window.vertices.size(), window.sites.size());
  ASSERT_EQ(window.colors.size(), window.sites.size());
  for (size_t i = 0; i < window.sites.size(); ++i) {
    const int entry = window.sites[i].row * 150 + window.sites[i].column;
    window.vertices[i] = full.vertices[entry];
    window.colors[i] = full.colors[entry];
  }
  const auto [lowest, highest] = std::ranges::minmax(full.heights.samples);
  expected.heights = {lowest, highest};
  EXPECT_EQ(difference(mesh, expected), "");
  EXPECT_LE(vertical_error(full.heights, window), 0.3);
  EXPECT_LT(window.sites.size(), full.vertices.size() / 2);
}

// A bare heightmap's samples are copied, and all others go through the layers.
TEST(Compactor, MeshesAHeightmapAsItsRecipeShapesIt) {
  const HeightGrid map = random_grid(1, 150, 77);
  const TemporaryFolder folder;
  const std::string bytes(reinterpret_cast<const char*>(map.samples.data()),
                          map.samples.size() * sizeof(float));
  const std::string path = folder.write("a.f32", bytes);
  const auto expect_true_heights = [&](const Recipe& recipe, double shift, int64_t first_column) {
    const TerrainPtr terrain = Terrain(recipe).compiled();
    CompactionRequest request = plane_request(140, 70, {.max_error = 3});
    request.windows = {
        {.grid = terrain->native_grid, .first_column = first_column, .first_row = 5}};
    request.windows[0].grid.columns.start += shift;
    const CompactMesh mesh = compact_on_cpu(terrain, request);
    const HeightGrid full = evaluate_window(terrain, request, 0).heights;
    EXPECT_LE(vertical_error(full, mesh.windows[0]), 3) << shift << ' ' << first_column;
    EXPECT_EQ(mesh.heights.max, std::ranges::max(full.samples));
    EXPECT_EQ(mesh.heights.min, std::ranges::min(full.samples));
    return terrain->is_bare_heightmap;
  };
  Recipe recipe = load_source(path, {.spacing = 0.3, .input_size{{150, 77}}});
  for (const int first_column : {-20, 0, 10, 30}) {
    EXPECT_TRUE(expect_true_heights(recipe, 0, first_column));
  }
  expect_true_heights(recipe, 0.1, 0);
  recipe.surface.elevation = 2;
  EXPECT_FALSE(expect_true_heights(recipe, 0, 0));
}

TEST(Compactor, NeighboursCompactedApartShareTheirBorder) {
  const TerrainPtr terrain = hills(0, 80);
  for (const Effort effort : efforts) {
    CompactionRequest request = plane_request(70, 140, {.max_error = 0.5, .effort = effort});
    const auto rows_on = [&](int column) {
      const CompactMesh mesh = compact_on_cpu(terrain, request);
      std::vector<int> rows;
      for (const SampleSite site : mesh.windows[0].sites) {
        if (site.column == column) rows.push_back(site.row);
      }
      return rows;
    };
    const std::vector<int> east_side = rows_on(69);
    request.windows[0].first_column += 69;
    EXPECT_EQ(rows_on(0), east_side);
    EXPECT_GT(east_side.size(), 8U);
  }
}

TEST(Compactor, SpendsABudgetOnTheSmallestError) {
  const TerrainPtr terrain = hills(0, 80);
  for (const int64_t budget : {500, 3000}) {
    const CompactMesh mesh =
        compact_on_cpu(terrain, plane_request(130, 100, {.max_triangles = budget}));
    EXPECT_LE(count_triangles(mesh), budget);
    EXPECT_GT(count_triangles(mesh), budget * 95 / 100);
    const CompactionRequest finer = plane_request(130, 100, {.max_error = 0.9 * mesh.error});
    EXPECT_GT(count_triangles(compact_on_cpu(terrain, finer)), budget);
  }
  EXPECT_EQ(compact_on_cpu(terrain, plane_request(30, 30, {.max_triangles = 1'000'000})).error, 0);
  const CompactMesh planet =
      compact_on_cpu(hills(1000, 120), planet_request(40, {.max_triangles = 2000}));
  EXPECT_NEAR(count_triangles(planet), 1950, 50);
  EXPECT_EQ(planet_fault(planet), "");
}

TEST(Compactor, NamesTheSmallestBudget) {
  const auto with_budget = [terrain = hills(0, 80)](int64_t budget) {
    return compact_on_cpu(terrain, plane_request(130, 100, {.max_triangles = budget}));
  };
  EXPECT_TRUE(mentions(refusal_of([&] { with_budget(11); }), {"`max_triangles` 11", "least 12"}));
  EXPECT_EQ(count_triangles(with_budget(12)), 12);
}

TEST(TriangleBudget, FindsTheToleranceInFewAttempts) {
  for (const double power : {0.5, 1.0, 2.0}) {
    int attempts = 0;
    const float found = tolerance_for_budget(50'000, 0, [&](float tolerance) {
      ++attempts;
      const float error = std::min(tolerance, 4000.0F);
      return Trial{static_cast<int64_t>(std::min(5e4 * std::pow(0.7 / error, power), 1e9)), error};
    });
    EXPECT_NEAR(found, 0.7, 0.001);
    EXPECT_LE(attempts, 14);
  }
}

TEST(Compactor, RefusesOptionsThatMakeNoSense) {
  const auto refusal = [](const CompactionOptions& options) {
    return refusal_of([&] { wants_compaction(options); });
  };
  constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
  EXPECT_FALSE(wants_compaction({}));
  EXPECT_TRUE(mentions(refusal({.max_error = -1}), {"`max_error` -1"}));
  EXPECT_TRUE(mentions(refusal({.max_error = not_a_number}), {"`max_error` nan"}));
  EXPECT_TRUE(mentions(refusal({.max_triangles = 0}), {"`max_triangles` 0"}));
  EXPECT_TRUE(mentions(refusal({.flat_angle = 181}), {"`flat_angle` 181"}));
  EXPECT_TRUE(mentions(refusal({.flat_angle = 1, .core_spacing = 257}), {"1 to 256"}));
  EXPECT_TRUE(mentions(refusal({.max_error = 1, .flat_angle = 1}), {"give one"}));
  EXPECT_TRUE(mentions(refusal({.flat_angle = 1, .effort = Effort::best}), {"`effort` needs"}));
  EXPECT_TRUE(mentions(refusal({.max_error = 1, .core_spacing = 4}), {"`core_spacing` needs"}));
}

TEST(Compactor, ReportsProgressAndStopsWhenAsked) {
  CompactionRequest request = plane_request(257, 129, {.max_error = 1});
  std::vector<double> fractions;
  request.progress = [&](const Progress& progress) {
    fractions.push_back(progress.fraction);
    return progress.fraction < 0.3;
  };
  try {
    compact_on_cpu(hills(0, 80), request);
    ADD_FAILURE() << "It ran to the end";
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), Error::Kind::cancelled);
  }
  EXPECT_EQ(fractions, (std::vector{0.125, 0.25, 0.375}));
}

}  // namespace
}  // namespace craton::test
