// Compacted planets and their tiles.
#include <gtest/gtest.h>

#include "cuda/terrain/mapping.h"
#include "tests/support/refusal.h"
#include "tests/unit/mesh/audit.h"

namespace craton::test {
namespace {

constexpr double earth_radius = 6371000;

/// Checks all that holds for every method, and returns the error found by casting rays.
double checked_planet_error(const TerrainPtr& terrain, int samples,
                            const CompactionOptions& options) {
  const CompactionRequest request = planet_request(samples, options);
  const CompactMesh mesh = compact_on_cpu(terrain, request);
  for (const CompactWindow& face : mesh.windows) EXPECT_EQ(sheet_fault(face, samples, samples), "");
  EXPECT_EQ(planet_fault(mesh), "");
  const double error = radial_error(terrain, request, mesh);
  EXPECT_GE(mesh.error, error);
  EXPECT_LE(mesh.error, error * 1.001 + 2e-6 * terrain->recipe.surface.radius);
  EXPECT_LE(mesh.error, options.max_error.value_or(HUGE_VAL));
  return error;
}

TEST(CompactPlanet, IsClosedAndWithinItsRadialBound) {
  const TerrainPtr terrain = hills(1000, 120);
  constexpr std::array tolerances{0.05, 2.0, 15.0, 90.0, 5000.0};
  size_t turn = 0;
  for (const int samples : {2, 3, 4, 11, 40, 66, 100}) {
    for (const Effort effort : efforts) {
      const double tolerance = tolerances[turn++ % tolerances.size()];
      SCOPED_TRACE(testing::Message() << samples << " samples, " << tolerance << " m");
      EXPECT_LE(checked_planet_error(terrain, samples, {.max_error = tolerance, .effort = effort}),
                tolerance);
    }
  }
}

TEST(CompactPlanet, CountsTheSagOfABareSphere) {
  const double error = checked_planet_error(hills(earth_radius, 0), 132, {.max_error = 3000});
  EXPECT_LE(error, 3000);
  EXPECT_GT(error, 2900);
}

TEST(CompactPlanet, IsClosedByAngleToo) {
  const TerrainPtr terrain = hills(1000, 120);
  for (const auto& [samples, spacing] : {std::pair{2, 8}, {30, 7}, {75, 32}, {70, 256}}) {
    SCOPED_TRACE(samples);
    checked_planet_error(terrain, samples, {.flat_angle = 8, .core_spacing = spacing});
  }
}

TEST(CompactPlanet, RefusesATolerancePastFloat32) {
  const TerrainPtr earth = hills(earth_radius, 4000);
  EXPECT_TRUE(
      mentions(refusal_of([&] { compact_on_cpu(earth, planet_request(9, {.max_error = 0.49})); }),
               {"`max_error` 0.49", "float32", "at least 0.5"}));
  EXPECT_LE(checked_planet_error(earth, 9, {.max_error = 0.5}), 0.5);
}

TEST(CompactPlanet, ATileWithItsOwnOriginHoldsCentimetres) {
  const TerrainPtr earth = hills(earth_radius, 4000);
  const Grid grid = cube_grid(3, 1 << 20);
  const GridRect tile{grid, 900'000, 70'000, grid_point(grid, earth_radius, 900'050, 70'050)};
  const CompactionRequest request{{tile}, 100, 100, {.max_error = 0.01}};
  const CompactMesh mesh = compact_on_cpu(earth, request);
  EXPECT_LE(radial_error(earth, request, mesh), 0.01);
  EXPECT_LT(count_triangles(mesh), 99 * 99 / 10);
}

TEST(CompactPlanet, TilesCompactedApartCloseUp) {
  // 67 cells make patches of 33 and 34, which two faces must put the same way round.
  const TerrainPtr terrain = hills(1000, 120);
  CompactMesh whole;
  for (int tile = 0; tile < 4 * cube_face_count; ++tile) {
    const GridRect window{cube_grid(tile / 4, 134), int64_t{67} * (tile % 2),
                          int64_t{67} * (tile / 2 % 2)};
    whole.windows.push_back(
        compact_on_cpu(terrain, {{window}, 68, 68, {.max_error = 1}}).windows[0]);
  }
  EXPECT_EQ(planet_fault(whole), "");
}

}  // namespace
}  // namespace craton::test
