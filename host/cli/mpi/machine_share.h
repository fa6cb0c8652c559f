// How the ranks on one machine divide its GPUs and cores.
#pragma once

#include <algorithm>

#include "craton/backend.h"

namespace craton::cli {

struct MachineShare {
  int local_rank = 0;  ///< Among the ranks of this machine.
  int gpus = 0;        ///< That this rank can see.
  int cores = 1;       ///< That this rank may run on.
  int core_rank = 0;   ///< Among the `core_ranks` ranks that share those cores.
  int core_ranks = 1;

  /// Assigns GPUs round-robin, starting from `options.device`. An index that does not exist is left
  /// as it is, so that the job reports it.
  [[nodiscard]] BackendOptions apply(BackendOptions options) const {
    if (options.device < gpus) options.device = (options.device + local_rank) % gpus;
    options.any_device = false;
    if (options.threads == 0) options.threads = std::max((cores + core_rank) / core_ranks, 1);
    return options;
  }
};

}  // namespace craton::cli
