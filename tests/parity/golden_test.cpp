// Pins the results, so that no compiler, machine or change moves a bit unnoticed.
#include <cstdlib>
#include <fstream>
#include <sstream>

#include <gtest/gtest.h>

#include "tests/parity/cases.h"

namespace craton::parity {
namespace {

TEST(Golden, HashesAreUnchanged) {
  std::ostringstream found;
  for (const char* name : {"plane", "sphere"}) {
    const BackendParity result =
        check_parity(kept_terrain(name), std::array{scalar_backend}, chunk_side).front();
    for (size_t stage = 0; stage < stage_names.size(); ++stage) {
      if (stage == compaction_stage_index)
        continue;  // A better mesh of the same terrain is welcome.
      found << name << ' ' << stage_names[stage] << ' ' << std::hex << result.stages[stage].hash
            << '\n';
    }
  }
  const char* path = PARITY_FOLDER "/golden.txt";
  if (std::getenv("CRATON_RENEW_GOLDEN") != nullptr) std::ofstream(path) << found.str();

  std::ostringstream pinned;
  pinned << std::ifstream(path).rdbuf();
  EXPECT_EQ(found.str(), pinned.str())
      << "If every user's terrain is meant to change, run this again with CRATON_RENEW_GOLDEN=1.";
}

}  // namespace
}  // namespace craton::parity
