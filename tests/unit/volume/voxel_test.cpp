// What each voxel is made of.
#include <cmath>
#include <set>

#include <gtest/gtest.h>

#include "craton/error.h"
#include "host/compile/compiled_volume.h"
#include "host/jobs/voxels/lattice.h"
#include "host/jobs/voxels/voxel_job.h"
#include "tests/support/refusal.h"
#include "tests/unit/volume/blocks.h"

namespace craton::test {
namespace {

Recipe without_caves(Recipe recipe) {
  recipe.caves.clear();
  recipe.volume.overhang.reset();
  return recipe;
}

/// A range of 40³ voxels about the ground under a point.
VoxelRange about_ground(const Terrain& terrain, const VoxelWorld& world, Point point) {
  const double height = terrain.sample({{point}}, world.voxel_size())[0].height;
  const Surface& surface = terrain.recipe().surface;
  if (surface.shape == Shape::sphere) {
    const double scale = (surface.radius + height) / std::hypot(point[0], point[1], point[2]);
    for (double& metres : point) metres *= scale;
  } else {
    point[1] = height;
  }
  VoxelRange range{.size = {40, 40, 40}};
  for (size_t i = 0; i < 3; ++i) range.first[i] = std::llround(point[i] / world.voxel_size()) - 20;
  return range;
}

TEST(Voxels, ASubBoxEqualsThatSliceOfALargerBox) {
  for (const auto& [radius, size] : {std::pair{0.0, 1.7}, {0, 0.02}, {300, 2}, {6371000, 0.02}}) {
    Recipe recipe = cave_recipe(radius);
    if (size < 1) recipe.volume.overhang->amplitude = 0.1;
    const Terrain terrain(recipe);
    const VoxelWorld world(terrain, size);
    const Blocks whole(world, about_ground(terrain, world, {-7e6, 2e6, 3e6}));
    ASSERT_GT(std::set(whole.voxels.begin(), whole.voxels.end()).size(), 1) << radius << size;

    const auto [x, y, z] = whole.range.first;
    const Blocks part(world, {{x + 3, y + 5, z + 18}, {34, 31, 7}});
    EXPECT_EQ(part.count_if([&](auto... at) { return part.at(at...) != whole.at(at...); }), 0)
        << "radius " << radius << ", voxel " << size;
  }
}

TEST(Voxels, TheTopSolidVoxelAgreesWithASample) {
  const Terrain terrain(without_caves(cave_recipe()));
  for (const std::optional<double> detail : {std::optional<double>(), {0.0}, {40.0}}) {
    constexpr double size = 3.3;
    const Blocks blocks(VoxelWorld(terrain, size, detail), {{-20, -30, 5}, {45, 60, 37}});
    std::vector<Point> points;
    std::vector<int64_t> tops;
    blocks.each_column([&](int64_t x, int64_t z) {
      points.push_back({centre_of(x, size), 0, centre_of(z, size)});
      tops.push_back(blocks.top(x, z));
    });
    const std::vector<Sample> samples = terrain.sample(points, detail.value_or(size));
    for (size_t i = 0; i < samples.size(); ++i) {
      ASSERT_LT(centre_of(tops[i], size), samples[i].height);
      ASSERT_GE(centre_of(tops[i] + 1, size), samples[i].height);
      const auto& weights = samples[i].material_weights;
      ASSERT_EQ(blocks.name_at(std::llround(points[i][0] / size - 0.5), tops[i],
                               std::llround(points[i][2] / size - 0.5)),
                terrain.materials().at(std::ranges::max_element(weights) - weights.begin()));
    }
  }
}

TEST(Voxels, OnAPlanetAVoxelIsSolidIfItIsUnderItsSample) {
  for (const double radius : {200.0, 6371000.0}) {
    const Terrain terrain(without_caves(cave_recipe(radius)));
    const VoxelWorld world(terrain, 1);
    const Blocks blocks(world, about_ground(terrain, world, {2, -3, 1}));
    std::vector<Point> points;
    std::vector<bool> solid;
    const int64_t solids = blocks.count_if([&](auto... at) {
      points.push_back({centre_of(at, 1)...});
      return solid.emplace_back(blocks.is_solid(at...)) ? 1 : 0;
    });
    EXPECT_NEAR(solids, 32000, 16000);
    const std::vector<Sample> samples = terrain.sample(points, 1);
    for (size_t i = 0; i < points.size(); ++i) {
      const auto [x, y, z] = points[i];
      const double depth = samples[i].height - (std::hypot(x, y, z) - radius);
      ASSERT_TRUE(solid[i] == (depth > 0) || std::abs(depth) < 1e-4) << depth;
    }
  }
}

TEST(Voxels, SkippedOctavesAndChunksChangeNothing) {
  Recipe recipe = cave_recipe();
  recipe.caves.push_back({.noise = VolumeNoise::perlin, .wavelength = 50, .octaves = 5});
  recipe.caves.push_back({.kind = CaveKind::tunnel, .noise = VolumeNoise::voronoi});
  const VoxelWorld world(Terrain(recipe), 2);
  auto thorough = std::make_shared<CompiledVolume>(*world.compiled());
  for (VolumeOctave& octave : thorough->octaves) octave.rest = 1e9;
  thorough->ceiling = 1e9;

  const VoxelRange range{{0, -90, 0}, {64, 256, 32}};
  EXPECT_LT(chunks_to_make(*world.compiled(), range).size(), 16);
  EXPECT_EQ(chunks_to_make(*thorough, range).size(), 16);
  VoxelJob job(thorough, on_cpu, {});
  std::vector<uint8_t> voxels(range.count());
  job.fill(range, voxels);
  EXPECT_TRUE(voxels == Blocks(world, range).voxels);

  const NetMesh mesh = job.mesh(range, false, {});
  const SplitMesh quick(world.mesh(range, Point{}, on_cpu));
  ASSERT_EQ(mesh.triangles, quick.triangles);
  for (size_t i = 0; i < mesh.vertices.size(); ++i) {
    ASSERT_EQ(std::to_array(mesh.vertices[i].position), quick.positions[i]);
    ASSERT_EQ(std::to_array(mesh.vertices[i].normal), quick.normals[i]);
  }
}

TEST(Voxels, SolidsFollowDepth) {
  const Blocks usual(VoxelWorld(terrain_of(level_plane), 1), {{0, -6, 0}, {1, 8, 1}});
  EXPECT_EQ(usual.voxels, (std::vector<uint8_t>{4, 4, 3, 3, 3, 2, 0, 0}));
  EXPECT_EQ(usual.name_at(0, -1, 0) + usual.name_at(0, -2, 0) + usual.name_at(0, -5, 0),
            "grassdirtstone");
  const Blocks coarse(VoxelWorld(terrain_of(level_plane), 50), {{0, -2, 0}, {1, 3, 1}});
  EXPECT_EQ(coarse.voxels, (std::vector<uint8_t>{4, 2, 0}));
}

TEST(Voxels, BiomesChooseTheTopAndTheStrataUnderIt) {
  const Terrain terrain = terrain_of(R"(
    biome_map = { wavelength = 40, blend = 0.001 }
    biome = [{ name = "wet" }, { name = "dry" }]
    color = [{ material = "moss" }, { material = "sand", biome = "dry" }]
    stratum = [{ name = "salt", depth = 5, under = "sand" }, { name = "peat", depth = 3 },
               { name = "rock", depth = 4 }]
    volume.top_depth = 2
  )",
                                     level_plane);
  const Blocks blocks(VoxelWorld(terrain, 1), {{0, -6, 0}, {64, 6, 64}});
  std::set<std::string> columns;
  blocks.each_column([&](int64_t x, int64_t z) {
    std::string column;
    for (int64_t y = -1; y >= -6; --y) column += blocks.name_at(x, y, z) + " ";
    columns.insert(column);
  });
  EXPECT_EQ(columns, (std::set<std::string>{"moss moss peat rock rock rock ",
                                            "sand sand salt salt salt rock "}));
}

TEST(Voxels, OverhangsStayWithinTheirAmplitudeAndAreGrassyOnlyOnTop) {
  const Terrain terrain =
      terrain_of(level_plane, "[volume]\noverhang = { wavelength = 30, amplitude = 20 }");
  const Blocks blocks(VoxelWorld(terrain, 1), {{0, -24, 0}, {64, 48, 64}});
  EXPECT_GT(blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
    return !blocks.is_solid(x, y, z) && blocks.is_solid(x, y + 1, z);
  }),
            300);
  EXPECT_EQ(blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
    return blocks.is_solid(x, y, z) ? y >= 20 : y < -20;
  }),
            0);
  // A hair over one voxel is looked up, which a few voxels in thousands notice.
  EXPECT_LE(blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
    const bool is_bare = blocks.is_solid(x, y, z) && !blocks.is_solid(x, y + 1, z);
    return is_bare != (blocks.name_at(x, y, z) == "grass");
  }),
            3);
}

