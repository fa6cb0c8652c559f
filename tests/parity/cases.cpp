#include "tests/parity/cases.h"

#include <bit>
#include <cmath>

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

void expect_parity(const BackendOptions& options, int side) {
  expect_parity([&](const TerrainPtr& terrain) { return make_backend(options, terrain); }, side);
}

}  // namespace craton::parity
