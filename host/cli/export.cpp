// craton export: a terrain as a mesh, a raster or the lines of its rivers.
#include <algorithm>
#include <memory>

#include <fmt/ranges.h>

#include "host/base/error.h"
#include "host/cli/commands.h"
#include "host/cli/export_flags.h"
#include "host/cli/json.h"
#include "host/cli/report.h"
#include "host/cli/shell/values.h"

namespace craton::cli {
namespace {

struct ExportArguments {
  SourceArguments source;
  std::optional<Area> area;
  ExportOptions options;
  Console console;
};

void note_export(const Console& console, const ExportReport& report) {
  console.row("backend", report.backend);
  console.row("grid", fmt::format("{} x {}{}, {} m apart", report.width, report.height,
                                  report.samples > report.width * report.height ? " a face" : "",
                                  spacing_text(report.spacing)));
  console.row("heights", fmt::format("{:.6g} to {:.6g} m", report.heights.min, report.heights.max));
  if (report.triangles > 0) {
    note_mesh(console, report.triangles, report.vertices, report.origin);
    if (report.measured_error)
      console.row("error", fmt::format("{:.6g} m at most", *report.measured_error));
    if (report.scale != 1)
      console.row("scale", fmt::format("{:.6g} units to a metre", report.scale));
  }
  if (report.reaches) {
    console.row("rivers",
                fmt::format("{} reaches, {} points, {:.6g} km", count_text(*report.reaches),
                            count_text(report.vertices), report.river_length / 1000));
  }
  if (report.height_range && report.height_step) {
    note_height_codes(console, *report.height_range, *report.height_step);
  }
  note_times(console, report.seconds, report.stages);
  note_files(console, report.files);
}

/// A coarse grid can fade out every octave, which looks like a fault unless it is explained.
void explain_flatness(const Recipe& recipe, ExportReport& report) {
  const auto has_faded = [&](const Layer& layer) {
    return layer.enabled && layer.heightmap.path.empty() && layer.wavelength <= report.detail;
  };
  if (report.reaches || report.heights.min < report.heights.max || recipe.surface.elevation == 0 ||
      std::ranges::none_of(recipe.layers, has_faded)) {
    return;
  }
  add_warning(report,
              format_message("the terrain is flat, as octaves finer than {:.6g} m fade out. Raise "
                             "@resolution, or give @detail 0.",
                             report.detail));
}

int run_export(const ExportArguments& arguments) {
  const Console& console = arguments.console;
  const Stopwatch watch;
  const Terrain terrain = load_terrain(arguments.source, arguments.area);
  const double load_seconds = watch.seconds();
  refuse_to_replace_input(terrain.recipe(), arguments.options.output);
  console.warn(terrain.marked_warnings());

  ExportOptions options = arguments.options;
  options.height_range = output_height_range(arguments.source, options, format_of(options.output));
  ExportReport report = run_monitored(console, export_terrain, terrain, options);
  report.stages.insert(report.stages.begin(), {"load", load_seconds});
  report.seconds += load_seconds;
  explain_flatness(terrain.recipe(), report);
  console.warn(report.marked_warnings);
  note_export(console, report);
  if (console.json) {
    print(export_json(terrain, report));
  } else if (!console.quiet) {
    print_import_values(report.import_values);
  }
  end_if_interrupted();
  return 0;
}

}  // namespace

Command export_command() {
  const auto arguments = std::make_shared<ExportArguments>();
  ExportOptions& options = arguments->options;
  arguments->source.writes_rasters = true;
  const Flag output =
      value_flag("-o,--output", "FILE",
                 fmt::format("The file to write: a mesh ({}), a raster ({}) or the rivers ({}).",
                             fmt::join(endings_with(&FileFormat::mesh), " "),
                             fmt::join(endings_with(&FileFormat::raster), " "),
                             fmt::join(endings_with(&FileFormat::rivers), " ")),
                 options.output, to_text);
  return {
      .name = "export",
      .summary = "Write a terrain as a mesh, a raster or its rivers.",
      .examples = R"(
        craton export earth -o earth.glb --resolution 257
        craton export alps -o alps.glb --max-error 2 --textures
        craton export alps -o alps.r16 --for unreal
        craton export earth -o valley.r16 --area 46.5,8,20000 --for unreal
        craton export islands -o bay.png --region -1000,-1000,2000,2000 --map color --seed 12
        craton export highlands -o rivers.geojson
        craton export dem.tif -o print.stl --solid-size 120 --max-triangles 200000)",
      .groups = {source_flags(arguments->source),
                 area_flags(arguments->area),
                 {"Output", {required(output)}},
                 grid_flags(options),
                 mesh_flags(options),
                 raster_flags(options),
                 backend_flags(options.backend),
                 console_flags(arguments->console)},
      .run = [arguments] { return run_export(*arguments); },
  };
}

}  // namespace craton::cli
