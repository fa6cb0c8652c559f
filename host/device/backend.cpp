#include "host/device/backend.h"

#include <algorithm>
#include <utility>

#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/device/cpu_backend.h"
#include "host/device/cuda_backend.h"

namespace craton {
namespace {

BackendKind resolve_kind(const BackendOptions& options) {
  const bool is_automatic = options.kind == BackendKind::automatic;
  // Naming an instruction set asks for the CPU.
  if (options.kind == BackendKind::cpu ||
      (is_automatic && options.instruction_set != InstructionSet::automatic)) {
    return BackendKind::cpu;
  }
  const std::string why_not = why_cuda_is_unavailable(options.device);
  if (why_not.empty()) return BackendKind::cuda;
  if (is_automatic) return BackendKind::cpu;
  fail_system("CUDA is unavailable: {}. @backend cpu gives the same result.", why_not);
}

}  // namespace

BackendOptions resolve(const BackendOptions& options) {
  if (options.threads < 0) {
    fail_input("@threads {}: give 1 or more, or 0 for every core.", options.threads);
  }
  BackendOptions resolved = options;
  resolved.instruction_set = resolve(options.instruction_set);
  const int cores = core_count();
  resolved.threads = options.threads == 0 ? cores : std::min(options.threads, cores);
  resolved.kind = resolve_kind(options);
  return resolved;
}

std::string describe_backend(const BackendOptions& resolved) {
  if (resolved.kind == BackendKind::cuda) {
    return fmt::format("cuda ({})", cuda_device_name(resolved.device));
  }
  return fmt::format("cpu ({}, {} thread{})", instruction_set_name(resolved.instruction_set),
                     resolved.threads, resolved.threads == 1 ? "" : "s");
}

std::unique_ptr<Backend> make_backend(const BackendOptions& options, TerrainPtr terrain) {
  const BackendOptions resolved = resolve(options);
  if (resolved.kind == BackendKind::cuda) return make_cuda_backend(resolved, std::move(terrain));
  return make_cpu_backend(resolved, std::move(terrain));
}

}  // namespace craton
