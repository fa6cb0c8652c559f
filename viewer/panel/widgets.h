// The panel's building blocks: a label on the left, and a control that fills the rest of the row.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include <imgui.h>

namespace craton::viewer {

inline const ImVec4 error_color(1.0F, 0.52F, 0.45F, 1);
inline const ImVec4 warning_color(0.98F, 0.8F, 0.42F, 1);

/// `count` font sizes, in pixels. The panel measures everything so, to fit any screen.
inline float em(float count) {
  return count * ImGui::GetFontSize();
}

/// Draws text as it is, never as a format string.
void text(std::string_view words);
void wrapped_text(std::string_view words, const ImVec4& color);
const ImVec4& dim_color();
void heading(const char* title);

/// Adds a tooltip to the item just drawn.
void tooltip(std::string_view help);

/// Starts a row. The next control fills it.
void label(std::string_view name, std::string_view help = {});

/// Each returns whether the value changed. A text changes when the user leaves its box.
bool text_box(const char* id, std::string& value, const char* hint = "");
bool drop_down(const char* id, size_t& index, std::span<const std::string_view> names);
/// Buttons side by side, of which one is down.
bool segments(const char* id, size_t& index, std::span<const std::string_view> names);

/// A whole row that picks an enum's value from its names, in order.
template <class Enum, class Names = std::initializer_list<std::string_view>>
bool choice_row(const char* name, Enum& value, const Names& names, std::string_view help = {}) {
  auto index = static_cast<size_t>(value);
  label(name, help);
  const bool changed =
      names.size() <= 3 ? segments(name, index, names) : drop_down(name, index, names);
  value = static_cast<Enum>(index);
  return changed;
}

bool slider_row(const char* name, float& value, float min, float max, const char* format,
                std::string_view help = {});
void check_row(const char* name, bool& value, std::string_view help = {});

/// Pushes an ImGui ID for the widgets in a scope.
class IdScope {
 public:
  explicit IdScope(std::string_view id) { ImGui::PushID(id.data(), id.data() + id.size()); }
  explicit IdScope(size_t index) { ImGui::PushID(static_cast<int>(index)); }
  IdScope(const IdScope&) = delete;
  IdScope& operator=(const IdScope&) = delete;
  ~IdScope() { ImGui::PopID(); }
};

/// `scale` is the monitor's content scale, and `density` the framebuffer's pixels per ImGui unit.
/// Rebuild the font texture afterwards.
void apply_theme(float scale, float density);

}  // namespace craton::viewer
