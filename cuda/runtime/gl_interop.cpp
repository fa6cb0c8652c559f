#include "cuda/runtime/gl_interop.h"

#include "cuda/runtime/check.h"

// Declared as in cuda_gl_interop.h, so that builds with no viewer need no OpenGL headers.
extern "C" cudaError_t cudaGraphicsGLRegisterBuffer(cudaGraphicsResource** resource,
                                                    unsigned buffer, unsigned flags);
extern "C" cudaError_t cudaGLGetDevices(unsigned* count, int* devices, unsigned room, int list);

namespace craton::gpu {

std::optional<int> device_of_gl_context() {
  constexpr int all_of_the_contexts = 1;  // cudaGLDeviceListAll.
  unsigned count = 0;
  int device = 0;
  if (cudaGLGetDevices(&count, &device, 1, all_of_the_contexts) == cudaSuccess && count > 0) {
    return device;
  }
  cudaGetLastError();  // Or the next launch would report this failure as its own.
  return std::nullopt;
}

GlBuffers::GlBuffers(const std::vector<unsigned>& names) {
  resources_.reserve(names.size());
  for (const unsigned name : names) {
    cudaGraphicsResource* resource = nullptr;
    // WriteDiscard may lose the whole of a buffer, and a pool is written slot by slot.
    check(cudaGraphicsGLRegisterBuffer(&resource, name, cudaGraphicsRegisterFlagsNone),
          "cudaGraphicsGLRegisterBuffer");
    resources_.emplace_back(resource);
  }
}

void GlBuffers::Unregister::operator()(cudaGraphicsResource* resource) const noexcept {
  cudaGraphicsUnregisterResource(resource);
}

void GlBuffers::with_mapped(const Stream& stream,
                            const std::function<void(std::span<void* const>)>& use) const {
  std::vector<cudaGraphicsResource*> handles(resources_.size());
  for (size_t index = 0; index < handles.size(); ++index) handles[index] = resources_[index].get();
  const auto count = static_cast<int>(handles.size());
  const auto unmap = [&] {
    return cudaGraphicsUnmapResources(count, handles.data(), stream.handle());
  };

  check(cudaGraphicsMapResources(count, handles.data(), stream.handle()),
        "cudaGraphicsMapResources");
  try {
    // A buffer may be at a new address each time.
    std::vector<void*> pointers(handles.size());
    for (size_t index = 0; index < handles.size(); ++index) {
      size_t bytes = 0;
      check(cudaGraphicsResourceGetMappedPointer(&pointers[index], &bytes, handles[index]),
            "cudaGraphicsResourceGetMappedPointer");
    }
    use(pointers);
  } catch (...) {
    unmap();
    throw;
  }
  check(unmap(), "cudaGraphicsUnmapResources");
}

}  // namespace craton::gpu