TEST(Voxels, CavesKeepToTheirDepths) {
  for (const std::string kind : {"cavern", "tunnel"}) {
    const Terrain terrain = terrain_of(
        level_plane, "[[cave]]\nwavelength = 40\ndepth = [12, 50]\nkind = '" + kind + "'");
    const Blocks blocks(VoxelWorld(terrain, 1), {{0, -64, 0}, {96, 64, 96}});
    EXPECT_GT(blocks.share_of("air"), 0.01) << kind;
    EXPECT_LT(blocks.share_of("air"), 0.25) << kind;
    EXPECT_EQ(blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
      return !blocks.is_solid(x, y, z) && (y < -50 || y >= -12);
    }),
              0);
  }
}

// Along any line through round tubes, the mean run of air is about one diameter.
TEST(Voxels, TunnelsAreAboutAsWideAsAsked) {
  for (const std::string keys : {"octaves = 1", "octaves = 3", "octaves = 2\nnoise = 'perlin'"}) {
    const Terrain terrain =
        terrain_of(level_plane,
                   "[[cave]]\nkind = 'tunnel'\nwidth = 8\nflatten = 1\ndepth = [0, inf]\n" + keys);
    const Blocks blocks(VoxelWorld(terrain, 1), {{0, -9000, 0}, {256, 256, 24}});
    const int64_t air = blocks.count_if([&](auto... at) { return !blocks.is_solid(at...); });
    const int64_t runs = blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
      return !blocks.is_solid(x, y, z) && blocks.is_solid(x, y + 1, z);
    });
    EXPECT_NEAR(static_cast<double>(air) / static_cast<double>(runs), 8, 2) << keys;
  }
}

