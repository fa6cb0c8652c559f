// craton scatter: a terrain's trees, shrubs and rocks as a list or as instanced models.
#include "craton/scatter.h"

#include <memory>

#include "host/cli/commands.h"
#include "host/cli/export_flags.h"
#include "host/cli/json.h"
#include "host/cli/report.h"
#include "host/cli/shell/values.h"

namespace craton::cli {
namespace {

struct ScatterArguments {
  SourceArguments source;
  std::optional<Area> area;
  std::filesystem::path output;
  ScatterOptions options;
  Console console;
};

int run_scatter(const ScatterArguments& arguments) {
  const Console& console = arguments.console;
  const Terrain terrain = load_terrain(arguments.source, arguments.area);
  refuse_to_replace_input(terrain.recipe(), arguments.output);
  console.warn(terrain.marked_warnings());
  const auto write = [&](const Terrain& source, const ScatterOptions& options) {
    return export_scatter(source, options, arguments.output);
  };
  const ScatterReport report = run_monitored(console, write, terrain, arguments.options);

  if (report.instances == 0)
    console.warn({{"Nothing stands here: the scatter's conditions hold nowhere on this ground."}});
  console.row("backend", report.backend);
  for (const auto& [name, instances] : report.kinds)
    console.row("scatter", fmt::format("{}: {}", name, count_text(instances)));
  console.row("time", seconds_text(report.seconds));
  note_files(console, {&report.file, 1});
  if (console.json) print(scatter_json(terrain, report));
  end_if_interrupted();
  return 0;
}

}  // namespace

Command scatter_command() {
  const auto arguments = std::make_shared<ScatterArguments>();
  ScatterOptions& options = arguments->options;
  const Flag output = value_flag("-o,--output", "FILE",
                                 "The file to write: a list (.csv), or instanced models (.glb).",
                                 arguments->output, to_text);
  const Flag only = value_flag("--only", "NAMES", "Only these kinds, with commas between them.",
                               options.only, [](std::string_view text) {
                                 const std::vector<std::string_view> names = split(text, ',');
                                 return std::vector<std::string>(names.begin(), names.end());
                               });
  return {
      .name = "scatter",
      .summary = "Write a terrain's trees, shrubs and rocks.",
      .examples = R"(
        craton scatter highlands -o trees.csv --region 0,0,2000,2000
        craton scatter highlands -o pines.glb --region 0,0,500,500 --only pines
        craton scatter world -o valley.csv --area 46.5,8,1000)",
      .groups = {source_flags(arguments->source),
                 area_flags(arguments->area),
                 {"Output", {required(output), region_flag(options.region), only}},
                 backend_flags(options.backend),
                 console_flags(arguments->console)},
      .run = [arguments] { return run_scatter(*arguments); },
  };
}

}  // namespace craton::cli
