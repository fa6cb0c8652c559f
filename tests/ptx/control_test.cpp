// The control: these kernels are compiled with --fmad=true, which fuses products into sums. A
// comparison that still finds the CPU's bytes is too blunt to prove anything.
#include "host/diagnostics/parity.h"
#include "tests/ptx/cases.h"

namespace craton::ptx {
namespace {

TEST_F(PtxTest, EveryStageNoticesFusedKernels) {
  std::set<std::string> differing;
  for (const Case& job : quick_cases()) {
    const std::set<std::string> names = differing_outputs(job);
    // nvcc finds no product to fuse in a recipe of plain layers.
    const bool is_plain =
        job.name.find("plain") != std::string::npos || job.name.find("moon") != std::string::npos;
    EXPECT_TRUE(is_plain || !names.empty()) << job.name << " did not notice.";
    differing.insert(names.begin(), names.end());
  }
  for (const std::string_view stage : stage_names()) {
    if (stage == stage_names()[compaction_stage_index]) continue;  // The exports stand for it.
    EXPECT_TRUE(differing.contains(std::string(stage))) << stage << " did not notice.";
  }
}

}  // namespace
}  // namespace craton::ptx
