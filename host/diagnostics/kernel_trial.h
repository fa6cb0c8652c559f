// One fixed piece of work that launches every kernel. Its instructions are counted on the tests'
// PTX interpreter, and its kernels are timed on a user's GPU.
#pragma once

#include <span>
#include <string_view>

namespace craton {

void run_kernel_trial(int device);

/// The PTX instructions that one kernel runs in the whole trial.
struct KernelCount {
  std::string_view name;
  double warp_instructions;
  double fp64_instructions;  ///< Summed over threads.
};

std::span<const KernelCount> kernel_trial_counts();

}  // namespace craton