TEST(Voxels, TunnelsFinerThanTheVoxelsVanish) {
  const Terrain terrain = terrain_of(level_plane, "[[cave]]\nkind = 'tunnel'\nwavelength = 9");
  EXPECT_EQ(Blocks(VoxelWorld(terrain, 10), {{0, -16, 0}, {16, 16, 16}}).share_of("air"), 0);
}

TEST(Voxels, WaterFillsOpenAirAndFloodsCavesOnlyIfAsked) {
  Recipe recipe = parse_recipe(std::string(level_plane) +
                               "sea_level = 5\n[[cave]]\nwavelength = 30\ndepth = [0, 60]");
  const VoxelRange range{{0, -32, 0}, {64, 42, 64}};
  const Blocks dry(VoxelWorld(Terrain(recipe), 1), range);
  EXPECT_EQ(dry.count_if([&](int64_t x, int64_t y, int64_t z) {
    return (dry.at(x, y, z) == 1) != (y >= 0 && y < 5) || (y == -1 && !dry.is_solid(x, y, z));
  }),
            0);
  EXPECT_GT(
      dry.count_if([&](int64_t x, int64_t y, int64_t z) { return y < 0 && dry.at(x, y, z) == 0; }),
      1000);

  recipe.volume.flood_caves = true;
  const Blocks wet(VoxelWorld(Terrain(recipe), 1), range);
  EXPECT_EQ(wet.count_if([&](int64_t x, int64_t y, int64_t z) {
    return (wet.at(x, y, z) == 0) != (y >= 5);
  }),
            0);
  EXPECT_GT(wet.count_if(
                [&](int64_t x, int64_t y, int64_t z) { return y == -1 && wet.at(x, y, z) == 1; }),
            50);
}

