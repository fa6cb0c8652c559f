#include "viewer/panel/widgets.h"

#include <array>

namespace craton::viewer {

void text(std::string_view words) {
  ImGui::TextUnformatted(words.data(), words.data() + words.size());
}

void wrapped_text(std::string_view words, const ImVec4& color) {
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextWrapped("%.*s", static_cast<int>(words.size()), words.data());
  ImGui::PopStyleColor();
}

const ImVec4& dim_color() {
  return ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled);
}

void heading(const char* title) {
  ImGui::Dummy({0, em(0.3F)});
  wrapped_text(title, ImGui::GetStyleColorVec4(ImGuiCol_CheckMark));
  ImGui::Separator();
}

void tooltip(std::string_view help) {
  if (help.empty() || !ImGui::IsItemHovered()) return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(em(22));
  text(help);
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void label(std::string_view name, std::string_view help) {
  ImGui::AlignTextToFramePadding();
  text(name);
  tooltip(help);
  ImGui::SameLine(em(9));
  ImGui::SetNextItemWidth(-1);
}

bool text_box(const char* id, std::string& value, const char* hint) {
  // ImGui returns the text while it is typed, but not in the frame when the box loses focus.
  static std::string typed;
  std::array<char, 4096> buffer{};
  value.copy(buffer.data(), buffer.size() - 1);
  const IdScope scope(id);
  ImGui::InputTextWithHint("", hint, buffer.data(), buffer.size());
  if (ImGui::IsItemEdited()) typed = buffer.data();
  if (!ImGui::IsItemDeactivatedAfterEdit()) return false;
  value = typed;
  return true;
}

bool drop_down(const char* id, size_t& index, std::span<const std::string_view> names) {
  const IdScope scope(id);
  const size_t before = index;
  if (ImGui::BeginCombo("", std::string(names[index]).c_str())) {
    for (size_t i = 0; i < names.size(); ++i) {
      const IdScope entry(i);
      if (ImGui::Selectable(std::string(names[i]).c_str(), i == index)) index = i;
    }
    ImGui::EndCombo();
  }
  return index != before;
}

bool segments(const char* id, size_t& index, std::span<const std::string_view> names) {
  const IdScope scope(id);
  const size_t before = index;
  const auto count = static_cast<float>(names.size());
  const float gap = em(0.15F);
  const float width = (ImGui::GetContentRegionAvail().x - 1 - gap * (count - 1)) / count;
  for (size_t i = 0; i < names.size(); ++i) {
    if (i > 0) ImGui::SameLine(0, gap);
    const ImGuiCol fill = i == before ? ImGuiCol_ButtonActive : ImGuiCol_FrameBg;
    ImGui::PushStyleColor(ImGuiCol_Button, ImGui::GetStyleColorVec4(fill));
    if (ImGui::Button(std::string(names[i]).c_str(), {width, 0})) index = i;
    ImGui::PopStyleColor();
  }
  return index != before;
}

bool slider_row(const char* name, float& value, float min, float max, const char* format,
                std::string_view help) {
  label(name, help);
  const IdScope scope(name);
  return ImGui::SliderFloat("", &value, min, max, format, ImGuiSliderFlags_AlwaysClamp);
}

void check_row(const char* name, bool& value, std::string_view help) {
  label(name, help);
  const IdScope scope(name);
  ImGui::Checkbox("", &value);
}

}  // namespace craton::viewer
