#include "viewer/app/window.h"

#include <utility>

#include <backends/imgui_impl_glfw.h>
#include <backends/imgui_impl_opengl3.h>

#include "host/base/error.h"
#include "viewer/gl/context.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

std::string glfw_failure() {
  const char* reason = nullptr;
  glfwGetError(&reason);
  return reason != nullptr ? reason : "no reason given";
}

GLFWwindow* open_window(glm::ivec2 size) {
  if (glfwInit() != GLFW_TRUE) {
    fail_system(
        "there is no display to open a window on ({}). To draw a picture without one, add "
        "--screenshot FILE.png",
        glfw_failure());
  }
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 5);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
  GLFWwindow* window = glfwCreateWindow(size.x, size.y, "Craton", nullptr, nullptr);
  if (window == nullptr) {
    const std::string reason = glfw_failure();
    glfwTerminate();
    gl::fail_old_opengl(reason);
  }
  return window;
}

/// Maps a key to the user's layout, so that Ctrl+Z is the key marked Z.
int key_in_layout(int key) {
  const char* name = key == GLFW_KEY_UNKNOWN ? nullptr : glfwGetKeyName(key, 0);
  return name != nullptr && *name >= 'a' && *name <= 'z' ? GLFW_KEY_A + (*name - 'a') : key;
}

Window& owner_of(GLFWwindow* window) {
  return *static_cast<Window*>(glfwGetWindowUserPointer(window));
}

}  // namespace

void Window::Close::operator()(GLFWwindow* window) const {
  glfwDestroyWindow(window);
  glfwTerminate();
}

