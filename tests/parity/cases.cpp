#include "tests/parity/cases.h"

#include <bit>
#include <cmath>
#include <set>
#include <string>

#include <gtest/gtest.h>

#include "craton/recipe_io.h"
#include "host/compile/compile.h"

namespace craton::parity {
namespace {

constexpr uint32_t random_recipe_count = 40;

void expect_parity_on(const TerrainPtr& terrain, const Collect& collect, int side) {
  const std::vector<Batch> batches = parity_batches(*terrain, side);
  const StageWords reference = collect_stages(scalar_backend, terrain, batches);
  expect_same_words(reference, collect(terrain, batches));

  // A NaN's bits differ from one device to the next, even where these two agree.
  for (const SampleStage sample_stage : sample_stages) {
    if (sample_stage == SampleStage::color) continue;  // Its words are not floats.
    const size_t stage = index_of(sample_stage);
    for (const uint32_t word : reference[stage]) {
      ASSERT_TRUE(std::isfinite(std::bit_cast<float>(word))) << stage_names()[stage];
    }
  }
}

}  // namespace

Recipe kept_recipe(const std::string& name) {
  return load_recipe(PARITY_FOLDER "/recipes/" + name + ".toml");
}

TerrainPtr kept_terrain(const std::string& name) {
  return compile(kept_recipe(name));
}

TerrainPtr kept_area() {
  const Recipe recipe = kept_recipe("sphere");
  return Terrain(recipe).flattened({{35, -130}, 2 * recipe.surface.radius}).compiled();
}

StageWords collect_stages(const BackendOptions& options, const TerrainPtr& terrain,
                          std::span<const Batch> batches) {
  Sampler sampler(options, terrain);
  return collect_stages(sampler, batches);
}

void expect_same_words(const StageWords& expected, const StageWords& found) {
  const std::vector<StageParity> stages = compare_stages(expected, found);
  for (const SampleStage sample_stage : sample_stages) {
    const size_t stage = index_of(sample_stage);
    EXPECT_GT(stages[stage].words, 0) << stage_names()[stage];
    EXPECT_EQ(stages[stage].differing, 0)
        << "of " << stages[stage].words << " words of " << stage_names()[stage];
  }
}

void expect_parity(const Collect& collect, int side) {
  for (const Preset& preset : presets()) {
    SCOPED_TRACE(preset.name);
    Recipe recipe = parse_recipe(preset.text);
    recipe.drainage.reset();  // tests/unit/drainage compares its stages.
    expect_parity_on(compile(recipe), collect, side);
  }
  for (const char* name : {"plane", "sphere", "plain", "banded", "sculpted"}) {
    SCOPED_TRACE(name);
    expect_parity_on(kept_terrain(name), collect, chunk_side);
  }
  {
    SCOPED_TRACE("area");
    expect_parity_on(kept_area(), collect, chunk_side);
  }
  for (const Preset& preset : presets()) {
    if (preset.name != "alps" && preset.name != "earth") continue;
    SCOPED_TRACE(std::string(preset.name) + ", interpolated");
    Recipe recipe = parse_recipe(preset.text);
    recipe.domain.interpolate = true;
    expect_parity_on(compile(recipe), collect, side);
  }
  for (uint32_t seed = 0; seed < random_recipe_count && !testing::Test::HasFailure(); ++seed) {
    Recipe recipe = random_recipe(seed);
    recipe.domain.interpolate = seed % 4 == 3;
    SCOPED_TRACE(write_recipe(recipe));
    expect_parity_on(compile(recipe), collect, side);
  }
}

void expect_voxel_parity(const std::string& name,
                         const std::function<void(const VoxelTrial&, StageWords&)>& collect) {
  Recipe recipe = kept_recipe(name);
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
  EXPECT_TRUE(found[voxel_mesh_stage_index] == expected[voxel_mesh_stage_index]) << name;
}

void expect_parity(const BackendOptions& options, int side) {
  for (const char* name : {"plane", "sphere"}) {
    expect_voxel_parity(name, [&](const VoxelTrial& trial, StageWords& words) {
      collect_voxel_stages(trial, options, words);
    });
  }
  expect_parity(
      [&](const TerrainPtr& terrain, std::span<const Batch> batches) {
        return collect_stages(options, terrain, batches);
      },
      side);
}

}  // namespace craton::parity
