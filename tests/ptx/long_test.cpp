// The cases that take minutes. .ci/thorough runs them.
#include <fmt/format.h>

#include "host/diagnostics/kernel_trial.h"
#include "tests/parity/cases.h"
#include "tests/ptx/cases.h"

namespace craton::ptx {
namespace {

// `craton report` takes its limits from these counts. Versions of nvcc differ by a few percent.
TEST_F(PtxTest, TheKernelTrialHasTheStoredCounts) {
  const std::vector<KernelUse> before = kernel_uses();
  run_kernel_trial(0);
  const std::vector<KernelUse> after = kernel_uses();
  std::map<std::string, KernelCount> stored;
  for (const KernelCount& count : kernel_trial_counts()) stored[std::string(count.name)] = count;

  std::string table;
  for (size_t i = 0; i < after.size(); ++i) {
    if (!after[i].name.ends_with("_kernel") || after[i].name == "probe_kernel") continue;
    const std::string name = after[i].name.substr(0, after[i].name.rfind('_'));
    const Counts& first = before[i].counts;
    const Counts& last = after[i].counts;
    constexpr auto fp64_kind = static_cast<size_t>(Kind::fp64);
    const auto warps = static_cast<double>(last.warp_instructions - first.warp_instructions);
    const auto fp64 = static_cast<double>(last.by_kind[fp64_kind] - first.by_kind[fp64_kind]);
    EXPECT_GT(warps, 0) << "The trial does not launch " << name;
    EXPECT_NEAR(stored[name].warp_instructions, warps, 0.15 * warps) << name;
    EXPECT_NEAR(stored[name].fp64_instructions, fp64, 0.15 * fp64) << name;
    table += fmt::format("{{\"{}\", {:.3g}, {:.3g}}},\n", name, warps, fp64);
  }
  if (HasFailure()) fmt::print("The rows of kernel_counts.inc should be:\n{}", table);
}

TEST_F(PtxTest, Presets) {
  for (const Preset& preset : presets()) {
    const std::string name(preset.name);
    Recipe recipe = parse_recipe(preset.text);
    recipe.drainage.reset();  // Parity's rects would need dozens of tiles.
    expect_the_cpus_bytes({sample_stages_of(name, recipe, parity::chunk_side)});
  }
}

TEST_F(PtxTest, RandomRecipes) {
  for (uint32_t seed = 0; seed < 40; ++seed) {
    expect_the_cpus_bytes(
        {sample_stages_of("random recipe " + std::to_string(seed), parity::random_recipe(seed),
                          parity::small_chunk_side)});
  }
}

TEST_F(PtxTest, Voxels) {
  expect_the_cpus_bytes({
      voxel_stages_of("plane.toml", parity::kept_recipe("plane")),
      voxel_stages_of("toy-planet", load_source("toy-planet")),
      command("voxels caves --box 0,-120,0,80,160,80 --voxel 2 -o a.npy"),
      command("voxels caves --box 0,-120,0,80,160,80 --voxel 2 --solid -o a.glb"),
  });
}

TEST_F(PtxTest, Chunks) {
  expect_the_cpus_bytes({
      chunks_of("toy-planet", load_source("toy-planet"), 240),
      chunks_of("dunes", load_source("dunes"), 240),
  });
}

TEST_F(PtxTest, Exports) {
  expect_the_cpus_bytes({
      command("export alps --resolution 131x77 -o a.f32"),
      command("export earth --resolution 128x64 --map color -o a.png"),
      command("export canyon --resolution 65 --map normal -o a.exr"),
      command("export moon --resolution 33 -o a.ply"),
      command("export alps --resolution 161 --max-error 15 --threads 1 -o a.glb"),
      command("tiles moon --depth 1 --resolution 17 -o a"),
      command("export islands --resolution 129 --max-error 3 --threads 1 --effort fast "
              "--texture-size 64 -o a.glb"),
      command("export toy-planet --resolution 41 --max-triangles 3000 --threads 1 -o a.glb"),
      command("export dunes --resolution 129 --flat-angle 8 --threads 1 -o a.obj"),
  });
}

TEST_F(PtxTest, Drainage) {
  expect_the_cpus_bytes({
      command(
          "export drained.toml --region -3000,-3000,500,500 --resolution 65 --map water -o a.f32"),
      // Around a corner of the cube.
      command("export drained.toml --set surface.shape=sphere --set surface.radius=40000 "
              "--set drainage.hillslope=2000 --area 35.26,45,4000 --resolution 33 -o a.ply"),
  });
}

TEST_F(PtxTest, MeshingNeedsNoLanesInStep) {
  set_schedule(Schedule::apart);
  expect_the_cpus_bytes({
      command("export dunes --resolution 65 --max-error 2 --threads 1 -o a.ply"),
      command("export dunes --resolution 33 --flat-angle 8 --threads 1 -o a.ply"),
  });
  set_schedule(Schedule::together);
}

}  // namespace
}  // namespace craton::ptx
