// A GLFW window with an OpenGL 4.5 context and Dear ImGui in it.
#pragma once

#include <bitset>
#include <deque>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <GLFW/glfw3.h>
#include <glm/vec2.hpp>

namespace craton::viewer {

struct KeyPress {
  int key = 0;  ///< GLFW's code. A letter's is that of the letter in the user's layout.
  int modifiers = 0;
};

/// What happened in one frame. The mouse is in ImGui's own state.
struct FrameInput {
  std::vector<KeyPress> presses;
  std::bitset<GLFW_KEY_LAST + 1> held;  ///< By their places on a US keyboard.
  std::optional<std::string> dropped_file;
  bool asks_to_close = false;
  bool is_eventful = false;
};

class Window {
 public:
  /// Throws a system Error if there is no display, or no OpenGL 4.5.
  explicit Window(glm::ivec2 size);
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  /// Waits up to `timeout` seconds for an event, and starts an ImGui frame.
  FrameInput begin_frame(double timeout);
  /// Draws ImGui over what the window's framebuffer holds, and shows it.
  void end_frame();

  /// In pixels. 0 while the window is minimised.
  [[nodiscard]] glm::ivec2 size() const;
  void set_title(const std::string& title);

 private:
  struct Event {
    enum class Kind { key, character, button, motion, wheel };

    Kind kind;
    int code = 0;
    int action = 0;
    int modifiers = 0;
    glm::dvec2 amount{0};
  };
  struct Close {
    void operator()(GLFWwindow* window) const;
  };

  void listen();
  void follow_screen_scale();
  void deliver_events();
  void deliver(const Event& event);

  std::unique_ptr<GLFWwindow, Close> window_;
  std::deque<Event> events_;
  FrameInput input_;
  std::bitset<3> buttons_;
  glm::dvec2 pointer_{-1e9};
  float scale_ = 0;
  std::string title_;
};

}  // namespace craton::viewer
