// craton voxels: a box of the terrain as voxels, or as their smooth mesh.
#include <memory>

#include <fmt/ranges.h>

#include "host/cli/commands.h"
#include "host/cli/export_flags.h"
#include "host/cli/json.h"
#include "host/cli/report.h"
#include "host/cli/shell/values.h"
#include "host/formats/file_format.h"

namespace craton::cli {
namespace {

struct VoxelArguments {
  SourceArguments source;
  std::optional<Area> area;
  VoxelOptions options;
  Console console;
};

void note_voxels(const Console& console, const VoxelReport& report) {
  const auto& [corner, size] = report.box;
  const auto [width, height, depth] = report.range.size;
  console.row("backend", report.backend);
  console.row("box", fmt::format("{:.15g},{:.15g},{:.15g},{:.15g},{:.15g},{:.15g}", corner[0],
                                 corner[1], corner[2], size[0], size[1], size[2]));
  console.row("voxels",
              fmt::format("{} x {} x {}, of {} m", width, height, depth, report.voxel_size));
  if (report.triangles > 0) note_mesh(console, report.triangles, report.vertices, report.origin);
  note_times(console, report.seconds, report.stages);
  note_files(console, report.files);
}

void print_counts(const VoxelReport& report) {
  std::string text;
  for (size_t index = 0; index < report.materials.size(); ++index) {
    const int64_t count = report.counts[index];
    const double share = static_cast<double>(count) / static_cast<double>(report.range.count());
    text += fmt::format("{:>3}  {:<14}{:>15}{:>9.3f}%\n", index, report.materials[index].name,
                        count, 100 * share);
  }
  print(text);
}

int run_voxels(const VoxelArguments& arguments) {
  const Console& console = arguments.console;
  const Terrain terrain = load_terrain(arguments.source, arguments.area);
  console.warn(terrain.marked_warnings());
  const VoxelReport report = run_monitored(console, export_voxels, terrain, arguments.options);
  console.warn(report.marked_warnings);
  note_voxels(console, report);
  if (console.json) {
    print(voxels_json(terrain, report));
  } else if (!console.quiet) {
    print_counts(report);
  }
  end_if_interrupted();
  return 0;
}

}  // namespace

Command voxels_command() {
  const auto arguments = std::make_shared<VoxelArguments>();
  VoxelOptions& options = arguments->options;
  const FlagGroup volume{
      "Volume",
      {required(value_flag("-o,--output", "FILE",
                           fmt::format("The file to write: {}, or a smooth mesh ({}).",
                                       fmt::join(endings_with(&FileFormat::voxels), ", "),
                                       fmt::join(endings_with(&FileFormat::mesh), " ")),
                           options.output, to_text)),
       value_flag("--box", "X,Y,Z,WIDTH,HEIGHT,DEPTH",
                  "Metres, from the lowest corner. The default, auto, lies across the ground.",
                  options.box, to_box),
       value_flag("--at", "X,Z", "Where the default box lies. On a planet, LAT,LON.", options.at,
                  to_place),
       value_flag("--voxel", "M", "The side of a voxel in metres. Default: 1.", options.voxel_size,
                  to_positive),
       value_flag("--detail", "M",
                  "Fade out octaves finer than this many metres. The default is the voxel's side.",
                  options.detail, to_non_negative),
       switch_flag("--solid", "Close a mesh with the box's walls.", options.solid)}};
  return {
      .name = "voxels",
      .summary = "Write a box of voxels, with caves, overhangs, ores and water.",
      .examples = R"(
        craton voxels caves -o caves.vox
        craton voxels caves -o world.npy --box 0,-160,0,512,224,512
        craton voxels caves -o caves.glb --voxel 0.5 --solid
        craton voxels moon -o crater.vox --at 46.5,8 --voxel 4)",
      .groups = {source_flags(arguments->source), area_flags(arguments->area), volume,
                 backend_flags(options.backend), console_flags(arguments->console)},
      .run = [arguments] { return run_voxels(*arguments); },
  };
}

}  // namespace craton::cli
