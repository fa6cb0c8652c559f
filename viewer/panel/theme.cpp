// The panel's font, colours and spacing.
#include <cmath>
#include <filesystem>

#include <imgui.h>

#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

/// The system's DejaVu Sans where Debian, Fedora or Arch keep it, else ImGui's own small font.
void load_font(float pixels) {
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  fonts.Clear();
  for (const char* folder : {"truetype/dejavu", "dejavu-sans-fonts", "TTF"}) {
    const auto path = std::filesystem::path("/usr/share/fonts") / folder / "DejaVuSans.ttf";
    std::error_code ignored;
    if (is_regular_file(path, ignored) && fonts.AddFontFromFileTTF(path.c_str(), pixels)) return;
  }
  ImFontConfig config;
  config.SizePixels = pixels;
  fonts.AddFontDefault(&config);
}

void set_colors(ImGuiStyle& style) {
  const auto paint = [&](ImColor color, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = color;
  };
  paint({226, 229, 233}, {ImGuiCol_Text});
  paint({146, 154, 165}, {ImGuiCol_TextDisabled});
  paint({26, 29, 34, 240}, {ImGuiCol_WindowBg});
  paint({19, 21, 25}, {ImGuiCol_MenuBarBg});
  paint({33, 37, 44}, {ImGuiCol_PopupBg, ImGuiCol_Tab});
  paint({41, 46, 54}, {ImGuiCol_FrameBg});
  paint({48, 55, 66}, {ImGuiCol_Header, ImGuiCol_Separator, ImGuiCol_Border});
  paint({56, 65, 78}, {ImGuiCol_Button, ImGuiCol_FrameBgHovered, ImGuiCol_HeaderHovered});
  paint({68, 80, 97}, {ImGuiCol_ButtonHovered, ImGuiCol_FrameBgActive, ImGuiCol_HeaderActive,
                       ImGuiCol_TabHovered, ImGuiCol_ScrollbarGrab});
  paint({44, 110, 122}, {ImGuiCol_ButtonActive, ImGuiCol_TabActive, ImGuiCol_SliderGrab,
                         ImGuiCol_PlotHistogram, ImGuiCol_TextSelectedBg});
  paint({104, 198, 206}, {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive});
  paint({0, 0, 0, 0}, {ImGuiCol_ScrollbarBg});
  paint({0, 0, 0, 130}, {ImGuiCol_ModalWindowDimBg});
}

}  // namespace

void apply_theme(float scale, float density) {
  load_font(std::round(15 * scale));
  ImGui::GetIO().FontGlobalScale = 1 / density;

  ImGuiStyle& style = ImGui::GetStyle();
  style = ImGuiStyle();
  set_colors(style);
  style.WindowPadding = {10, 10};
  style.FramePadding = {7, 4};
  style.ItemSpacing = {8, 4};
  style.IndentSpacing = 10;
  style.ScrollbarSize = 11;
  style.WindowBorderSize = 0;
  style.WindowRounding = style.PopupRounding = 6;
  style.FrameRounding = style.GrabRounding = style.TabRounding = 3;
  style.ScaleAllSizes(scale / density);
}

}  // namespace craton::viewer
