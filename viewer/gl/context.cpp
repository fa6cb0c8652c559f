#include "viewer/gl/context.h"

#include <array>
#include <span>
#include <vector>

#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "host/base/error.h"

namespace craton::gl {
namespace {

template <class Function>
Function find_extension(const char* name) {
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): how EGL hands out extensions.
  return reinterpret_cast<Function>(eglGetProcAddress(name));
}

/// Only NVIDIA's driver knows the attribute.
bool is_cuda_device(EGLDeviceEXT device, int number) {
  const auto query = find_extension<PFNEGLQUERYDEVICEATTRIBEXTPROC>("eglQueryDeviceAttribEXT");
  EGLAttrib found = -1;
  return query != nullptr && query(device, EGL_CUDA_DEVICE_NV, &found) == EGL_TRUE &&
         found == number;
}

/// Each device in turn, which is how NVIDIA's driver works headless, then Mesa's own choice.
std::vector<EGLDisplay> headless_displays(int cuda_device) {
  std::array<EGLDeviceEXT, 16> devices{};
  EGLint count = 0;
  const auto query = find_extension<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  if (query != nullptr) query(devices.size(), devices.data(), &count);

  std::vector<EGLDisplay> displays;
  for (EGLDeviceEXT device : std::span(devices).first(count)) {
    displays.insert(is_cuda_device(device, cuda_device) ? displays.begin() : displays.end(),
                    eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, device, nullptr));
  }
  displays.push_back(eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr));
  return displays;
}

bool make_context_current(EGLDisplay display) {
  constexpr std::array<EGLint, 7> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                             4,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             5,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             EGL_NONE};
  eglBindAPI(EGL_OPENGL_API);
  EGLContext context =
      eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, attributes.data());
  return context != EGL_NO_CONTEXT &&
         eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_TRUE;
}

}  // namespace

void fail_old_opengl(const std::string& detail) {
  fail_system(
      "the viewer needs OpenGL 4.5, which this graphics driver lacks ({}). Update the driver, or "
      "set LIBGL_ALWAYS_SOFTWARE=1 to draw with Mesa on the CPU",
      detail);
}

void load_functions(GLADloadfunc find_function) {
  const int version = gladLoadGL(find_function);
  if (version < GLAD_MAKE_VERSION(4, 5)) {
    fail_old_opengl(
        fmt::format("it has {}.{}", GLAD_VERSION_MAJOR(version), GLAD_VERSION_MINOR(version)));
  }
  glClipControl(GL_LOWER_LEFT, GL_ZERO_TO_ONE);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
}

std::string renderer_name() {
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-reinterpret-cast): OpenGL's strings are unsigned.
  return reinterpret_cast<const char*>(glGetString(GL_RENDERER));
}

OffscreenContext::OffscreenContext(int cuda_device) {
  bool found_driver = false;
  for (EGLDisplay display : headless_displays(cuda_device)) {
    if (eglInitialize(display, nullptr, nullptr) != EGL_TRUE) continue;
    found_driver = true;
    display_.reset(display);
    if (make_context_current(display)) {
      load_functions(eglGetProcAddress);
      return;
    }
  }
  if (found_driver) fail_old_opengl("EGL refused the context");
  fail_system(
      "no EGL driver can draw without a display. Install your GPU's driver, or the packages "
      "libegl-mesa0 and libgl1-mesa-dri to draw on the CPU");
}

void OffscreenContext::Release::operator()(void* display) const {
  eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglTerminate(display);
}

}  // namespace craton::gl
