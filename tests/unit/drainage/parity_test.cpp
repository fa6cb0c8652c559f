// Each backend makes its own tiles, and they give the same bits.
#include "host/diagnostics/parity.h"

#include <algorithm>
#include <array>

#include <gtest/gtest.h>

#include "tests/unit/drainage/audit.h"

namespace craton::test {
namespace {

/// One chain of tiles on a plane, and on a planet the three around a corner of the cube.
StageWords drained_words(const BackendOptions& backend, bool is_planet) {
  Recipe recipe = is_planet ? drained_planet(1, false) : drained_plane();
  recipe.drainage->hillslope = is_planet ? 2000 : 256;
  recipe.drainage->river_width = 8;
  recipe.colors = {{}, {.color = {0, 0, 255}}};
  recipe.colors[1].water = Range{0.2, 3};
  Sampler sampler(backend, Terrain(recipe).compiled());
  const GridRect rect{.grid = is_planet ? cube_grid(2, 600) : plane_grid(-4000, -4000, 61, 59),
                      .footprint = 4};
  const std::array batches{Batch{{rect}, 65, 63, every_channel}, Batch{{rect}, 65, 63}};
  return collect_stages(sampler, batches);
}

void expect_scalar_bits(const BackendOptions& backend) {
  for (const bool is_planet : {false, true}) {
    const StageWords expected =
        drained_words({BackendKind::cpu, InstructionSet::scalar}, is_planet);
    const std::vector<StageParity> stages =
        compare_stages(expected, drained_words(backend, is_planet));
    for (size_t stage = 0; stage < stages.size(); ++stage) {
      EXPECT_EQ(stages[stage].differing, 0)
          << stage_names()[stage] << (is_planet ? " of a planet" : "");
    }
    const std::vector<uint32_t>& water = expected[index_of(SampleStage::water)];
    EXPECT_GT(std::ranges::count_if(water, [](uint32_t word) { return word != 0; }), 5000);
  }
}

class DrainageOnInstructionSet : public testing::TestWithParam<InstructionSet> {};

TEST_P(DrainageOnInstructionSet, GivesTheScalarBits) {
  if (std::ranges::count(available_instruction_sets(), GetParam()) == 0) {
    GTEST_SKIP() << "this CPU has no " << instruction_set_name(GetParam());
  }
  expect_scalar_bits({BackendKind::cpu, GetParam()});
}

INSTANTIATE_TEST_SUITE_P(Each, DrainageOnInstructionSet,
                         testing::Values(InstructionSet::avx2, InstructionSet::avx512,
                                         InstructionSet::neon),
                         [](const auto& test) {
                           return std::string(instruction_set_name(test.param));
                         });

TEST(DrainageOnStandIn, GivesTheScalarBits) {
  if (const std::string why = why_cuda_is_unavailable(0); !why.empty()) GTEST_SKIP() << why;
  expect_scalar_bits({BackendKind::cuda});
}

}  // namespace
}  // namespace craton::test