TEST(Voxels, EachOreHasItsShareWhateverTheOrderAndTheVoxel) {
  Recipe recipe = parse_recipe(R"(ore = [
    { name = "rare", rarity = 1000, noise = "voronoi", octaves = 1, wavelength = 4, depth = [0, inf] },
    { name = "some", rarity = 30, noise = "perlin", wavelength = 4, depth = [0, inf] },
    { name = "twin", rarity = 300, wavelength = 4, depth = [0, inf], seed = 1 },
    { name = "common", rarity = 2, wavelength = 4, depth = [0, inf], seed = 1 }]
  )" + std::string(level_plane));
  const VoxelRange range{{0, -80, 0}, {80, 80, 80}};
  for (const double size : {1, 37}) {
    const Blocks blocks(VoxelWorld(Terrain(recipe), size), range);
    EXPECT_NEAR(blocks.share_of("rare") * 1000, 1, 0.2);
    EXPECT_NEAR(blocks.share_of("twin") * 300, 1, 0.2) << "it lies wholly within the common one";
    EXPECT_NEAR(blocks.share_of("some") * 30, 1, 0.15);
    EXPECT_NEAR(blocks.share_of("common"), 0.48, 0.03);
  }
  const Blocks listed(VoxelWorld(Terrain(recipe), 1), VoxelRange::chunk(0, -1, 0));
  std::ranges::reverse(recipe.ores);
  const Blocks reversed(VoxelWorld(Terrain(recipe), 1), listed.range);
  EXPECT_EQ(
      listed.count_if([&](auto... at) { return listed.name_at(at...) != reversed.name_at(at...); }),
      0);
}

TEST(Voxels, AnOreThatAnotherWouldHideIsRefused) {
  const auto twins = [] {
    terrain_of("ore = [{ name = 'a', seed = 1 }, { name = 'b', seed = 1 }]\n", level_plane);
  };
  EXPECT_TRUE(mentions(refusal_of(twins), {"ore.b.seed", "hide"}));
}

TEST(Voxels, TopMaterialsKeepTheirColoursAndStaySolid) {
  const VoxelWorld world(terrain_of(R"(color = [{ color = "#010203", material = "dirt" },
                                                { color = "#040506", material = "water" }]
                                    )",
                                    level_plane),
                         1);
  EXPECT_EQ(world.materials()[2].name, "dirt");
  EXPECT_EQ(world.materials()[2].color, (std::array<uint8_t, 3>{1, 2, 3}));
  EXPECT_EQ(world.materials()[3].name, "solid water");
}

TEST(Voxels, OresKeepToTheirDepths) {
  const Terrain terrain =
      terrain_of(level_plane, "[[ore]]\nname = 'tin'\nrarity = 2\nwavelength = 3\ndepth = [7, 20]");
  const Blocks blocks(VoxelWorld(terrain, 1), VoxelRange::chunk(0, -1, 0));
  std::set<int64_t> levels;
  (void)blocks.count_if([&](int64_t x, int64_t y, int64_t z) {
    return blocks.name_at(x, y, z) == "tin" && levels.insert(y).second;
  });
  EXPECT_EQ(levels.size(), 13);
  EXPECT_EQ(*levels.begin(), -20);
}

TEST(Voxels, ThePresetHasDryCavesAndEveryOreWhereverOneDigs) {
  const Recipe recipe = cave_recipe();
  const VoxelWorld world(Terrain(recipe), 2);
  for (const int64_t place : {0, -3000, 777, 4'000'000}) {
    const Blocks blocks(world, {{place, -75, -place / 3}, {64, 55, 64}});
    EXPECT_GT(blocks.share_of("air"), 0.03) << place;
    EXPECT_EQ(blocks.share_of("water"), 0) << place;
    for (const Ore& ore : recipe.ores) EXPECT_GT(blocks.share_of(ore.name), 0) << ore.name << place;
  }
}

TEST(Voxels, ABoxSnapsOutwardButNotForRounding) {
  const Terrain terrain = terrain_of(level_plane);
  EXPECT_EQ(VoxelWorld(terrain, 2).range_of({{-3, 0, 0.5}, {4, 6, 0.1}}),
            (VoxelRange{{-2, 0, 0}, {3, 3, 1}}));
  EXPECT_EQ(VoxelWorld(terrain, 0.1).range_of({{0.3, -0.7, 6371000.1}, {0.3, 1.4, 3.2}}),
            (VoxelRange{{3, -7, 63710001}, {3, 14, 32}}));
}

