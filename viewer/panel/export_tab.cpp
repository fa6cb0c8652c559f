// The common options of `craton export` and `craton voxels`, for the recipe as it stands.
#include <algorithm>

#include <fmt/core.h>

#include "host/base/words.h"
#include "host/cli/shell/console.h"
#include "host/formats/file_format.h"
#include "host/terrain/maps.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

bool is_writable(const FileFormat& format) {
  return !std::holds_alternative<ReadOnlyFormat>(format.output);
}

/// Draws the rows for the name and the format. An ending typed into the name overrides the format.
std::filesystem::path edit_output(const Session& session, ExportForm& form) {
  const std::vector<std::string_view> endings = endings_with(is_writable);
  const std::string stem = std::filesystem::path(session.document.name()).stem().string();
  label("file", "Relative to the folder that the viewer was started in.");
  text_box("file", form.name, stem.c_str());
  choice_row("format", form.format, endings);
  std::filesystem::path output = form.name.empty() ? stem : form.name;
  const FileFormat* typed = format_of(output);
  if (typed == nullptr || !is_writable(*typed)) output += endings[form.format];
  return output;
}

/// Draws the rows for laying part of a planet flat, while its surface is shown.
std::optional<Area> edit_area(const Session& session, ExportForm& form) {
  const Ground& ground = session.scene.world().ground;
  if (!ground.is_sphere()) return std::nullopt;
  const bool was_cut = form.cuts_area;
  check_row("area", form.cuts_area,
            "Lays a square of the planet flat, north up. It starts under the camera.");
  if (!form.cuts_area) return std::nullopt;
  if (!was_cut) {
    const Viewpoint camera = session.scene.camera_and_sun().viewpoint;
    form.area = {camera.place,
                 std::clamp(camera.altitude, ground.radius / 1000, ground.radius / 2)};
  }
  label("centre", "Latitude and longitude.");
  ImGui::InputScalarN("##centre", ImGuiDataType_Double, form.area.centre.data(), 2, nullptr,
                      nullptr, "%.4f°");
  label("radius", "Half of the square's side.");
  ImGui::InputDouble("##radius", &form.area.radius, 0, 0, "%g m");
  return form.area;
}

/// The box is the one that the viewer shows, or else the default one.
VoxelOptions edit_voxels(const Session& session, ExportForm& form,
                         const std::filesystem::path& output) {
  const VoxelRequest request = session.volume.value_or(VoxelRequest{.voxel_size = form.voxel_size});
  if (session.volume) {
    wrapped_text("Writes the whole box of voxels that is shown.", dim_color());
  } else {
    label("voxel", "The side of a voxel. The box lies across the ground.");
    ImGui::InputDouble("##voxel", &form.voxel_size, 0, 0, "%g m");
  }
  return {.output = output,
          .backend = session.backend,
          .box = request.box,
          .voxel_size = request.voxel_size,
          .at = request.at};
}

/// Draws the form, and returns what it asks for.
ExportRequest edit_export(const Session& session, ExportForm& form) {
  const std::filesystem::path output = edit_output(session, form);
  const FileFormat* format = format_of(output);
  if (format == nullptr) return ExportOptions{.output = output};  // The job says what is wrong.
  if (format->voxels()) return edit_voxels(session, form, output);
  label("resolution", "Samples along a side. On a planet's mesh, along a cube face's edge.");
  ImGui::InputInt("##resolution", &form.resolution, 0);

  ExportOptions options{
      .output = output, .backend = session.backend, .resolution = Resolution{form.resolution}};
  if (format->rivers()) {
    wrapped_text("Writes the rivers that a map of this resolution shows, as lines.", dim_color());
    return options;
  }
  if (format->raster()) {
    choice_row("map", form.map, map_names);
    options.map = form.map;
    return options;
  }
  check_row("compact", form.compacts, "Uses fewer triangles where the ground is flat.");
  if (form.compacts) {
    label("max error", "How far the mesh may stray from the samples.");
    ImGui::InputFloat("##error", &form.max_error, 0, 0, "%g m");
    options.compaction.max_error = form.max_error;
  }
  if (format->has_textures()) {
    check_row("textures", form.textures, "Bakes colour and normal textures into the file.");
    options.textures = form.textures;
  }
  if (session.scene.world().recipe.surface.shape != Shape::sphere ||
      (form.cuts_area && !session.volume)) {
    check_row("solid", form.solid, "Adds walls and a base.");
    options.solid = form.solid;
  }
  return options;
}

void show_export_report(const ExportReport& report) {
  heading("Last export");
  for (const WrittenFile& file : report.files) {
    wrapped_text(fmt::format("{} ({})", file.path.string(), describe_bytes(file.bytes)),
                 ImGui::GetStyleColorVec4(ImGuiCol_Text));
  }
  std::string figures = cli::seconds_text(report.seconds);
  if (report.triangles > 0) figures += ", " + cli::count_text(report.triangles) + " triangles";
  if (report.reaches) figures += ", " + cli::count_text(*report.reaches) + " reaches";
  if (report.measured_error) figures += fmt::format(", within {:.3g} m", *report.measured_error);
  if (const auto& range = report.height_range) {
    figures += fmt::format(", heights {:g} to {:g} m", range->min, range->max);
  }
  wrapped_text(figures, dim_color());
  for (const std::string& warning : report.warnings) wrapped_text(warning, warning_color);
}

}  // namespace

void draw_export_tab(Session& session, ExportForm& form) {
  // Until an edit has been built, the scene's terrain is not the recipe's.
  const bool is_current = session.scene.world().recipe == session.document.recipe();
  ImGui::BeginDisabled(session.export_task.has_value());
  const ExportRequest request = edit_export(session, form);
  const std::optional<Area> area = edit_area(session, form);
  ImGui::Spacing();
  ImGui::BeginDisabled(!is_current);
  if (ImGui::Button("Export", {-1, em(2)})) session.start_export(request, area);
  ImGui::EndDisabled();
  ImGui::EndDisabled();

  if (session.export_task) {
    const ExportTask::Status status = session.export_task->status();
    ImGui::ProgressBar(static_cast<float>(status.fraction), {-em(5), 0},
                       fmt::format("{} {:.0f}%", status.stage, 100 * status.fraction).c_str());
    ImGui::SameLine();
    if (ImGui::Button("Cancel", {-1, 0})) session.export_task->cancel();
  }
  if (session.export_report) show_export_report(*session.export_report);
}

}  // namespace craton::viewer
