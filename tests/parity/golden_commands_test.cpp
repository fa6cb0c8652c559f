// Pins what the program writes for each released preset, and for heightmaps.
#include <string>

#include <gtest/gtest.h>

#include "tests/support/pinned.h"

namespace craton::parity {
namespace {

using GoldenCommands = test::PinnedTest;

TEST_F(GoldenCommands, HashesAreUnchanged) {
  expect_pinned(GOLDEN_FILE);
}

}  // namespace
}  // namespace craton::parity
