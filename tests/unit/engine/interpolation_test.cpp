// `domain.interpolate`, against the exact noise and against finite differences of its own heights.
#include <algorithm>
#include <bit>
#include <cmath>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "cuda/terrain/mapping.h"
#include "host/compile/compile.h"
#include "tests/unit/engine/probe.h"

namespace craton::test {
namespace {

/// A terrain as it is, and with `interpolate`.
struct ExactAndInterpolated {
  explicit ExactAndInterpolated(const Terrain& terrain)
      : exact(terrain), interpolated(with_key(terrain)) {}

  static Terrain with_key(const Terrain& terrain) {
    Recipe recipe = terrain.recipe();
    recipe.domain.interpolate = true;
    return Terrain(recipe);
  }

  /// The largest difference in height, in metres.
  [[nodiscard]] double worst_error(const std::vector<Point>& points, double detail) const {
    const std::vector<double> a = heights_at(exact, points, detail);
    const std::vector<double> b = heights_at(interpolated, points, detail);
    double worst = 0;
    for (size_t i = 0; i < a.size(); ++i) worst = std::max(worst, std::abs(a[i] - b[i]));
    return worst;
  }

  Terrain exact;
  Terrain interpolated;
};

Terrain preset_terrain(std::string_view name) {
  return Terrain(parse_recipe(std::ranges::find(presets(), name, &Preset::name)->text));
}

/// Each has one layer that adds height, of amplitude 100.
// NOLINTBEGIN(bugprone-suspicious-missing-comma)
const std::vector<std::string> interpolated_layers{
    "[[layer]]\nwavelength = 4096\noctaves = 8",
    "[[layer]]\nwavelength = 4096\noctaves = 1",
    "[[layer]]\nwavelength = 4096\noctaves = 12\nnoise = 'perlin'\npersistence = 0.8\n"
    "[domain]\nrotate = [10, 20, 30]\nscale = [1, 2, 0.7]",
    "[[layer]]\nwavelength = 90000\noctaves = 12\nnoise = 'value'\nlacunarity = 1.4\n"
    "persistence = 1",
    "[[layer]]\nwavelength = 30000\noctaves = 9\nfractal = 'ridged'",
    "[[layer]]\nwavelength = 30000\noctaves = 9\nfractal = 'billow'\nexponent = 2",
    "[[layer]]\nwavelength = 9000\noctaves = 8\nwarp = { wavelength = 6000, amplitude = 900 }",
    "[[layer]]\nwavelength = 900\nnoise = 'dunes'\noctaves = 1\n"
    "warp = { wavelength = 30000, octaves = 3, amplitude = 900 }",
    "[[layer]]\nwavelength = 900\nnoise = 'voronoi'\noctaves = 1\n"
    "weight = { wavelength = 9000, octaves = 5 }",
    "[[layer]]\nname = 'm'\nenabled = false\nwavelength = 20000\noctaves = 7\n"
    "[[layer]]\nwavelength = 900\nnoise = 'voronoi'\nmask = 'm'\nmask_range = [0, 0.1]",
    "[biome_map]\nwavelength = 20000\noctaves = 7\nblend = 0.1\n[[biome]]\nname = 'a'\n"
    "[[biome]]\nname = 'b'\n[[layer]]\nwavelength = 900\nnoise = 'voronoi'\nbiome = 'a'"};
// NOLINTEND(bugprone-suspicious-missing-comma)

TEST(Interpolation, HeightsStayWithinThreeThousandthsOfTheAmplitude) {
  for (const std::string& layers : interpolated_layers) {
    double most = 0;
    for (const std::string_view surface : {plane, earth_sphere}) {
      const ExactAndInterpolated pair(make_terrain(surface, layers));
      const std::vector<Point> points = scatter(pair.exact, 20000, 300000);
      for (const double detail : {1.0, 7.0, 16.0, 45.0, 130.0}) {
        const double worst = pair.worst_error(points, detail);
        EXPECT_LE(worst, 0.3) << surface << "\n" << layers << "\nat " << detail;
        most = std::max(most, worst);
      }
    }
    EXPECT_GT(most, 1e-4) << "nothing was interpolated in\n" << layers;
  }
}

TEST(Interpolation, ASmallPlanetKeepsTheBoundWhateverTheFootprint) {
  const ExactAndInterpolated pair(
      make_terrain(small_sphere, "[[layer]]\nwavelength = 200000\noctaves = 9"));
  const std::vector<Point> points = scatter(pair.exact, 5000);
  for (double detail = 1; detail < 5000; detail *= 2) {
    EXPECT_LE(pair.worst_error(points, detail), 0.3) << detail;
  }
}

TEST(Interpolation, TheErrorShrinksWithTheFootprint) {
  const ExactAndInterpolated pair(make_terrain(earth_sphere, interpolated_layers[0]));
  const std::vector<Point> points = scatter(pair.exact, 5000);
  EXPECT_GT(pair.worst_error(points, 16), 0.03);
  EXPECT_LT(pair.worst_error(points, 0.25), 0.003);
  EXPECT_EQ(pair.worst_error(points, 0), 0);
}

/// The RMS angle between the normals and those of small triangles of the surface, in degrees.
double miss_of_normals(const Terrain& terrain, double detail, double step) {
  const bool is_sphere = terrain.recipe().surface.shape == Shape::sphere;
  const double radius = terrain.recipe().surface.radius;
  std::vector<Point> points;
  for (const Point& centre : scatter(terrain, 2000, 100000)) {
    const Point up = is_sphere ? unit(centre) : Point{0, 1, 0};
    const Point across = unit(cross(up, {0.6, 0.48, 0.64}));
    points.push_back(centre);
    for (const Point& way : {across, cross(up, across)}) {
      for (const double side : {step, -step}) points.push_back(along(centre, way, side));
    }
  }
  const std::vector<Sample> samples = terrain.sample(points, detail);
  const auto ground = [&](size_t i) {
    return is_sphere ? along({}, unit(points[i]), radius + samples[i].height)
                     : along(points[i], {0, 1, 0}, samples[i].height);
  };
  std::vector<double> squares;
  for (size_t i = 0; i < points.size(); i += 5) {
    const Point normal =
        cross(along(ground(i + 1), ground(i + 2), -1), along(ground(i + 3), ground(i + 4), -1));
    squares.push_back(std::pow(angle_between(normal, as_point(samples[i].normal)), 2));
  }
  // A few triangles straddle a crease.
  std::ranges::sort(squares);
  squares.resize(squares.size() * 9 / 10);
  return std::sqrt(mean(squares));
}

TEST(Interpolation, NormalsAreThoseOfTheInterpolatedHeights) {
  std::vector<std::string> recipes = interpolated_layers;
  recipes.emplace_back(
      "[[layer]]\nwavelength = 5000\noctaves = 3\namplitude = 900\n"
      "[erosion]\nwavelength = 1000\ndepth = 100\noctaves = 3");
  for (const std::string& layers : recipes) {
    for (const std::string_view surface : {plane, earth_sphere}) {
      const ExactAndInterpolated pair(make_terrain(surface, layers));
      // The differences have errors of their own, which the exact terrain shows.
      EXPECT_LT(miss_of_normals(pair.interpolated, 16, 0.25),
                1.5 * miss_of_normals(pair.exact, 16, 0.25) + 0.004)
          << surface << "\n"
          << layers;
    }
  }
}

// Heights are too coarsely rounded here for differences, so the exact normals are the reference.
TEST(Interpolation, RoundingDoesNotSpoilTheNormalsOfManyOctaves) {
  for (const std::string_view surface : {plane, earth_sphere}) {
    for (const int octaves : {16, 24, 30}) {
      const ExactAndInterpolated pair(make_terrain(
          surface, fmt::format("[[layer]]\nwavelength = 8e6\namplitude = 5e5\noctaves = {}\n"
                               "noise = 'perlin'\n[domain]\nrotate = [0, 20, 0]",
                               octaves)));
      const double detail = std::ldexp(8e6, -octaves);
      const std::vector<Point> points = scatter(pair.exact, 2000, 1e6);
      const std::vector<Sample> exact = pair.exact.sample(points, detail);
      const std::vector<Sample> found = pair.interpolated.sample(points, detail);
      double missed = 0;
      double slopes = 0;
      for (size_t i = 0; i < points.size(); ++i) {
        missed += std::pow(angle_between(as_point(exact[i].normal), as_point(found[i].normal)), 2);
        slopes += std::pow(exact[i].slope, 2);
      }
      EXPECT_GT(missed, 0);
      EXPECT_LT(std::sqrt(missed / slopes), 0.025) << surface << ", " << octaves << " octaves";
    }
  }
}

TEST(Interpolation, TheCubesEdgesAndCornersHaveNoStep) {
  const Terrain terrain =
      ExactAndInterpolated::with_key(make_terrain(earth_sphere, interpolated_layers[0]));
  // Pairs of points a few millimetres apart, on either side of each of the twelve edges.
  std::vector<Point> points;
  for (int edge = 0; edge < 12; ++edge) {
    for (int step = -200; step <= 200; ++step) {
      for (const double side : {-3e-10, 3e-10}) {
        Point point{};
        point.at(edge % 3) = step / 200.0;
        point.at((edge + 1) % 3) = (edge / 3 % 2 == 0 ? 1 : -1) * (1 + side);
        point.at((edge + 2) % 3) = edge / 6 == 0 ? 1 : -1;
        points.push_back(point);
      }
    }
  }
  const std::vector<Sample> samples = terrain.sample(points, 16);
  std::vector<double> bends;
  std::vector<double> slopes;
  for (size_t i = 0; i < points.size(); i += 2) {
    ASSERT_NEAR(samples[i].height, samples[i + 1].height, 2e-3) << i;
    bends.push_back(angle_between(as_point(samples[i].normal), as_point(samples[i + 1].normal)));
    slopes.push_back(samples[i].slope);
  }
  // Each side's slope is off by about 4%, and the two errors are independent.
  EXPECT_LT(mean(bends), 0.06 * mean(slopes));
}

/// The words of each sample's height, normal and colour, row by row.
std::vector<uint32_t> words_of(const Terrain& terrain, const Batch& batch, int width) {
  CpuEvaluator evaluator;
  const SampleBuffers samples = evaluator.evaluate(terrain.compiled()->on_cpu(), batch);
  std::vector<uint32_t> words;
  for (int row = 0; row < batch.height; ++row) {
    for (int column = 0; column < width; ++column) {
      const size_t i = batch.shape().index(0, row, column);
      for (const float* buffer :
           {samples.height, samples.normal[0], samples.normal[1], samples.normal[2]})
        words.push_back(std::bit_cast<uint32_t>(buffer[i]));
      words.push_back(samples.color[i]);
    }
  }
  return words;
}

/// A rect that spans several sample blocks has the bits of its samples taken one at a time.
void expect_same_bits_alone(const Terrain& terrain, const GridRect& rect) {
  constexpr int width = 150;
  constexpr int height = 91;
  constexpr size_t words_each = 5;
  const std::vector<uint32_t> whole =
      words_of(terrain, {{rect}, width, height, {Channel::color}}, width);
  const double radius = terrain.compiled()->shape_radius();

  // In an order that leaves most of them outside their block's windows.
  std::vector<Vec3<double>> points;
  std::vector<uint32_t> expected;
  for (size_t i = 0; i < 1024; ++i) {
    const auto sample = static_cast<int64_t>(i * 7919 % (size_t{width} * height));
    points.push_back(grid_point(rect.grid, radius, rect.first_column + sample % width,
                                rect.first_row + sample / width));
    expected.insert(expected.end(), &whole[sample * words_each],
                    &whole[sample * words_each] + words_each);
  }
  Batch loose = point_batch(points, rect.footprint, {Channel::color});
  EXPECT_TRUE(words_of(terrain, loose, loose.width) == expected);
  for (size_t i = 0; i < 40; ++i) {
    const std::vector<uint32_t> alone =
        words_of(terrain, point_batch({points[i]}, rect.footprint, {Channel::color}), 1);
    EXPECT_TRUE(std::equal(alone.begin(), alone.end(), &expected[i * words_each])) << i;
  }
}

TEST(Interpolation, ASampleDependsOnlyOnItsPlaceAndFootprint) {
  const Terrain alps = ExactAndInterpolated::with_key(preset_terrain("alps"));
  expect_same_bits_alone(alps, {plane_grid(-700, -300, 8, 8), 3, 5, {}, {}, {}, 8});
  expect_same_bits_alone(alps, {plane_grid(-700, -300, 80, 80), 3, 5, {}, {}, {}, 8});

  // Across a face's corner and past its edges, on land, and over a pole.
  const Terrain earth = ExactAndInterpolated::with_key(preset_terrain("earth"));
  for (int face = 0; face < cube_face_count; ++face) {
    expect_same_bits_alone(earth, {cube_grid(face, 262144), -20, 262100, {}, {}, {}, 38});
  }
  expect_same_bits_alone(earth, {equirectangular_grid(300, 150), 0, 0, {}, {}, {}, 100000});
  expect_same_bits_alone(earth.flattened({{38, -92}, 20000}),
                         {plane_grid(0, 0, 30, 30), 0, 0, {}, {}, {}, 30});
}

// Loose points cannot be summed by columns and rows, so they are the reference for that too.
TEST(Separable, ColumnsAndRowsGiveTheBitsOfLoneSamples) {
  for (const char* noise : {"perlin", "value"}) {
    for (const char* fractal : {"fbm", "ridged", "billow"}) {
      for (const char* domain :
           {"", "translate = [30, 0, -7]\nscale = [-2, 1, 0.7]", "interpolate = true"}) {
        SCOPED_TRACE(fmt::format("{} {} {}", noise, fractal, domain));
        const Terrain terrain = make_terrain(
            plane, fmt::format("[domain]\n{}\n[[layer]]\nnoise = '{}'\nfractal = '{}'\n"
                               "wavelength = 65536\noctaves = 18",
                               domain, noise, fractal));
        ASSERT_EQ(terrain.compiled()->program.separable_layers, 1);
        expect_same_bits_alone(terrain, {plane_grid(-70, -30, 1.3, 0.9), 0, 0, {}, {}, {}, 1.3f});
        // Here the 2 m octave changes from `near_cell` to `far_cell`.
        expect_same_bits_alone(terrain, {plane_grid(131000, 131050, 1, 1), 0, 0, {}, {}, {}, 1});
      }
    }
  }
}

TEST(Interpolation, ErosionStaysCloseToTheExactGullies) {
  const ExactAndInterpolated pair(preset_terrain("alps"));
  const std::vector<Point> points = scatter(pair.exact, 5000, 8000);
  for (const double detail : {1, 8}) {
    std::vector<double> errors = heights_at(pair.interpolated, points, detail);
    const std::vector<double> exact = heights_at(pair.exact, points, detail);
    for (size_t i = 0; i < errors.size(); ++i) errors[i] -= exact[i];
    EXPECT_GT(deviation(errors), 1e-3);
    EXPECT_LT(deviation(errors), 0.003 * pair.exact.recipe().erosion->depth);
  }
}

TEST(Interpolation, ColorNoiseHardlyChanges) {
  const ExactAndInterpolated pair(
      make_terrain(earth_sphere,
                   "[[color]]\ncolor = '#000000'\n[[color]]\ncolor = '#ffffff'\nblend = 0.5\n"
                   "noise = { wavelength = 4096, octaves = 8, range = [0, 1] }"));
  const std::vector<Point> points = scatter(pair.exact, 5000);
  const std::vector<Sample> exact = pair.exact.sample(points, 16);
  const std::vector<Sample> found = pair.interpolated.sample(points, 16);
  int changed = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    ASSERT_NEAR(found[i].color[0], exact[i].color[0], 2);
    changed += found[i].color[0] != exact[i].color[0] ? 1 : 0;
  }
  EXPECT_GT(changed, 0);
}

// Value noise reaches its bound, so the patch's overshoot would pass that.
TEST(Interpolation, HeightBoundsAllowForIt) {
  const ExactAndInterpolated pair(make_terrain(plane, "[[layer]]\nnoise = 'value'\noctaves = 1"));
  EXPECT_GE(pair.interpolated.compiled()->height_bounds.max, 100.3);
  EXPECT_LE(pair.interpolated.compiled()->height_bounds.min, -100.3);
}

TEST(Interpolation, RiversStayWhereTheyWere) {
  Recipe recipe = preset_terrain("highlands").recipe();
  recipe.domain.interpolate = false;
  recipe.drainage->resolution = 128;
  const ExactAndInterpolated pair{Terrain(recipe)};
  const std::vector<Point> points = scatter(pair.exact, 3000, 1500, {0, 0, 9000});
  const std::vector<Sample> exact = pair.exact.sample(points, 2);
  const std::vector<Sample> found = pair.interpolated.sample(points, 2);
  int changed = 0;
  for (size_t i = 0; i < points.size(); ++i) {
    ASSERT_EQ(found[i].flow, exact[i].flow);
    ASSERT_NEAR(found[i].height, exact[i].height, 0.5);
    changed += found[i].height != exact[i].height ? 1 : 0;
  }
  EXPECT_GT(changed, 0);
}

}  // namespace
}  // namespace craton::test
