// Overlays on the picture: messages at the top, and key help and statistics at the bottom.
#include <fmt/core.h>

#include "craton/error.h"
#include "host/cli/shell/console.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

constexpr ImGuiWindowFlags floating = ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                                      ImGuiWindowFlags_AlwaysAutoResize |
                                      ImGuiWindowFlags_NoFocusOnAppearing;

void begin_overlay(const char* name, ImVec2 position, ImVec2 pivot) {
  ImGui::SetNextWindowPos(position, ImGuiCond_Always, pivot);
  ImGui::SetNextWindowBgAlpha(0.82F);
  ImGui::Begin(name, nullptr, floating | ImGuiWindowFlags_NoInputs);
}

std::string distance_text(double metres) {
  if (metres >= 1e4) return cli::count_text(std::llround(metres / 1e3)) + " km";
  return fmt::format("{:.{}f} m", metres, metres < 100 ? 1 : 0);
}

void draw_figures(Session& session) {
  const Viewpoint at = session.scene.camera_and_sun().viewpoint;
  text(fmt::format("{:.1f} ms  ·  {}", 1e3 * session.frame_seconds, contents_text(session.scene)));

  const std::string place = session.scene.world().ground.is_sphere()
                                ? fmt::format("{:.4f}°, {:.4f}°", at.place[0], at.place[1])
                                : fmt::format("x {:.0f}, z {:.0f}", at.place[0], at.place[1]);
  const std::string backend = session.scene.terrain().backend_description();
  ImGui::TextDisabled("%s  ·  %s up", place.c_str(), distance_text(at.altitude).c_str());
  ImGui::TextDisabled("%s", backend.substr(0, backend.find(')') + 1).c_str());
}

void draw_keys(CameraMode mode, bool shows_volume) {
  const auto row = [](const char* keys, const char* action) {
    text(keys);
    ImGui::SameLine(em(6.5F));
    ImGui::TextDisabled("%s", action);
  };
  if (mode == CameraMode::orbit) {
    row("Drag", "move the ground");
    row("Right drag", "circle and tilt");
    row("Wheel", "zoom");
  } else {
    row("Drag", "look");
    row("Wheel", "speed");
  }
  row("W A S D", "move; Shift is faster");
  if (mode != CameraMode::walk) row("Q E", "down, up");
  row("1 2 3", "orbit, fly, walk");
  if (shows_volume) {
    row("PgUp PgDn", "move the cut");
    row("C", "turn the cut");
  } else {
    row("M", "next mode");
  }
  row("V", shows_volume ? "surface" : "voxels");
  row("F12", "screenshot");
  row("Tab, F1", "hide panel, keys");
}

void draw_conflict(Document& document) {
  wrapped_text(document.name() + " has changed on disk, and you have unsaved edits.",
               warning_color);
  if (ImGui::Button("Load the file")) document.reload();
  tooltip("Undo brings your edits back.");
  ImGui::SameLine();
  if (ImGui::Button("Keep my edits")) document.keep_edits();
}

void draw_messages(Session& session, float left) {
  const std::vector<std::string> warnings = session.scene.warnings();
  const std::string& file_error = session.document.file_error();
  const std::string& error = file_error.empty() ? session.builder.error() : file_error;
  const bool has_conflict = session.document.has_conflict();
  const std::optional<double> solved = session.builder.drainage_progress();
  const bool is_draining =
      solved || (session.builder.is_busy() && session.scene.world().is_preview);
  if (error.empty() && warnings.empty() && !has_conflict && !session.notice && !is_draining) return;

  const float room = ImGui::GetIO().DisplaySize.x - left;
  ImGui::SetNextWindowPos({left + room / 2, em(0.7F)}, ImGuiCond_Always, {0.5F, 0});
  ImGui::SetNextWindowSize({std::max(std::min(em(36), room - em(1.4F)), em(10)), 0});
  ImGui::Begin("messages", nullptr, floating);
  if (has_conflict) draw_conflict(session.document);
  if (is_draining) {
    ImGui::ProgressBar(static_cast<float>(solved.value_or(0)), {-1, 0}, "Carving rivers and lakes");
  }
  if (!error.empty()) {
    wrapped_text(error, error_color);
    wrapped_text("This is the last terrain that worked.", dim_color());
  }
  for (const std::string& warning : warnings) wrapped_text(spell_options(warning), warning_color);
  if (session.notice) {
    const bool is_error = session.notice->is_error;
    wrapped_text(session.notice->text,
                 is_error ? error_color : ImGui::GetStyleColorVec4(ImGuiCol_Text));
    if (is_error && ImGui::Button("Dismiss")) session.notice.reset();
  }
  ImGui::End();
}

}  // namespace

std::string contents_text(const Scene& scene) {
  if (const auto& block = scene.world().block) {
    const auto [width, height, depth] = block->range.size;
    return fmt::format("{} x {} x {} voxels", width, height, depth);
  }
  const TerrainStatistics figures = scene.terrain().statistics();
  std::string chunks = fmt::format("{} chunks", figures.visible_chunks);
  if (figures.missing_chunks > 0) chunks += fmt::format(" (+{})", figures.missing_chunks);
  if (figures.over_budget) chunks += " (memory full)";
  return fmt::format("{}, {} triangles", chunks,
                     cli::count_text(static_cast<int64_t>(figures.visible_triangles)));
}

void draw_overlays(Session& session, float left) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const float margin = em(0.7F);
  draw_messages(session, left);
  if (session.shows_panel) {
    ImGui::SetNextWindowSizeConstraints({em(24), 0}, screen);  // Steady while the digits change.
    begin_overlay("figures", {left + margin, screen.y - margin}, {0, 1});
    draw_figures(session);
    ImGui::End();
  }
  if (session.shows_keys && screen.x - left > em(20)) {
    const float above_figures = screen.x - left < em(46) && session.shows_panel ? em(5.5F) : 0;
    begin_overlay("keys", {screen.x - margin, screen.y - margin - above_figures}, {1, 1});
    draw_keys(session.scene.navigator().mode(), session.volume.has_value());
    ImGui::End();
  }
}

}  // namespace craton::viewer