TEST(Voxels, TheDefaultRangeLiesAcrossTheSurface) {
  for (const char* name : {"caves", "alps", "toy-planet", "moon"}) {
    for (const double size : {0.02, 400.0}) {
      const VoxelWorld world(Terrain(load_source(name)), size);
      VoxelRange column = world.default_range();
      for (const size_t axis : {0, 2}) {
        column.first[axis] += std::exchange(column.size[axis], 1) / 2;
      }
      const Blocks blocks(world, column);
      EXPECT_GT(std::ranges::max(blocks.voxels), 1) << name << size;
      EXPECT_LE(blocks.voxels.back(), 1) << name << size;
    }
  }
}

TEST(Voxels, TheDefaultRangeFindsTheGroundUnderOverhangsOfManyVoxels) {
  for (const int seed : {1, 2, 5, 6}) {
    Recipe recipe = cave_recipe();
    recipe.seed = seed;
    const VoxelWorld world(Terrain(recipe), 0.02);
    VoxelRange slice = world.default_range();
    EXPECT_LE(slice.size[1], 512);
    slice.first[2] += std::exchange(slice.size[2], 1) / 2;
    EXPECT_NEAR(Blocks(world, slice).share_of("air"), 0.45, 0.35) << seed;
  }
}

TEST(Voxels, TheDefaultRangeLiesOnLandOrWhereItIsAskedTo) {
  const auto middle_of = [](const VoxelWorld& world, const std::optional<Place>& at) {
    const auto [corner, size] = box_of(world.default_range(at), world.voxel_size());
    return Point{corner[0] + size[0] / 2, corner[1] + size[1] / 2, corner[2] + size[2] / 2};
  };
  const Terrain islands(load_source("islands"));
  EXPECT_GT(islands.sample({{middle_of(VoxelWorld(islands, 1), {})}})[0].height, -1);

  const Terrain moon(load_source("moon"));
  for (const Place& at : {Place{46.5, 8}, {-90, 0}, {-30, -140}, {0, 90}}) {
    const Point up = direction_at(at[0], at[1]);
    const double ground = moon.recipe().surface.radius + moon.sample({{up}})[0].height;
    const auto [x, y, z] = middle_of(VoxelWorld(moon, 1), at);
    EXPECT_LT(std::hypot(x - up[0] * ground, y - up[1] * ground, z - up[2] * ground), 32) << at[0];
  }
}

TEST(Voxels, RefusesWhatItCannotMake) {
  const Terrain terrain(cave_recipe());
  const VoxelWorld world(terrain, 1);
  const auto refusal_for = [&](const Box& box) {
    return refusal_of([&] { (void)world.range_of(box); });
  };
  EXPECT_TRUE(mentions(refusal_for({{}, {1e7, 20, 30}}), {"10000000 x 20 x 30", "`voxel_size`"}));
  EXPECT_TRUE(mentions(refusal_for({{}, {1, 0, 1}}), {"empty"}));
  EXPECT_TRUE(mentions(refusal_for({{NAN, 0, 0}, {1, 1, 1}}), {"finite"}));
  EXPECT_TRUE(mentions(refusal_for({{0, 1e30, 0}, {1, 1, 1}}), {"limit"}));
  EXPECT_TRUE(mentions(refusal_for({{0, 0, 1e11}, {1, 1, 1}}), {"finest octave"}));
  EXPECT_TRUE(mentions(refusal_of([&] { (void)VoxelWorld(terrain, 0); }), {"`voxel_size`"}));
  std::vector<uint8_t> few(5);
  EXPECT_TRUE(
      mentions(refusal_of([&] { world.fill(VoxelRange::chunk(0, 0, 0), few); }), {"32768", "5"}));
  for (const auto& [keys, remedy] : {std::pair{"[[ore]]\nname = 'air'", "another"},
                                     {"[[ore]]\nname = 'a'\n[[ore]]\nname = 'a'", "of its own"},
                                     {"[[stratum]]\nname = 'a'\nunder = 'gras'", "\"grass\""}}) {
    const std::string_view text = keys;
    EXPECT_TRUE(mentions(refusal_of([&] { terrain_of(level_plane, text); }), {remedy}));
  }
}

}  // namespace
}  // namespace craton::test
