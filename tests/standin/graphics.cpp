// The stand-in's OpenGL interop. A mapped buffer is a copy in fresh device memory, and the real one
// holds junk until it is unmapped.
#include <utility>
#include <vector>

#include "tests/standin/state.h"

// NOLINTNEXTLINE(readability-identifier-naming): CUDA's name.
struct cudaGraphicsResource {
  const craton::standin::GlDriver* driver;
  unsigned buffer;
  size_t bytes;
  bool discards;
  bool mapped = false;
  void* on_device = nullptr;
};

namespace craton::standin {
namespace {

void expect_unchanged(const cudaGraphicsResource& resource) {
  if (resource.driver->size(resource.buffer) != resource.bytes) {
    report_misuse("a registered buffer was resized or deleted");
  }
}

cudaError_t map_resource(cudaGraphicsResource& resource) {
  if (resource.mapped) return cudaErrorAlreadyMapped;
  expect_unchanged(resource);
  // Allocating before freeing makes sure of a new address.
  void* fresh = nullptr;
  if (const cudaError_t status = cudaMalloc(&fresh, resource.bytes)) return status;
  cudaFree(std::exchange(resource.on_device, fresh));
  const DeviceAccess access;
  if (!resource.discards) resource.driver->read(resource.buffer, resource.bytes, fresh);
  const std::vector<unsigned char> junk(resource.bytes, junk_byte);
  resource.driver->write(resource.buffer, resource.bytes, junk.data());
  resource.mapped = true;
  return cudaSuccess;
}

cudaError_t unmap_resource(cudaGraphicsResource& resource) {
  if (!resource.mapped) return cudaErrorNotMapped;
  const DeviceAccess access;
  resource.driver->write(resource.buffer, resource.bytes, resource.on_device);
  resource.mapped = false;
  return cudaSuccess;
}

}  // namespace
}  // namespace craton::standin

using namespace craton::standin;

// NOLINTBEGIN(*-parameter-name): CUDA's own names are in another style.
extern "C" cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource** resource,
                                                    unsigned buffer, unsigned flags) {
  const Call call;
  if (call.status() != cudaSuccess) return call.status();
  const GlDriver* driver = state().settings.opengl;
  if (driver == nullptr || current_device() != state().settings.opengl_device)
    return cudaErrorUnknown;
  const size_t bytes = driver->size(buffer);
  if (bytes == 0) return cudaErrorInvalidValue;
  const bool discards = flags == cudaGraphicsRegisterFlagsWriteDiscard;
  *resource = new cudaGraphicsResource{driver, buffer, bytes, discards};
  ++state().counts.alive;
  return cudaSuccess;
}

extern "C" cudaError_t cudaGLGetDevices(unsigned* count, int* devices, unsigned /*room*/,
                                        int /*list*/) {
  const Call call;
  if (state().settings.opengl == nullptr) return cudaErrorNoDevice;
  *count = 1;
  *devices = state().settings.opengl_device;
  return call.status();
}

cudaError_t cudaGraphicsUnregisterResource(cudaGraphicsResource_t resource) {
  const Call call;
  expect_unchanged(*resource);
  unmap_resource(*resource);
  cudaFree(resource->on_device);
  delete resource;
  --state().counts.alive;
  return call.status();
}

cudaError_t cudaGraphicsMapResources(int count, cudaGraphicsResource_t* resources,
                                     cudaStream_t stream) {
  const Call call;
  note_mapping(stream, true);
  cudaError_t status = call.status();
  for (int index = 0; index < count && status == cudaSuccess; ++index) {
    status = map_resource(*resources[index]);
  }
  return status;
}

// Only this stream's work reaches OpenGL: what another stream has queued comes too late.
cudaError_t cudaGraphicsUnmapResources(int count, cudaGraphicsResource_t* resources,
                                       cudaStream_t stream) {
  const Call call;
  finish(stream);
  note_mapping(stream, false);
  for (int index = 0; index < count; ++index) {
    if (const cudaError_t status = unmap_resource(*resources[index])) return status;
  }
  return call.status();
}

cudaError_t cudaGraphicsResourceGetMappedPointer(void** pointer, size_t* size,
                                                 cudaGraphicsResource_t resource) {
  const Call call;
  if (!resource->mapped) return cudaErrorNotMapped;
  *pointer = resource->on_device;
  *size = resource->bytes;
  return call.status();
}
// NOLINTEND(*-parameter-name)
