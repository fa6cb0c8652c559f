// The calls of the CUDA runtime that Craton and Thrust make, linked in place of libcudart. Work is
// done as it is enqueued.
#include <bit>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <type_traits>

#include <cuda_runtime_api.h>

#include "tests/ptx/interpreter/memory.h"
#include "tests/ptx/kernels.h"

namespace ptx = craton::ptx;

namespace {

std::mutex device_mutex;

/// Calls `work` while no other thread uses the device. A Fault ends the program, since a caller
/// that got an error might fall back to the CPU, and so hide it.
template <class Work>
auto on_device(const Work& work) {
  const std::scoped_lock lock(device_mutex);
  try {
    return work();
  } catch (const ptx::Fault& fault) {
    std::fflush(stdout);
    std::fprintf(stderr, "PTX interpreter: %s\n", fault.what());
    std::_Exit(EXIT_FAILURE);
  }
}

cudaError_t launch(const void* stub, dim3 blocks, dim3 threads, void** arguments) {
  on_device([&] {
    ptx::run_kernel(stub, {blocks.x, blocks.y, blocks.z}, {threads.x, threads.y, threads.z},
                    arguments);
  });
  return cudaSuccess;
}

uint8_t* device_bytes(const void* pointer, size_t bytes) {
  uint8_t* found = ptx::find_global(std::bit_cast<uint64_t>(pointer), bytes);
  if (found == nullptr) throw ptx::Fault("a copy or a fill leaves its allocation");
  return found;
}

template <class T>
cudaError_t answer(T* result, const std::type_identity_t<T>& value) {
  *result = value;
  return cudaSuccess;
}

thread_local cudaLaunchConfig_t pushed;
char any_handle;

}  // namespace

extern "C" {

// What nvcc's generated host code calls.
// NOLINTBEGIN(readability-identifier-naming)
void** __cudaRegisterFatBinary(void* wrapper) {
  return static_cast<void**>(ptx::register_binary(wrapper));
}
void __cudaRegisterFatBinaryEnd(void**) {}
void __cudaUnregisterFatBinary(void**) {}
char __cudaInitModule(void**) {
  return 1;
}
void __cudaRegisterVar(void**, char*, char*, const char*, int, size_t, int, int) {}
void __cudaRegisterFunction(void** binary, const char* stub, char*, const char* name, int, uint3*,
                            uint3*, dim3*, dim3*, int*) {
  ptx::register_kernel(static_cast<void*>(binary), stub, name);
}
unsigned __cudaPushCallConfiguration(dim3 blocks, dim3 threads, size_t shared,
                                     cudaStream_t stream) {
  pushed = {blocks, threads, shared, stream};
  return 0;
}
cudaError_t __cudaPopCallConfiguration(dim3* blocks, dim3* threads, size_t* shared, void* stream) {
  *blocks = pushed.gridDim;
  *threads = pushed.blockDim;
  *shared = pushed.dynamicSmemBytes;
  return answer(static_cast<cudaStream_t*>(stream), pushed.stream);
}
cudaError_t __cudaGetKernel(const void** kernel, const void* stub) {
  return answer(kernel, stub);
}
cudaError_t __cudaLaunchKernel(const void* kernel, dim3 blocks, dim3 threads, void** arguments,
                               size_t, cudaStream_t) {
  return launch(kernel, blocks, threads, arguments);
}
// NOLINTEND(readability-identifier-naming)

// CUDA's header names the parameters in its own style.
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name)
cudaError_t cudaLaunchKernel(const void* stub, dim3 blocks, dim3 threads, void** arguments, size_t,
                             cudaStream_t) {
  return launch(stub, blocks, threads, arguments);
}
cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* config, const void* stub,
                                void** arguments) {
  return launch(stub, config->gridDim, config->blockDim, arguments);
}

// The device: one small Turing.
cudaError_t cudaGetDeviceCount(int* count) {
  return answer(count, 1);
}
cudaError_t cudaGetDevice(int* device) {
  return answer(device, 0);
}
cudaError_t cudaSetDevice(int device) {
  return device == 0 ? cudaSuccess : cudaErrorInvalidDevice;
}
cudaError_t cudaDriverGetVersion(int* version) {
  return answer(version, CUDART_VERSION);
}
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int) {
  *properties = {};
  std::strcpy(properties->name, "PTX interpreter");
  properties->major = 7;
  properties->minor = 5;
  properties->multiProcessorCount = 24;  // So a job of one thread meshes with the kernels.
  properties->totalGlobalMem = size_t{1} << 30;
  return cudaSuccess;
}
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int) {
  switch (attribute) {
    case cudaDevAttrComputeCapabilityMajor:
      return answer(value, 7);
    case cudaDevAttrComputeCapabilityMinor:
      return answer(value, 5);
    case cudaDevAttrMultiProcessorCount:
      return answer(value, 24);
    case cudaDevAttrMaxGridDimX:
      return answer(value, INT32_MAX);
    default:
      return cudaErrorNotSupported;
  }
}
/// CUB picks its kernels' shapes by the architecture that the PTX was made for.
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* stub) {
  *attributes = {};
  attributes->ptxVersion = on_device([&] { return ptx::architecture_of(stub); });
  return answer(&attributes->binaryVersion, attributes->ptxVersion);
}
cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, const void*, int,
                                                                   size_t, unsigned) {
  return answer(blocks, 1);
}
cudaError_t cudaGetLastError() {
  return cudaSuccess;
}
cudaError_t cudaPeekAtLastError() {
  return cudaSuccess;
}
const char* cudaGetErrorName(cudaError_t) {
  return "cudaError";
}
const char* cudaGetErrorString(cudaError_t) {
  return "the PTX interpreter cannot do this";
}

