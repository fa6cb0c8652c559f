#include "viewer/app/interactive.h"

#include <imgui.h>

#include "host/base/signals.h"
#include "viewer/panel/tabs.h"

namespace craton::viewer {
namespace {

/// Draws the scene beside the panel.
Scene::Frame show_scene(Scene& scene, glm::ivec2 window_size, float panel_width, bool may_put_off) {
  const ImGuiIO& io = ImGui::GetIO();
  const int left =
      std::min(static_cast<int>(panel_width * io.DisplayFramebufferScale.x), window_size.x - 1);
  const glm::ivec2 size(window_size.x - left, window_size.y);
  const Scene::Frame frame = scene.draw(size, io.DeltaTime, may_put_off);
  glBlitNamedFramebuffer(scene.picture().id(), 0, 0, 0, size.x, size.y, left, 0, window_size.x,
                         size.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  return frame;
}

}  // namespace

void run_interactively(Window& window, Session& session) {
  // ImGui settles its layout in a few frames. After those, an idle viewer only watches its file.
  constexpr int settling_frames = 3;
  // After a slower frame, repainting pauses for as long again, for the panel and chunks to run.
  constexpr double slow_frame_seconds = 0.1;
  double rested_at = 0;
  double painted_at = 0;
  double paint_seconds = 1;
  double last_start = glfwGetTime();
  Scene& scene = session.scene;
  ExportForm export_form;
  int quiet_frames = 0;
  while (!session.has_quit && !is_interrupted()) {
    const double timeout = quiet_frames < settling_frames ? 0 : session.is_busy() ? 0.02 : 0.25;
    const FrameInput input = window.begin_frame(timeout);
    const double start = glfwGetTime();
    // Time spent idle before the first key press must not count as movement.
    if (timeout > 0) ImGui::GetIO().DeltaTime = std::min(ImGui::GetIO().DeltaTime, 1.0F / 60);

    run_shortcuts(input, session);
    Controls controls =
        read_controls(input, scene.navigator().mode(), scene.world().recipe.view.field_of_view);
    // The pointer that holds a sculpt's point does not move the camera.
    if (session.sculpting.dragged) controls.drag = controls.turn = {};
    scene.navigator().advance(controls);
    // A slow renderer animates for only a fifth of the time, and only once all else is drawn.
    const bool is_slow = paint_seconds > slow_frame_seconds;
    if (session.animates) session.time += start - last_start;
    if (!is_slow ||
        (scene.is_complete() && !session.is_busy() && start > painted_at + 4 * paint_seconds))
      scene.set_time(session.time);
    last_start = start;
    const float panel_width = draw_panel(session, export_form);
    session.advance();

    const glm::ivec2 size = window.size();
    Scene::Frame frame = Scene::Frame::unchanged;
    // A failure here, such as a lost GPU, must still leave the user a way to save.
    session.attempt([&] {
      if (size.x > 0 && size.y > 0) frame = show_scene(scene, size, panel_width, start < rested_at);
    });
    window.end_frame();

    const Document& document = session.document;
    window.set_title(document.name() + (document.has_unsaved_edits() ? " *" : "") + " - Craton");
    if (frame == Scene::Frame::painted) {
      const double seconds = glfwGetTime() - start;
      painted_at = start + seconds;
      paint_seconds = seconds;
      if (seconds > slow_frame_seconds) rested_at = start + 2 * seconds;
      session.frame_seconds = glm::mix(session.frame_seconds, seconds, std::min(8 * seconds, 1.0));
    }
    quiet_frames = frame != Scene::Frame::unchanged || input.is_eventful
                       ? 0
                       : std::min(quiet_frames + 1, settling_frames);
  }
}

}  // namespace craton::viewer
