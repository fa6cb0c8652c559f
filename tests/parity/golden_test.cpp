// Pins the results, so that no compiler, machine or change moves a bit unnoticed.
#include <fstream>
#include <sstream>
#include <string>

#include <gtest/gtest.h>

#include "tests/parity/cases.h"

namespace craton::parity {
namespace {

TEST(Golden, HashesAreUnchanged) {
  std::ostringstream found;
  for (const char* name : {"plane", "sphere"}) {
    const BackendParity result =
        check_parity(Terrain(kept_recipe(name)), std::array{scalar_backend}, chunk_side).front();
    for (size_t stage = 0; stage < voxel_mesh_stage_index + 1; ++stage) {
      if (stage == compaction_stage_index)
        continue;  // A better mesh of the same terrain is welcome.
      found << name << ' ' << stage_names()[stage] << ' ' << std::hex << result.stages[stage].hash
            << '\n';
    }
  }
  std::string pinned;
  std::ifstream lines(PARITY_FOLDER "/golden.txt");
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("plane ") || line.starts_with("sphere ")) pinned += line + '\n';
  }
  EXPECT_EQ(found.str(), pinned) << "A released line never changes. Found:\n" << found.str();
}

}  // namespace
}  // namespace craton::parity
