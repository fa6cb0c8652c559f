// OpenGL buffers that kernels write into. Nothing here links OpenGL: the driver does the sharing.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "cuda/runtime/stream.h"

struct cudaGraphicsResource;

namespace craton::gpu {

/// The GPU that draws for this thread's OpenGL context, if it is one that CUDA can use.
std::optional<int> device_of_gl_context();

/// Registers buffers with CUDA for its lifetime, during which they must not be resized or deleted.
/// Create, use and destroy it on the thread where their OpenGL context is current.
class GlBuffers {
 public:
  /// Throws a system Error if interop is unavailable, as with a context on another GPU.
  explicit GlBuffers(const std::vector<unsigned>& names);

  /// Maps the buffers and calls `use` with a device pointer for each, to enqueue work on `stream`.
  /// Contents are preserved. Later OpenGL commands wait for that work; the host does not.
  void with_mapped(const Stream& stream,
                   const std::function<void(std::span<void* const>)>& use) const;

 private:
  struct Unregister {
    void operator()(cudaGraphicsResource* resource) const noexcept;
  };

  std::vector<std::unique_ptr<cudaGraphicsResource, Unregister>> resources_;
};

}  // namespace craton::gpu
