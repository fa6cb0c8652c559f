// To cover a new kernel, add a line with a small job that launches it.
#include "tests/parity/cases.h"
#include "tests/ptx/cases.h"

namespace craton::ptx {

std::vector<Case> quick_cases() {
  using parity::kept_recipe;
  Recipe interpolated = kept_recipe("sphere");
  interpolated.domain.interpolate = true;
  return {
      sample_stages_of("plane.toml", kept_recipe("plane"), 8),
      sample_stages_of("sphere.toml", kept_recipe("sphere"), 8),
      sample_stages_of("plain.toml", kept_recipe("plain"), 8),
      sample_stages_of("banded.toml", kept_recipe("banded"), 40),
      sample_stages_of("sphere.toml, interpolated", interpolated, 8),
      sample_stages_of("sculpted.toml", kept_recipe("sculpted"), 8),
      voxel_stages_of("tall.toml", kept_recipe("tall")),
      chunks_of("plain.toml", kept_recipe("plain"), 32),
      command("voxels plain.toml --box 0,999980,0,40,40,40 --voxel 2 -o a.ply"),
      command("scatter sculpted.toml --area 10,0,3000 -o a.glb"),
      command("export moon --area 35,-130,500000 --resolution 17 -o a.ply"),
      command("export dunes --resolution 65 --max-error 2 --threads 1 -o a.ply"),
      command("export dunes --resolution 33 --flat-angle 8 --threads 1 -o a.ply"),
      command("export toy-planet --resolution 17 --max-triangles 1500 --threads 1 -o a.ply"),
      command("export drained.toml --region -3000,-3000,2000,2000 --resolution 33 -o a.ply"),
      command("export drained.toml --region -3000,-3000,2000,2000 --resolution 33 -o a.f32"),
  };
}

}  // namespace craton::ptx
