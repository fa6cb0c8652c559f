// Times each kernel on a GPU, beside the least time that its instruction counts allow.
#include <algorithm>

#include "craton/diagnostics.h"
#include "cuda/runtime/compiled_in.h"
#include "cuda/runtime/device.h"
#include "cuda/runtime/kernel_timer.h"
#include "host/diagnostics/kernel_trial.h"

namespace craton {

std::span<const KernelCount> kernel_trial_counts() {
  static constexpr KernelCount counts[]{
#include "host/diagnostics/kernel_counts.inc"
  };
  return counts;
}

std::vector<KernelTime> time_kernels(int device) {
  run_kernel_trial(device);  // A kernel's first launch loads its code.
  std::vector<KernelTime> times;
  if constexpr (gpu::compiled_in) {
    const gpu::IssueRates rates = gpu::issue_rates(device);
    auto totals = gpu::time_launches([&] { run_kernel_trial(device); });
    for (const KernelCount& count : kernel_trial_counts()) {
      const gpu::LaunchTotals& total = totals[std::string(count.name)];
      times.push_back({std::string(count.name), total.launches, total.seconds,
                       std::max(count.warp_instructions / rates.warp_instructions,
                                count.fp64_instructions / rates.fp64_instructions)});
    }
  }
  return times;
}

}  // namespace craton
