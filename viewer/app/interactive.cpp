#include "viewer/app/interactive.h"

#include <imgui.h>

#include "viewer/app/input.h"
#include "viewer/panel/panel.h"

namespace craton::viewer {
namespace {

/// Draws the scene beside the panel. Returns whether the picture changed.
bool show_scene(Scene& scene, glm::ivec2 window_size, float panel_width) {
  const ImGuiIO& io = ImGui::GetIO();
  const int left =
      std::min(static_cast<int>(panel_width * io.DisplayFramebufferScale.x), window_size.x - 1);
  const glm::ivec2 size(window_size.x - left, window_size.y);
  const bool has_changed = scene.draw(size, io.DeltaTime);
  glBlitNamedFramebuffer(scene.picture().id(), 0, 0, 0, size.x, size.y, left, 0, window_size.x,
                         size.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  return has_changed;
}

}  // namespace

void run_interactively(Window& window, Session& session) {
  // ImGui settles its layout in a few frames. After those, an idle viewer only watches its file.
  constexpr int settling_frames = 3;
  Scene& scene = session.scene;
  Panel panel;
  int quiet_frames = 0;
  while (!session.has_quit) {
    const double patience = quiet_frames < settling_frames ? 0 : session.is_busy() ? 0.02 : 0.25;
    const FrameInput input = window.begin_frame(patience);
    const double start = glfwGetTime();
    // Time spent waiting for the first key is no time spent moving.
    if (patience > 0) ImGui::GetIO().DeltaTime = std::min(ImGui::GetIO().DeltaTime, 1.0F / 60);

    run_shortcuts(input, session);
    scene.navigator().advance(
        read_controls(input, scene.navigator().mode(), scene.world().recipe.view.field_of_view));
    panel.draw(session);
    session.advance();

    const glm::ivec2 size = window.size();
    bool has_changed = false;
    // A failure here, such as a lost GPU, must still leave the user a way to save.
    session.attempt(
        [&] { has_changed = size.x > 0 && size.y > 0 && show_scene(scene, size, panel.width()); });
    window.end_frame();

    const Document& document = session.document;
    window.set_title(document.name() + (document.has_unsaved_edits() ? " *" : "") + " - Craton");
    if (has_changed) {
      const double seconds = glfwGetTime() - start;
      session.frame_seconds = glm::mix(session.frame_seconds, seconds, std::min(8 * seconds, 1.0));
    }
    quiet_frames =
        has_changed || input.is_eventful ? 0 : std::min(quiet_frames + 1, settling_frames);
  }
}

}  // namespace craton::viewer
