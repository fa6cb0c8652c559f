#include "tests/parity/cases.h"

#include <bit>
#include <cmath>
#include <set>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "host/compile/compile.h"

namespace craton::parity {
namespace {

constexpr uint32_t random_recipe_count = 40;

void expect_parity_on(const TerrainPtr& terrain, const BackendMaker& make, int side) {
  const std::vector<Batch> batches = parity_batches(*terrain, side);
  const StageWords reference = collect_stages(*make_backend(scalar_backend, terrain), batches);
  expect_same_words(reference, collect_stages(*make(terrain), batches));

  // A NaN's bits differ from one device to the next, even where these two agree.
  for (size_t stage = 0; stage + 1 < sample_stage_count; ++stage) {
    for (const uint32_t word : reference[stage]) {
      ASSERT_TRUE(std::isfinite(std::bit_cast<float>(word))) << stage_names[stage];
    }
  }
}

}  // namespace

TerrainPtr kept_terrain(const std::string& name) {
  return compile(load_recipe(PARITY_FOLDER "/recipes/" + name + ".toml"));
}

void expect_same_words(const StageWords& expected, const StageWords& found) {
  const StageParities stages = compare_stages(expected, found);
  for (size_t stage = 0; stage < sample_stage_count; ++stage) {
    EXPECT_GT(stages[stage].words, 0) << stage_names[stage];
    EXPECT_EQ(stages[stage].differing, 0)
        << "of " << stages[stage].words << " words of " << stage_names[stage];
  }
}

void expect_parity(const BackendMaker& make, int side) {
  for (const Preset& preset : presets()) {
    SCOPED_TRACE(preset.name);
    expect_parity_on(compile(parse_recipe(preset.text)), make, side);
  }
  for (const char* name : {"plane", "sphere"}) {
    SCOPED_TRACE(name);
    expect_parity_on(kept_terrain(name), make, chunk_side);
  }
  for (uint32_t seed = 0; seed < random_recipe_count && !testing::Test::HasFailure(); ++seed) {
    const Recipe recipe = random_recipe(seed);
    SCOPED_TRACE(write_recipe(recipe));
    expect_parity_on(compile(recipe), make, side);
  }
}

void expect_voxel_parity(const std::string& name,
                         const std::function<void(const VoxelTrial&, StageWords&)>& collect) {
  Recipe recipe = kept_terrain(name)->recipe;
  // The surface is compared elsewhere, and each of a planet's voxels pays for it.
  recipe.layers.resize(1);
  recipe.erosion.reset();
  const VoxelTrial trial(compile(recipe));
  StageWords expected;
  StageWords found;
  collect_voxel_stages(trial, scalar_backend, expected);
  collect(trial, found);
  const std::vector<uint32_t>& voxels = expected[voxel_stage_index];
  EXPECT_GE(std::set(voxels.begin(), voxels.end()).size(), 7) << name;
  EXPECT_TRUE(found[voxel_stage_index] == voxels) << name;
  EXPECT_TRUE(found[voxel_stage_index + 1] == expected[voxel_stage_index + 1]) << name;
}

void expect_parity(const BackendOptions& options, int side) {
  for (const char* name : {"plane", "sphere"}) {
    expect_voxel_parity(name, [&](const VoxelTrial& trial, StageWords& words) {
      collect_voxel_stages(trial, options, words);
    });
  }
  expect_parity([&](const TerrainPtr& terrain) { return make_backend(options, terrain); }, side);
}

}  // namespace craton::parity
