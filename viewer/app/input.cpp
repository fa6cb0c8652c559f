// Maps the keyboard and mouse input that the panel does not capture.
#include <algorithm>

#include <imgui.h>

#include "viewer/app/interactive.h"

namespace craton::viewer {
namespace {

void run_control_shortcut(KeyPress press, Session& session) {
  const bool with_shift = (press.modifiers & GLFW_MOD_SHIFT) != 0;
  const bool is_typing = ImGui::GetIO().WantTextInput;  // A text box has an undo of its own.
  if (press.key == GLFW_KEY_O) session.ask_to_open();
  if (press.key == GLFW_KEY_S) with_shift ? session.save_as() : session.save();
  if (press.key == GLFW_KEY_Q) session.quit();
  if (is_typing) return;
  if (press.key == GLFW_KEY_Y) session.document.redo();
  if (press.key == GLFW_KEY_Z) with_shift ? session.document.redo() : session.document.undo();
}

template <class Enum>
Enum next_of(Enum value, Enum last) {
  return value == last ? Enum{} : static_cast<Enum>(static_cast<int>(value) + 1);
}

void run_plain_shortcut(int key, Session& session) {
  Scene& scene = session.scene;
  if (key >= GLFW_KEY_1 && key <= GLFW_KEY_3) {
    scene.navigator().set_mode(static_cast<CameraMode>(key - GLFW_KEY_1));
  }
  if (key == GLFW_KEY_HOME) scene.open(scene.world().opening());
  if (key == GLFW_KEY_F12) session.take_screenshot();
  if (key == GLFW_KEY_F1) session.shows_keys = !session.shows_keys;
  if (key == GLFW_KEY_TAB) session.shows_panel = !session.shows_panel;
  if (key == GLFW_KEY_V) session.switch_volume();

  SceneSettings settings = scene.settings();
  DrawMode& mode = settings.terrain.mode;
  if (!scene.world().block) {
    if (key == GLFW_KEY_M) mode = next_of(mode, DrawMode::coverage);
  } else if (key == GLFW_KEY_C) {
    settings.cut.axis = next_of(settings.cut.axis, Axis::z);
  } else if (key == GLFW_KEY_PAGE_UP || key == GLFW_KEY_PAGE_DOWN) {
    const float step = key == GLFW_KEY_PAGE_UP ? 1.0F / 32 : -1.0F / 32;
    settings.cut.share = std::clamp(settings.cut.share + step, 0.0F, 1.0F);
  }
  scene.set_settings(settings);
}

}  // namespace

void run_shortcuts(const FrameInput& input, Session& session) {
  if (input.asks_to_close) session.quit();
  if (session.prompt) return;
  if (input.dropped_file) session.open(*input.dropped_file);
  for (const KeyPress press : input.presses) {
    if ((press.modifiers & GLFW_MOD_CONTROL) != 0) {
      run_control_shortcut(press, session);
    } else if (!ImGui::GetIO().WantTextInput && (press.modifiers & GLFW_MOD_ALT) == 0) {
      run_plain_shortcut(press.key, session);
    }
  }
}

Controls read_controls(const FrameInput& input, CameraMode mode, double field_of_view) {
  const ImGuiIO& io = ImGui::GetIO();
  Controls controls{.seconds = io.DeltaTime, .boost = io.KeyShift ? 4.0 : 1.0};
  if (!io.WantCaptureKeyboard && !io.KeyCtrl) {
    const auto axis = [&](int less, int more) {
      return static_cast<double>(input.held[more]) - static_cast<double>(input.held[less]);
    };
    controls.move = {axis(GLFW_KEY_A, GLFW_KEY_D), axis(GLFW_KEY_Q, GLFW_KEY_E),
                     axis(GLFW_KEY_S, GLFW_KEY_W)};
    controls.turn =
        glm::dvec2(axis(GLFW_KEY_LEFT, GLFW_KEY_RIGHT), axis(GLFW_KEY_DOWN, GLFW_KEY_UP)) *
        std::min(controls.seconds, 0.25);
  }
  if (io.WantCaptureMouse || io.DisplaySize.y <= 0) return controls;

  controls.wheel = io.MouseWheel;
  if (!ImGui::IsAnyMouseDown()) return controls;
  const glm::dvec2 pull = glm::dvec2(io.MouseDelta.x, -io.MouseDelta.y) *
                          (glm::radians(field_of_view) / io.DisplaySize.y);
  if (mode == CameraMode::orbit && io.MouseDown[ImGuiMouseButton_Left] && !io.KeyCtrl) {
    controls.drag = pull;
  } else {
    controls.turn += pull * (mode == CameraMode::orbit ? 3.0 : 2.0);
  }
  return controls;
}

}  // namespace craton::viewer
