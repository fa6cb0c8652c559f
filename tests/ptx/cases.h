// Jobs whose bytes are compared between the CPU and the PTX interpreter.
#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "craton/craton.h"
#include "tests/ptx/kernels.h"

namespace craton::ptx {

/// A job's bytes, by the stage or the file that they are of.
using Outputs = std::map<std::string, std::string>;

struct Case {
  std::string name;
  std::function<Outputs(BackendKind)> run;
};

/// The files that `craton ARGUMENTS` writes. The arguments are split at spaces, and end with
/// `-o NAME`. A word that ends in .toml is a file of tests/parity/recipes.
Case command(const std::string& arguments);

/// Parity's per-sample stages, on rects of about `side` squared samples.
Case sample_stages_of(const std::string& name, const Recipe& recipe, int side);

/// Parity's voxel and voxel mesh stages.
Case voxel_stages_of(const std::string& name, const Recipe& recipe);

/// The chunks that a view of `pixels` squared from above streams into an engine's pool.
Case chunks_of(const std::string& name, const Recipe& recipe, int pixels);

/// Between them, these launch every kernel.
std::vector<Case> quick_cases();

/// Runs the case on both backends, and returns the names of the outputs that differ.
std::set<std::string> differing_outputs(const Case& job);

void expect_the_cpus_bytes(const std::vector<Case>& cases);

/// Skipped where the build has no PTX.
class PtxTest : public testing::Test {
 protected:
  void SetUp() override {
    if (const std::string why = why_ptx_is_unavailable(); !why.empty()) GTEST_SKIP() << why;
  }
};

}  // namespace craton::ptx
