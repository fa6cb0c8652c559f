// The common options of `craton export`, for the recipe as it stands.
#include <fmt/core.h>

#include "host/base/words.h"
#include "host/cli/shell/console.h"
#include "host/formats/raster/kind_names.h"
#include "host/terrain/maps.h"
#include "viewer/panel/tabs.h"
#include "viewer/panel/widgets.h"

namespace craton::viewer {
namespace {

/// Draws the form, and returns what it asks for.
ExportOptions edit_export(const Session& session, ExportForm& form) {
  const std::initializer_list<std::string_view> endings{".glb", ".ply", ".obj", ".stl", ".png",
                                                        ".tif", ".exr", ".r16", ".f32"};
  const bool is_sphere = session.scene.world().recipe.surface.shape == Shape::sphere;
  const std::string stem = std::filesystem::path(session.document.name()).stem().string();
  label("file", "Relative to the folder that the viewer was started in.");
  text_box("file", form.name, stem.c_str());
  choice_row("format", form.format, endings);
  label("resolution", "Samples along a side. On a planet's mesh, along a cube face's edge.");
  ImGui::InputInt("##resolution", &form.resolution, 0);

  ExportOptions options{.output = form.name.empty() ? stem : form.name,
                        .backend = session.backend,
                        .resolution = Resolution{form.resolution}};
  if (!is_mesh_path(options.output) && !is_raster_path(options.output)) {
    options.output += std::data(endings)[static_cast<size_t>(form.format)];
  }
  if (is_raster_path(options.output)) {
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
  if (options.output.extension() == ".glb") {
    check_row("textures", form.textures, "Bakes colour and normal textures into the file.");
    options.textures = form.textures;
  }
  if (!is_sphere) {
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
  const ExportOptions options = edit_export(session, form);
  ImGui::Spacing();
  ImGui::BeginDisabled(!is_current);
  if (ImGui::Button("Export", {-1, em(2)})) session.start_export(options);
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
