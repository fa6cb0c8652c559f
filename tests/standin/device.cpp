// The stand-in's devices, settings and error texts.
#include <cstdio>
#include <cstdlib>

#include "tests/standin/state.h"

namespace craton::standin {
namespace {

thread_local int chosen_device = 0;

void apply_settings(const Settings& settings) {
  const Call call;
  state().settings = settings;
  state().lost = false;
}

}  // namespace

State& state() {
  static State instance;
  return instance;
}

void report_misuse(std::string_view what) {
  std::fprintf(stderr, "CUDA stand-in: %.*s\n", static_cast<int>(what.size()), what.data());
  std::abort();
}

int current_device() {
  return chosen_device;
}

ScopedSettings::ScopedSettings(const Settings& settings) {
  apply_settings(settings);
}

ScopedSettings::~ScopedSettings() {
  apply_settings({});
}

Counts counts() {
  const Call call;
  return state().counts;
}

}  // namespace craton::standin

using namespace craton::standin;

cudaError_t cudaDriverGetVersion(int* version) {  // NOLINT(*-parameter-name)
  const Call call;
  *version = state().settings.driver_version;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  const Call call;
  if (state().settings.driver_version < CUDART_VERSION) return cudaErrorInsufficientDriver;
  *count = state().settings.devices;
  return *count > 0 ? cudaSuccess : cudaErrorNoDevice;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* prop, int device) {
  const Call call;
  if (device < 0 || device >= state().settings.devices) return cudaErrorInvalidDevice;
  *prop = {};
  std::snprintf(prop->name, sizeof prop->name, "host stand-in, not a GPU");
  prop->major = 7;
  prop->minor = 5;
  prop->multiProcessorCount = state().settings.multiprocessors;
  prop->totalGlobalMem = state().settings.device_bytes;

  return cudaSuccess;
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attr, int /*device*/) {
  if (attr == cudaDevAttrClockRate) {
    *value = 1'000'000;
  } else if (attr == cudaDevAttrSingleToDoublePrecisionPerfRatio) {
    *value = 32;
  } else {
    return cudaErrorInvalidValue;
  }
  return cudaSuccess;
}

cudaError_t cudaGetDevice(int* device) {
  *device = chosen_device;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  const Call call;
  if (device < 0 || device >= state().settings.devices) return cudaErrorInvalidDevice;
  chosen_device = device;
  return cudaSuccess;
}

cudaError_t cudaGetLastError() {
  return Call().status();
}

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorInvalidValue:
      return "invalid argument";
    case cudaErrorMemoryAllocation:
      return "out of memory";
    case cudaErrorInvalidConfiguration:
      return "invalid configuration argument";
    case cudaErrorInvalidDevice:
      return "invalid device ordinal";
    case cudaErrorNoKernelImageForDevice:
      return "no kernel image is available for execution on the device";
    case cudaErrorInvalidResourceHandle:
      return "invalid resource handle";
    case cudaErrorLaunchFailure:
      return "unspecified launch failure";
    default:
      return "unknown error";
  }
}
