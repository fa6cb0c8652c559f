// OpenGL buffers that kernels write into. Nothing here links OpenGL: the driver does the sharing.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "cuda/runtime/stream.h"

struct cudaGraphicsResource;

namespace craton::gpu {

/// Keeps buffers registered while it lives, during which they are neither resized nor deleted.
/// Make, use and destroy it on the thread where their context is current.
class GlBuffers {
 public:
  /// Throws a system Error where there is no sharing, such as with a context on another GPU.
  explicit GlBuffers(const std::vector<unsigned>& names);

  /// Calls `use` with a device pointer for each buffer, for work on `stream` that it enqueues.
  /// The buffers keep their contents. OpenGL's later commands wait for that work, the host does
  /// not.
  void with_mapped(const Stream& stream,
                   const std::function<void(std::span<void* const>)>& use) const;

 private:
  struct Unregister {
    void operator()(cudaGraphicsResource* resource) const noexcept;
  };

  std::vector<std::unique_ptr<cudaGraphicsResource, Unregister>> resources_;
};

}  // namespace craton::gpu
