// Chooses between the CPU and a GPU.
#include <algorithm>
#include <utility>

#include "cuda/kernels/probe.h"
#include "cuda/runtime/compiled_in.h"
#include "cuda/runtime/device.h"
#include "host/base/error.h"
#include "host/base/parallel.h"
#include "host/device/device.h"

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

BackendOptions for_job_size(BackendOptions options, int64_t samples) {
  constexpr int64_t samples_worth_a_gpu = 1'000'000;
  if (options.kind == BackendKind::automatic && samples < samples_worth_a_gpu) {
    options.kind = BackendKind::cpu;
  }
  return options;
}

std::vector<int> usable_gpus(const BackendOptions& resolved) {
  std::vector<int> gpus{resolved.device};
  if (resolved.kind != BackendKind::cuda || !resolved.any_device) return gpus;
  const auto count = static_cast<int>(gpu::find_devices().devices.size());
  for (int device = 0; device < count; ++device) {
    if (device != resolved.device && why_cuda_is_unavailable(device).empty())
      gpus.push_back(device);
  }
  return gpus;
}

std::string describe_backend(const BackendOptions& resolved) {
  if (resolved.kind == BackendKind::cuda) {
    return fmt::format("cuda ({})", gpu::find_devices().devices.at(resolved.device).name);
  }
  return fmt::format("cpu ({}, {} thread{})", instruction_set_name(resolved.instruction_set),
                     resolved.threads, resolved.threads == 1 ? "" : "s");
}

std::unique_ptr<Device> make_device(const BackendOptions& resolved) {
  if constexpr (gpu::compiled_in) {
    if (resolved.kind == BackendKind::cuda) return make_cuda_device(resolved.device);
  }
  return make_cpu_device(resolved.instruction_set);
}

std::string why_cuda_is_unavailable(int device) {
  const gpu::DeviceList list = gpu::find_devices();
  if (list.devices.empty()) return list.why_empty;
  if (device < 0 || std::cmp_greater_equal(device, list.devices.size())) {
    return fmt::format("there is no GPU {}; this machine's are numbered from 0 to {}", device,
                       list.devices.size() - 1);
  }
  if constexpr (gpu::compiled_in) {
    try {
      const gpu::DeviceScope scope(device);
      gpu::probe_kernels();
    } catch (const Error& error) {
      return error.what();
    }
  }
  return {};
}

}  // namespace craton
