// What this build can do on this machine.

#include <algorithm>

#include "craton/diagnostics.h"
#include "craton/version.h"
#include "cuda/runtime/device.h"
#include "host/base/system.h"
#include "host/device/device.h"

namespace craton {

Machine survey_machine() {
  Machine machine{.version = CRATON_VERSION,
                  .default_backend = describe_backend(resolve(BackendOptions{})),
                  .cpu_name = cpu_name(),
                  .threads = resolve({.kind = BackendKind::cpu}).threads,
                  .instruction_sets = available_instruction_sets(),
                  .cuda_toolkit = gpu::toolkit_version()};
  const gpu::DeviceList list = gpu::find_devices();
  for (const gpu::DeviceInfo& info : list.devices) {
    machine.gpus.push_back({info.name, info.architecture, info.multiprocessors, info.memory_bytes,
                            why_cuda_is_unavailable(static_cast<int>(machine.gpus.size()))});
  }
  const auto works = [](const Gpu& gpu) { return gpu.why_unavailable.empty(); };
  if (std::ranges::none_of(machine.gpus, works)) {
    machine.why_no_cuda = machine.gpus.empty() ? list.why_empty : machine.gpus[0].why_unavailable;
  }
  return machine;
}

std::vector<BackendOptions> Machine::backends(const BackendOptions& filter) const {
  if (filter.kind == BackendKind::cuda || filter.instruction_set != InstructionSet::automatic) {
    BackendOptions only = filter;
    if (only.kind == BackendKind::automatic) only.kind = BackendKind::cpu;
    return {resolve(only)};
  }
  std::vector<BackendOptions> all;
  all.reserve(instruction_sets.size() + gpus.size());
  for (const InstructionSet set : instruction_sets) {
    all.push_back(resolve({BackendKind::cpu, set, filter.threads}));
  }
  for (size_t device = 0; filter.kind != BackendKind::cpu && device < gpus.size(); ++device) {
    if (!gpus[device].why_unavailable.empty()) continue;
    all.push_back({.kind = BackendKind::cuda, .device = static_cast<int>(device)});
  }
  return all;
}

}  // namespace craton
