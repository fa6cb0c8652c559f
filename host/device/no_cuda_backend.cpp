// Takes the place of cuda_backend.cpp in a CPU-only build.
#include "cuda/runtime/device.h"
#include "host/base/error.h"
#include "host/device/cuda_backend.h"

namespace craton {

std::string why_cuda_is_unavailable(int /*device*/) {
  return gpu::find_devices().why_empty;
}

std::string cuda_device_name(int /*device*/) {
  return {};
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the real one keeps the terrain.
std::unique_ptr<Backend> make_cuda_backend(const BackendOptions& resolved, TerrainPtr /*terrain*/) {
  fail_system("CUDA is unavailable: {}", why_cuda_is_unavailable(resolved.device));
}

}  // namespace craton
