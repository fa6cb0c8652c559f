// Sculpting: picks a sculpt in the panel, and draws and drags its points over the picture.
#include <algorithm>

#include <fmt/core.h>

#include "viewer/document/references.h"
#include "viewer/document/sculpt_tool.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

/// Each handle costs a sample of the ground in every frame.
constexpr size_t most_handles = 500;

/// Sized for what the camera sees.
Sculpt new_sculpt(const Scene& scene, SculptMode mode) {
  const double size = std::pow(
      10.0, std::round(std::log10(std::max(scene.camera_and_sun().viewpoint.altitude, 20.0))));
  if (mode == SculptMode::add)
    return {.mode = mode,
            .radius = 0,
            .falloff = std::min(size / 4, 1e7),
            .height = {std::min(size / 10, 3000.0)}};
  return {.mode = mode, .radius = std::min(size / 100, 1e7), .falloff = std::min(size / 50, 1e7)};
}

void draw_handles(const SculptTool& tool, const Sculpt& sculpt, float left) {
  const ImU32 color = IM_COL32(255, 200, 60, 255);
  ImDrawList* canvas = ImGui::GetBackgroundDrawList();
  std::vector<std::optional<ImVec2>> handles;
  for (const auto& place : sculpt.points) {
    const std::optional<glm::dvec2> pixel = tool.pixel_of(place);
    handles.push_back(pixel ? std::optional(ImVec2(left + static_cast<float>(pixel->x),
                                                   static_cast<float>(pixel->y)))
                            : std::nullopt);
  }
  for (size_t i = 0; i < handles.size(); ++i) {
    const std::optional<ImVec2>& from = handles[i];
    const std::optional<ImVec2>& to = handles[(i + 1) % handles.size()];
    if (!from) continue;
    if (to && (i + 1 < handles.size() || sculpt.closed))
      canvas->AddLine(*from, *to, color, em(0.12F));
    canvas->AddCircleFilled(*from, em(0.42F), IM_COL32(0, 0, 0, 200));
    canvas->AddCircleFilled(*from, em(0.3F), color);
  }
}

}  // namespace

void draw_sculpt_tab(Session& session) {
  Recipe draft = session.document.recipe();
  Sculpting& state = session.sculpting;
  heading("New sculpt");
  const float third = (ImGui::GetContentRegionAvail().x - 2 * ImGui::GetStyle().ItemSpacing.x) / 3;
  for (const auto& [title, mode] : {std::pair{"Raise", SculptMode::add},
                                    {"Level", SculptMode::level},
                                    {"Mask", SculptMode::mask}}) {
    if (mode != SculptMode::add) ImGui::SameLine();
    if (!ImGui::Button(title, {third, 0})) continue;
    state.entry = draft.sculpts.size();
    draft.sculpts.push_back(new_sculpt(session.scene, mode));
  }

  if (!draft.sculpts.empty()) {
    heading("Sculpt");
    std::vector<std::string> names;
    names.reserve(draft.sculpts.size());
    for (const Sculpt& sculpt : draft.sculpts)
      names.push_back(sculpt.name.empty() ? fmt::format("({})", names.size()) : sculpt.name);
    state.entry = std::min(state.entry, names.size() - 1);
    label("editing");
    drop_down("entry", state.entry, std::vector<std::string_view>(names.begin(), names.end()));
    for (const Field& field : fields_of(draft.sculpts[state.entry])) {
      if (field.applies_to(draft)) edit_value(field, {});
    }
    state.is_shown =
        !session.scene.world().block && draft.sculpts[state.entry].points.size() <= most_handles;
    wrapped_text(state.is_shown
                     ? "Click the ground to add a point, or a segment to split it. Drag a point to "
                       "move it, and right-click it to remove it."
                     : fmt::format("Points can be dragged on the surface, in a sculpt of up to {}.",
                                   most_handles),
                 dim_color());
  }
  if (draft == session.document.recipe()) return;
  mend_names(session.document.recipe(), draft);
  session.document.edit(draft);
}

void sculpt_with_pointer(Session& session, float left) {
  Sculpting& state = session.sculpting;
  const ImGuiIO& io = ImGui::GetIO();
  Recipe draft = session.document.recipe();
  if (!state.is_shown || state.entry >= draft.sculpts.size() || io.DisplaySize.x < left + 1) {
    state.dragged.reset();
    return;
  }
  Sculpt& sculpt = draft.sculpts[state.entry];
  const Camera camera = session.scene.camera({io.DisplaySize.x - left, io.DisplaySize.y});
  const SculptTool tool(camera, session.scene.world().ground);
  const glm::dvec2 pointer(io.MousePos.x - left, io.MousePos.y);
  const double reach = em(0.7F);

  if (state.dragged) {
    if (io.MouseDelta.x != 0 || io.MouseDelta.y != 0) {
      if (*state.dragged < sculpt.points.size()) tool.move_point(sculpt, *state.dragged, pointer);
    }
    if (!io.MouseDown[ImGuiMouseButton_Left]) state.dragged.reset();
  } else if (!io.WantCaptureMouse) {
    // A drag on bare ground still moves the camera.
    const auto is_tapped = [&](ImGuiMouseButton button) {
      return ImGui::IsMouseReleased(button) && io.MouseDragMaxDistanceSqr[button] < reach;
    };
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left))
      state.dragged = tool.point_near(sculpt, pointer, reach);
    if (is_tapped(ImGuiMouseButton_Left)) tool.add_point(sculpt, pointer, reach / 2);
    if (is_tapped(ImGuiMouseButton_Right)) {
      if (const std::optional<size_t> point = tool.point_near(sculpt, pointer, reach))
        SculptTool::remove_point(sculpt, *point);
    }
  }
  draw_handles(tool, sculpt, left);
  if (draft != session.document.recipe()) session.document.edit(draft);
}

}  // namespace craton::viewer
