// Heights against the double-precision reference, and normals against its central differences.
#include <string>

#include <gtest/gtest.h>

#include "tests/unit/engine/probe.h"
#include "tests/unit/engine/reference.h"

namespace craton::test {
namespace {

struct Operation {
  std::string name;
  std::string tables;

  friend std::ostream& operator<<(std::ostream& out, const Operation& operation) {
    return out << operation.name;
  }
};

std::vector<Operation> operations() {
  const std::string layer = "[[layer]]\nname = 'a'\noctaves = 3\namplitude = 200\n";
  const std::string second =
      "[[layer]]\nname = 'b'\nnoise = 'perlin'\noctaves = 2\nwavelength = 400\namplitude = 150\n";
  const std::string warp = "warp = { wavelength = 700, amplitude = 150 }\n";
  const std::string biomes =
      "wavelength = 1500\nblend = 0.4\n[[biome]]\nname = 'x'\n[[biome]]\nname = 'y'\n"
      "[[biome]]\nname = 'z'\n" +
      layer + "biome = 'y'\n";
  const std::string domain =
      "translate = [900, -40, 7]\nrotate = [20, 30, -50]\nscale = [2, 0.5, 1.3]\n";

  std::vector<Operation> all{
      {"lacunarity", layer + "lacunarity = 2.7\npersistence = 0.35\noffset = [123, -45, 6789]"},
      {"floor", layer + "floor = -0.1"},
      {"exponent_above_one", layer + "exponent = 2.3"},
      {"exponent_below_one", layer + "exponent = 0.6"},
      {"mask", layer + "enabled = false\n" + second + "mask = 'a'"},
      {"mask_range", layer + second + "mask = 'a'\nmask_range = [0.2, -0.3]"},
      {"weight", layer + "weight = { wavelength = 800, min = -0.5, max = 2 }"},
      {"warp_simplex", layer + warp},
      {"warp_perlin", second + warp},
      {"domain", "[domain]\n" + domain + layer + warp + second},
      {"domain_slice", "[domain]\ndimensions = 3\n" + domain + layer + second},
      {"elevation", "elevation = -1.7\n" + layer},
      {"min_height", "min_height = -10\n" + layer},
      {"biome_ranges", "[biome_map]\n" + warp + biomes},
      {"biome_zones", "[biome_map]\npattern = 'zones'\n" + biomes},
      {"biome_zones_warped", "[biome_map]\npattern = 'zones'\n" + warp + biomes},
  };
  const std::vector<Operation> noises{
      {"perlin", "noise = 'perlin'"},
      {"simplex", "noise = 'simplex'"},
      {"value", "noise = 'value'"},
      {"voronoi_f1", "noise = 'voronoi'\njitter = 0.7"},
      {"voronoi_f2", "noise = 'voronoi'\nfeature = 'f2'"},
      {"voronoi_border", "noise = 'voronoi'\nfeature = 'f2-f1'"},
      {"voronoi_cell", "noise = 'voronoi'\nfeature = 'cell'"},
  };
  for (const Operation& noise : noises) {
    for (const char* fractal : {"fbm", "ridged", "billow"}) {
      all.push_back(
          {noise.name + "_" + fractal, layer + noise.tables + "\nfractal = '" + fractal + "'"});
    }
  }
  return all;
}

void expect_like_reference(const Terrain& terrain, const std::vector<Point>& points, double step) {
  const CompiledTerrain& compiled = *terrain.compiled();
  const auto height = [&](const Point& point) { return reference_height(compiled, point); };
  const std::vector<Sample> samples = terrain.sample(points);
  int on_creases = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    ASSERT_NEAR(samples[i].height, height(points[i]), 0.002) << "point " << i;
    const Point expected = normal_by_differences(compiled, points[i], step, height);
    on_creases += angle_between(as_point(samples[i].normal), expected) > 0.02 ? 1 : 0;
  }
  // Differences that straddle a crease are wrong themselves.
  EXPECT_LE(on_creases, 1);
  EXPECT_GT(deviation(heights_at(terrain, points)), 3);
}

class Gradient : public testing::TestWithParam<Operation> {};

TEST_P(Gradient, MatchesTheReference) {
  for (const std::string_view surface : {plane, small_sphere}) {
    SCOPED_TRACE(surface);
    const Terrain terrain = make_terrain(surface, GetParam().tables);
    expect_like_reference(terrain, scatter(terrain, 150), 1e-3);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Gradient, testing::ValuesIn(operations()),
                         [](const auto& test) { return test.param.name; });

// The octaves span both ways of finding a cell, and each is as steep as the first.
TEST(FarGradient, HoldsForCentimetreOctavesOnEarth) {
  for (const std::string noise : {"perlin", "simplex", "value"}) {
    SCOPED_TRACE(noise);
    const Terrain terrain = make_terrain(
        earth_sphere, "[[layer]]\nwavelength = 1000\noctaves = 16\nnoise = '" + noise + "'");
    expect_like_reference(terrain, scatter(terrain, 100), 1e-4);
  }
}

// The adjacent cells miss the second-nearest point about once in ten thousand.
TEST(FarGradient, VoronoiFindsPointsBeyondTheAdjacentCells) {
  const Terrain terrain = make_terrain(
      plane, "[[layer]]\nnoise = 'voronoi'\nfeature = 'f2'\noctaves = 1\nwavelength = 10");
  const std::vector<Point> points = scatter(terrain, 100000);
  const std::vector<double> heights = heights_at(terrain, points);
  for (size_t i = 0; i < points.size(); ++i) {
    if (heights[i] < 50) continue;
    ASSERT_NEAR(heights[i], reference_height(*terrain.compiled(), points[i]), 0.002);
  }
}

}  // namespace
}  // namespace craton::test
