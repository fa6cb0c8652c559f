// What this build can do on this machine.
#pragma once

#include <string>
#include <vector>

#include "craton/backend.h"
#include "cuda/runtime/device.h"

namespace craton {

struct Gpu {
  gpu::DeviceInfo info;
  std::string why_unavailable;  ///< Empty if kernels run on it.
};

struct Machine {
  std::string version;  ///< Craton's.
  std::string default_backend;
  std::string cpu_name;
  int threads = 0;
  std::vector<InstructionSet> instruction_sets;  ///< From scalar to the fastest.
  std::string cuda_toolkit;                      ///< Empty in a CPU-only build.
  std::vector<Gpu> gpus;
  std::string why_no_cuda;  ///< Empty if some GPU works.

  /// Each instruction set, then each working GPU, unless `filter` names one kind or one set.
  /// Throws an Error if that one is not here.
  [[nodiscard]] std::vector<BackendOptions> backends(const BackendOptions& filter = {}) const;
};

Machine survey_machine();

}  // namespace craton
