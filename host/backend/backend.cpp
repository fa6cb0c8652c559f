#include "host/backend/backend.h"

#include <algorithm>
#include <utility>

#include <oneapi/tbb/info.h>

#include "host/backend/cpu_backend.h"
#include "host/error.h"

namespace craton {

BackendOptions resolve(const BackendOptions& options) {
  if (options.threads < 0) {
    fail_input("--threads {}: give 1 or more, or 0 for every core.", options.threads);
  }
  BackendOptions resolved = options;
  resolved.instruction_set = resolve(options.instruction_set);
  const int cores = tbb::info::default_concurrency();
  resolved.threads = options.threads == 0 ? cores : std::min(options.threads, cores);
  resolved.kind = BackendKind::cpu;
  return resolved;
}

std::string describe_backend(const BackendOptions& resolved) {
  return fmt::format("cpu ({}, {} thread{})", instruction_set_name(resolved.instruction_set),
                     resolved.threads, resolved.threads == 1 ? "" : "s");
}

std::unique_ptr<Backend> make_backend(const BackendOptions& options, TerrainPtr terrain) {
  return make_cpu_backend(resolve(options), std::move(terrain));
}

}  // namespace craton
