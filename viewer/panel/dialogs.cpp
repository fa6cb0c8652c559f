// A Prompt as a modal window.
#include <array>

#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

#if IMGUI_VERSION_NUM >= 18900
constexpr ImGuiKey keypad_enter = ImGuiKey_KeypadEnter;
#else
constexpr ImGuiKey keypad_enter = ImGuiKey_KeyPadEnter;
#endif

bool was_pressed(ImGuiKey key) {
  return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), false);
}

void edit_answer_text(std::string& input) {
  std::array<char, 4096> buffer{};
  input.copy(buffer.data(), buffer.size() - 1);
  if (!ImGui::IsAnyItemActive() && !ImGui::IsAnyMouseDown()) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-1);
  ImGui::InputText("##input", buffer.data(), buffer.size(), ImGuiInputTextFlags_AutoSelectAll);
  input = buffer.data();
}

}  // namespace

void draw_dialog(Session& session) {
  constexpr const char* name = "question";
  if (!session.prompt) return;
  if (!ImGui::IsPopupOpen(name)) ImGui::OpenPopup(name);
  const ImVec2 screen = ImGui::GetIO().DisplaySize;
  ImGui::SetNextWindowPos({screen.x / 2, screen.y / 3}, ImGuiCond_Always, {0.5F, 0});
  ImGui::SetNextWindowSize({em(27), 0});
  if (!ImGui::BeginPopupModal(name, nullptr, ImGuiWindowFlags_NoDecoration)) return;

  Prompt& prompt = *session.prompt;
  wrapped_text(prompt.text, ImGui::GetStyleColorVec4(ImGuiCol_Text));
  if (prompt.input) edit_answer_text(*prompt.input);
  ImGui::Spacing();
  std::optional<Prompt::Answer> chosen;
  if (was_pressed(ImGuiKey_Enter) || was_pressed(keypad_enter)) chosen = prompt.answers[0];
  for (const Prompt::Answer& answer : prompt.answers) {
    const ImGuiCol fill =
        &answer == prompt.answers.data() ? ImGuiCol_ButtonActive : ImGuiCol_Button;
    ImGui::PushStyleColor(ImGuiCol_Button, ImGui::GetStyleColorVec4(fill));
    if (ImGui::Button(answer.label.c_str(), {em(8.2F), 0})) chosen = answer;
    ImGui::PopStyleColor();
    ImGui::SameLine();
  }
  if (ImGui::Button("Cancel", {em(8.2F), 0}) || was_pressed(ImGuiKey_Escape) || chosen) {
    const std::string input = prompt.input.value_or("");
    ImGui::CloseCurrentPopup();
    session.prompt.reset();
    if (chosen) session.attempt([&] { chosen->act(input); });
  }
  ImGui::EndPopup();
}

}  // namespace craton::viewer
