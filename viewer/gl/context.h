// Loading OpenGL, and a context that needs no display.
#pragma once

#include <glad/gl.h>

#include <memory>
#include <string>

namespace craton::gl {

/// Loads the current context's functions, and makes clip-space depth run from 0 to 1, which
/// reversed depth needs. Throws a system Error if the context is older than OpenGL 4.5.
void load_functions(GLADloadfunc find_function);

/// Throws the system Error for a driver that has no OpenGL 4.5. `detail` is the driver's reason.
[[noreturn]] void fail_old_opengl(const std::string& detail);

/// The name of the GPU or software renderer behind the current context.
std::string renderer_name();

/// An OpenGL 4.5 core context with no window, current on this thread while it lives.
class OffscreenContext {
 public:
  /// Takes the GPU that CUDA gives that number, else the first that works, else a software
  /// renderer. Throws a system Error.
  explicit OffscreenContext(int cuda_device = 0);

 private:
  struct Release {
    void operator()(void* display) const;
  };

  std::unique_ptr<void, Release> display_;
};

}  // namespace craton::gl
