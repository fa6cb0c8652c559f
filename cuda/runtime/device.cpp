#include "cuda/runtime/device.h"

#include <atomic>

#include "cuda/runtime/check.h"

namespace craton::gpu {
namespace {

std::atomic<bool> keeps_devices{false};

std::string version_text(int version) {
  return std::to_string(version / 1000) + "." + std::to_string(version % 1000 / 10);
}

std::string explain_no_devices(cudaError_t status) {
  if (status == cudaSuccess || status == cudaErrorNoDevice) {
    return "the NVIDIA driver sees no GPU; check nvidia-smi and CUDA_VISIBLE_DEVICES";
  }
  if (status != cudaErrorInsufficientDriver) return explain(status, "cudaGetDeviceCount");

  // A missing driver and an old one give the same status.
  int driver = 0;
  cudaDriverGetVersion(&driver);
  if (driver == 0) return "no NVIDIA driver is installed";
  return "the NVIDIA driver supports CUDA " + version_text(driver) + ", but this build needs " +
         toolkit_version() + "; update the driver, or build with an older toolkit";
}

DeviceInfo describe_device(int device) {
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, device), "cudaGetDeviceProperties");
  return {properties.name, properties.major * 10 + properties.minor, properties.multiProcessorCount,
          properties.totalGlobalMem};
}

}  // namespace

DeviceList find_devices() {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  if (status != cudaSuccess || count == 0) return {{}, explain_no_devices(status)};

  DeviceList list;
  try {
    for (int device = 0; device < count; ++device) list.devices.push_back(describe_device(device));
  } catch (const Error& error) {
    return {{}, error.what()};
  }
  return list;
}

IssueRates issue_rates(int device) {
  const auto attribute = [device](cudaDeviceAttr name) {
    int value = 0;
    check(cudaDeviceGetAttribute(&value, name, device), "cudaDeviceGetAttribute");
    return value;
  };
  const DeviceInfo info = describe_device(device);
  const double cycles = 1e3 * attribute(cudaDevAttrClockRate) * info.multiprocessors;
  // From the CUDA programming guide's table of arithmetic throughput.
  constexpr int schedulers = 4;
  const int fp32_lanes = info.architecture <= 80 ? 64 : 128;
  return {cycles * schedulers,
          cycles * fp32_lanes / attribute(cudaDevAttrSingleToDoublePrecisionPerfRatio)};
}

std::string toolkit_version() {
  return version_text(CUDART_VERSION);
}

bool is_on_device(const void* address) {
  cudaPointerAttributes attributes{};
  check(cudaPointerGetAttributes(&attributes, address), "cudaPointerGetAttributes");
  return attributes.devicePointer == address;
}

void keep_devices_current(bool keeps) {
  keeps_devices = keeps;
}

DeviceScope::DeviceScope(int device) : device_(device) {
  check(cudaGetDevice(&earlier_), "cudaGetDevice");
  check(cudaSetDevice(device), "cudaSetDevice");
}

DeviceScope::~DeviceScope() {
  if (earlier_ != device_ && !keeps_devices) cudaSetDevice(earlier_);
}

}  // namespace craton::gpu