// Memory.
cudaError_t cudaMalloc(void** pointer, size_t bytes) {
  return answer(pointer, std::bit_cast<void*>(on_device([&] { return ptx::allocate(bytes); })));
}
cudaError_t cudaFree(void* pointer) {
  if (pointer != nullptr) on_device([&] { ptx::release(std::bit_cast<uint64_t>(pointer)); });
  return cudaSuccess;
}
cudaError_t cudaMallocHost(void** pointer, size_t bytes) {
  if (posix_memalign(pointer, 256, bytes) != 0) return cudaErrorMemoryAllocation;
  std::memset(*pointer, ptx::junk_byte, bytes);
  return cudaSuccess;
}
cudaError_t cudaFreeHost(void* pointer) {
  std::free(pointer);
  return cudaSuccess;
}
cudaError_t cudaMemcpyAsync(void* to, const void* from, size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t) {
  if (bytes == 0) return cudaSuccess;
  on_device([&] {
    std::memcpy(kind == cudaMemcpyDeviceToHost ? to : device_bytes(to, bytes),
                kind == cudaMemcpyHostToDevice ? from : device_bytes(from, bytes), bytes);
  });
  return cudaSuccess;
}
cudaError_t cudaMemsetAsync(void* to, int value, size_t bytes, cudaStream_t) {
  if (bytes != 0) on_device([&] { std::memset(device_bytes(to, bytes), value, bytes); });
  return cudaSuccess;
}
cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* pointer) {
  *attributes = {};
  const auto address = std::bit_cast<uint64_t>(pointer);
  if (on_device([&] { return ptx::find_global(address, 1); }) == nullptr) return cudaSuccess;
  attributes->type = cudaMemoryTypeDevice;
  return answer(&attributes->devicePointer, const_cast<void*>(pointer));
}

// Streams and events never have anything to wait for.
cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned) {
  return answer(stream, reinterpret_cast<cudaStream_t>(&any_handle));
}
cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned) {
  return answer(event, reinterpret_cast<cudaEvent_t>(&any_handle));
}
cudaError_t cudaDeviceSynchronize() {
  return cudaSuccess;
}
cudaError_t cudaStreamDestroy(cudaStream_t) {
  return cudaSuccess;
}
cudaError_t cudaStreamSynchronize(cudaStream_t) {
  return cudaSuccess;
}
cudaError_t cudaStreamWaitEvent(cudaStream_t, cudaEvent_t, unsigned) {
  return cudaSuccess;
}
cudaError_t cudaEventDestroy(cudaEvent_t) {
  return cudaSuccess;
}
cudaError_t cudaEventRecord(cudaEvent_t, cudaStream_t) {
  return cudaSuccess;
}
cudaError_t cudaEventQuery(cudaEvent_t) {
  return cudaSuccess;
}
cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t, cudaEvent_t) {
  *milliseconds = 0;  // The interpreter knows nothing of time.
  return cudaSuccess;
}
cudaError_t cudaEventSynchronize(cudaEvent_t) {
  return cudaSuccess;
}

// There is no OpenGL to share buffers with.
cudaError_t cudaGLGetDevices(unsigned*, int*, unsigned, int) {
  return cudaErrorNotSupported;
}
cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource_t*, unsigned, unsigned) {
  return cudaErrorNotSupported;
}
cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t) {
  return cudaErrorNotSupported;
}
cudaError_t cudaGraphicsMapResources(int, cudaGraphicsResource_t*, cudaStream_t) {
  return cudaErrorNotSupported;
}
cudaError_t cudaGraphicsUnmapResources(int, cudaGraphicsResource_t*, cudaStream_t) {
  return cudaErrorNotSupported;
}
cudaError_t cudaGraphicsResourceGetMappedPointer(void**, size_t*, cudaGraphicsResource_t) {
  return cudaErrorNotSupported;
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)

}  // extern "C"
