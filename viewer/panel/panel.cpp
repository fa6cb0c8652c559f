// The panel: its menus and tabs, and what is drawn over the picture.
#include <algorithm>

#include "craton/recipe_io.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

void draw_menus(Session& session) {
  Document& document = session.document;
  if (ImGui::BeginMenu("File")) {
    if (ImGui::MenuItem("Open...", "Ctrl+O")) session.ask_to_open();
    if (ImGui::MenuItem("Save", "Ctrl+S")) session.save();
    if (ImGui::MenuItem("Save as...", "Ctrl+Shift+S")) session.save_as();
    if (ImGui::MenuItem("Screenshot", "F12")) session.take_screenshot();
    ImGui::Separator();
    if (ImGui::MenuItem("Quit", "Ctrl+Q")) session.quit();
    ImGui::EndMenu();
  }
  if (ImGui::BeginMenu("Edit")) {
    if (ImGui::MenuItem("Undo", "Ctrl+Z", false, document.can_undo())) document.undo();
    if (ImGui::MenuItem("Redo", "Ctrl+Y", false, document.can_redo())) document.redo();
    ImGui::EndMenu();
  }
  if (ImGui::BeginMenu("Presets")) {
    for (const Preset& preset : presets()) {
      const std::string name(preset.name);
      if (ImGui::MenuItem(name.c_str())) session.open(name);
      tooltip(preset.summary);
    }
    ImGui::EndMenu();
  }
  const std::string name = document.name() + (document.has_unsaved_edits() ? " *" : "");
  const float room = ImGui::GetContentRegionAvail().x - ImGui::CalcTextSize(name.c_str()).x;
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(room, 0.0F));
  ImGui::TextDisabled("%s", name.c_str());
}

void draw_tab(const char* title, const std::function<void()>& contents) {
  if (!ImGui::BeginTabItem(title)) return;
  ImGui::BeginChild("contents");
  contents();
  ImGui::EndChild();
  ImGui::EndTabItem();
}

}  // namespace

float draw_panel(Session& session, ExportForm& export_form) {
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  const float width = session.shows_panel ? std::min(em(25), screen.x) : 0;
  session.sculpting.is_shown = false;
  if (session.shows_panel) {
    ImGui::SetNextWindowPos({0, 0});
    ImGui::SetNextWindowSize({width, screen.y});
    ImGui::SetNextWindowBgAlpha(1);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::Begin(
        "panel", nullptr,
        ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove | ImGuiWindowFlags_MenuBar);
    ImGui::PopStyleVar();
    if (ImGui::BeginMenuBar()) {
      draw_menus(session);
      ImGui::EndMenuBar();
    }
    if (ImGui::BeginTabBar("tabs")) {
      draw_tab(" Recipe ", [&] { draw_recipe_tab(session); });
      draw_tab(" View ", [&] { draw_view_tab(session); });
      draw_tab(" Export ", [&] { draw_export_tab(session, export_form); });
      draw_tab(" Sculpt ", [&] { draw_sculpt_tab(session); });
      ImGui::EndTabBar();
    }
    ImGui::End();
  }
  sculpt_with_pointer(session, width);
  draw_overlays(session, width);
  draw_dialog(session);
  if (!ImGui::IsAnyItemActive() && !session.sculpting.dragged) session.document.end_step();
  return width;
}

}  // namespace craton::viewer