Window::Window(glm::ivec2 size) : window_(open_window(size)) {
  glfwMakeContextCurrent(window_.get());
  gl::load_functions(glfwGetProcAddress);
  glfwSwapInterval(1);
  listen();
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui::GetIO().ConfigDragClickToInputText = true;
#if IMGUI_VERSION_NUM >= 18900
  ImGui::GetIO().ConfigInputTrickleEventQueue = false;  // deliver_events() sets the pace.
#endif
  ImGui_ImplGlfw_InitForOpenGL(window_.get(), false);
  ImGui_ImplOpenGL3_Init("#version 450 core");
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Window::listen() {
  using Kind = Event::Kind;
  GLFWwindow* handle = window_.get();
  glfwSetWindowUserPointer(handle, this);
  glfwSetKeyCallback(handle, [](GLFWwindow* window, int key, int, int action, int modifiers) {
    if (key == GLFW_KEY_UNKNOWN || action == GLFW_REPEAT) return;
    owner_of(window).events_.push_back({Kind::key, key, action, modifiers});
  });
  glfwSetCharCallback(handle, [](GLFWwindow* window, unsigned character) {
    owner_of(window).events_.push_back({Kind::character, static_cast<int>(character)});
  });
  glfwSetMouseButtonCallback(handle, [](GLFWwindow* window, int button, int action, int) {
    owner_of(window).events_.push_back({Kind::button, button, action});
  });
  glfwSetCursorPosCallback(handle, [](GLFWwindow* window, double x, double y) {
    owner_of(window).events_.push_back({.kind = Kind::motion, .amount = {x, y}});
  });
  glfwSetScrollCallback(handle, [](GLFWwindow* window, double x, double y) {
    owner_of(window).events_.push_back({.kind = Kind::wheel, .amount = {x, y}});
  });
  glfwSetDropCallback(handle, [](GLFWwindow* window, int count, const char** paths) {
    if (count > 0) owner_of(window).input_.dropped_file = *paths;
  });
  glfwSetWindowCloseCallback(
      handle, [](GLFWwindow* window) { owner_of(window).input_.asks_to_close = true; });
}

FrameInput Window::begin_frame(double timeout) {
  if (timeout > 0 && events_.empty()) {
    glfwWaitEventsTimeout(timeout);
  } else {
    glfwPollEvents();
  }
  follow_screen_scale();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  deliver_events();
  ImGui::NewFrame();
  return std::exchange(input_, {.held = input_.held});
}

/// ImGui samples input state once a frame. So that a slow frame loses no click or key, each frame
/// takes events only up to the first one that a later event could mask.
void Window::deliver_events() {
  bool has_moved = false;
  input_.is_eventful = !events_.empty();
  while (!events_.empty()) {
    const Event event = events_.front();
    const bool is_button = event.kind == Event::Kind::button;
    if (is_button && has_moved) break;
    events_.pop_front();
    deliver(event);
    has_moved |= event.kind == Event::Kind::motion;
    const bool is_typing = event.code < GLFW_KEY_ESCAPE && ImGui::GetIO().WantTextInput &&
                           (event.modifiers & GLFW_MOD_CONTROL) == 0;
    if (is_button || (event.kind == Event::Kind::key && !is_typing)) break;
  }
  ImGuiIO& io = ImGui::GetIO();
#if IMGUI_VERSION_NUM >= 18900
  // These replace the backend's, which tell how things stand after the events that still wait.
  const auto& held = input_.held;
  io.AddKeyEvent(ImGuiMod_Ctrl, held[GLFW_KEY_LEFT_CONTROL] || held[GLFW_KEY_RIGHT_CONTROL]);
  io.AddKeyEvent(ImGuiMod_Shift, held[GLFW_KEY_LEFT_SHIFT] || held[GLFW_KEY_RIGHT_SHIFT]);
  io.AddKeyEvent(ImGuiMod_Alt, held[GLFW_KEY_LEFT_ALT] || held[GLFW_KEY_RIGHT_ALT]);
  io.AddMousePosEvent(static_cast<float>(pointer_.x), static_cast<float>(pointer_.y));
  for (int i = 0; std::cmp_less(i, buttons_.size()); ++i) io.AddMouseButtonEvent(i, buttons_[i]);
#else
  io.MousePos = {static_cast<float>(pointer_.x), static_cast<float>(pointer_.y)};
  for (size_t i = 0; i < buttons_.size(); ++i) io.MouseDown[i] = buttons_[i];
#endif
}

void Window::deliver(const Event& event) {
  const bool is_down = event.action == GLFW_PRESS;
  switch (event.kind) {
    case Event::Kind::key:
#if IMGUI_VERSION_NUM >= 18900  // It looks the key up in the layout itself.
      ImGui_ImplGlfw_KeyCallback(window_.get(), event.code, 0, event.action, event.modifiers);
#else
      ImGui_ImplGlfw_KeyCallback(window_.get(), key_in_layout(event.code), 0, event.action,
                                 event.modifiers);
#endif
      input_.held[event.code] = is_down;
      if (is_down) input_.presses.push_back({key_in_layout(event.code), event.modifiers});
      break;
    case Event::Kind::character:
      ImGui_ImplGlfw_CharCallback(window_.get(), event.code);
      break;
    case Event::Kind::button:
      if (std::cmp_less(event.code, buttons_.size())) buttons_[event.code] = is_down;
      break;
    case Event::Kind::motion:
      pointer_ = event.amount;
      break;
    case Event::Kind::wheel:
      ImGui_ImplGlfw_ScrollCallback(window_.get(), event.amount.x, event.amount.y);
      break;
  }
}

void Window::follow_screen_scale() {
  float scale = 1;
  int width = 0;
  glfwGetWindowContentScale(window_.get(), &scale, nullptr);
  glfwGetWindowSize(window_.get(), &width, nullptr);
  if (scale == scale_) return;
  const bool is_measurable = width > 0 && size().x > 0;
  apply_theme(scale, is_measurable ? static_cast<float>(size().x) / static_cast<float>(width) : 1);
  if (std::exchange(scale_, scale) == 0) return;
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
}

void Window::end_frame() {
  ImGui::Render();
  if (size().x == 0) return;
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window_.get());
}

glm::ivec2 Window::size() const {
  glm::ivec2 pixels(0);
  if (glfwGetWindowAttrib(window_.get(), GLFW_ICONIFIED) == GLFW_FALSE) {
    glfwGetFramebufferSize(window_.get(), &pixels.x, &pixels.y);
  }
  return pixels;
}

void Window::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(window_.get(), title.c_str());
}

}  // namespace craton::viewer
