// craton tiles: a terrain as a grid of tiles, or as a 3D Tiles pyramid.
#include "host/cli/tiles.h"

#include <memory>

#include "host/base/error.h"
#include "host/base/words.h"
#include "host/cli/export_flags.h"
#include "host/cli/json.h"
#include "host/cli/report.h"
#include "host/cli/shell/values.h"
#include "host/jobs/tiles/layout.h"

namespace craton::cli {
namespace {

Shard to_shard(std::string_view text) {
  const std::vector<std::string_view> words = split(text, '/');
  if (words.size() != 2 || words[0].empty() || words[1].empty()) {
    fail_input("{} is not I/N. Write, say, 0/8 for the first of 8.", in_quotes(text));
  }
  return {integer_from(int64_t{0})(words[0]), integer_from(int64_t{1})(words[1])};
}

FlagGroup tile_flags(TilesArguments& arguments) {
  TilesOptions& options = arguments.options;
  std::vector<std::string_view> grid_formats = tile_format_names();
  grid_formats.erase(grid_formats.begin() + static_cast<int>(TileFormat::pyramid));
  return {
      "Tiles",
      {
          required(value_flag("-o,--output", "DIR", "The folder to fill, or to carry on filling.",
                              options.base.output, to_text)),
          value_flag("--format", "NAME",
                     list_words(grid_formats) +
                         " for a grid, or 3dtiles for a pyramid. "
                         "The default suits the other options, and is otherwise png.",
                     arguments.format, one_of<TileFormat>(tile_format_names())),
          value_flag("--grid", "CxR",
                     "Columns and rows of tiles; on a planet's faces, of each. The default is 4x4.",
                     options.grid, [](std::string_view text) { return to_size(text, 1); }),
          value_flag(
              "--edges", "NAME",
              "shared (the default): neighbours repeat their common samples. butted: they do not.",
              options.edges, one_of<TileEdges>({"shared", "butted"})),
          value_flag(
              "--depth", "N",
              "A pyramid's levels below its root. The default is 3, or all that a heightmap needs.",
              options.depth, integer_from(0, deepest_tile_level)),
          value_flag("--area", "LAT,LON,RADIUS",
                     "Make a pyramid that deep only within RADIUS metres of this place. On a "
                     "plane, X,Z,RADIUS. For a grid, lay this square of a planet flat.",
                     options.area,
                     [](std::string_view text) { return to_area(text, "LAT|X,LON|Z,RADIUS"); }),
          switch_flag(
              "--texel-error",
              "Count a texel's width as error, so that viewers refine smooth ground for its paint.",
              options.texel_error),
          value_flag("--shard", "I/N",
                     "Make only share I of N, from 0. A last run with no shard writes the index.",
                     options.shard, to_shard),
          switch_flag("--force",
                      "Remove the tiles of another recipe or other options from the folder.",
                      options.force),
          switch_flag("--dry-run", "Print the job's size, and write nothing.", options.dry_run),
      }};
}

/// Drops the export flags that do not apply to tiles, and rewords the help of some others.
FlagGroup for_tiles(FlagGroup group) {
  std::erase_if(group.flags, [](const Flag& flag) {
    return flag.names.starts_with("--solid") || flag.names == "--max-triangles";
  });
  for (Flag& flag : group.flags) {
    if (flag.names == "--resolution")
      flag.help = "Samples along a side of each tile. The default is 513, or 129 in a pyramid.";
    if (flag.names == "--texture-size")
      flag.help = "Texels along each tile's width. Implies --textures.";
    if (flag.names == "--cube-faces")
      flag.help = "Cut a planet's six faces into tiles, not its equirectangular map.";
  }
  return group;
}

TileFormat default_tile_format(const TilesOptions& options) {
  const ExportOptions& base = options.base;
  const bool asks_for_grid =
      options.grid || options.edges || base.engine || base.map != Map::height;
  if (options.depth || (options.area && !asks_for_grid)) return TileFormat::pyramid;
  if (base.compaction.max_error || base.compaction.flat_angle || base.textures ||
      base.texture_size || base.scatter)
    return TileFormat::glb;
  if (base.map == Map::height && base.engine == Engine::unity) return TileFormat::raw;
  return base.map == Map::height && base.engine == Engine::godot ? TileFormat::exr
                                                                 : TileFormat::png;
}

void note_size(const Console& console, const TilesSize& size) {
  std::string tiles = fmt::format("{} of {} x {} samples, {} m apart", count_text(size.tiles),
                                  size.width, size.height, spacing_text(size.spacing));
  if (size.share != size.tiles) tiles += fmt::format("; {} in this shard", count_text(size.share));
  console.row("tiles", tiles);
  std::string work = fmt::format(
      "{} ({})", count_text(size.missing),
      size.is_exact ? describe_bytes(size.bytes)
                    : fmt::format("roughly {}, and up to {}", describe_bytes(size.bytes),
                                  describe_bytes(size.most_bytes)));
  if (size.missing != size.share)
    work += fmt::format("; {} are there already", count_text(size.share - size.missing));
  console.row("to make", work);
}

void note_tiles(const Console& console, const TilesOptions& options, const TilesReport& report) {
  const TileTotals& made = report.made;
  console.row("backend", report.backend);
  if (made.tiles > 0)
    console.row("heights", fmt::format("{:.6g} to {:.6g} m", made.heights.min, made.heights.max));
  if (made.triangles > 0) {
    console.row("mesh", fmt::format("{} triangles, each tile within {:.6g} m of its samples",
                                    count_text(made.triangles), made.measured_error));
  }
  if (report.height_range && report.height_step)
    note_height_codes(console, *report.height_range, *report.height_step);
  note_times(console, report.seconds, report.stages);
  console.row("wrote", fmt::format("{} tiles in {} ({})", count_text(made.tiles),
                                   options.base.output.string(), describe_bytes(made.bytes)));
  console.row("index", options.shard ? "once all shards are done, run this again with no --shard"
                                     : report.index.string());
}

TilesReport monitored_tiles(const Terrain& terrain, const TilesArguments& arguments) {
  const Console& console = arguments.console;
  JobMonitor monitor(console, JobMonitor::Logging::lines);
  TilesOptions options = arguments.options;
  options.format = arguments.format.value_or(default_tile_format(options));
  options.base.height_range =
      output_height_range(arguments.source, options.base, format_of(options.format));
  options.base.progress = [watch = monitor.callback(),
                           also = options.base.progress](const Progress& progress) {
    return watch(progress) && (!also || also(progress));
  };
  options.announce = [&](const TilesSize& size) {
    monitor.clear();
    note_size(console, size);
  };
  try {
    return make_tiles(terrain, options);
  } catch (const Error& error) {
    monitor.clear();
    if (error.kind() == Error::Kind::cancelled)
      console.note("Stopped. The same command carries on from the finished tiles.");
    throw;
  }
}

}  // namespace

int run_tiles(const TilesArguments& arguments) {
  const Console& console = arguments.console;
  const Terrain terrain(arguments.source.load());
  console.warn(terrain.marked_warnings());
  const TilesReport report = monitored_tiles(terrain, arguments);
  console.warn(report.marked_warnings);
  if (!arguments.options.dry_run) note_tiles(console, arguments.options, report);
  if (console.json) {
    const bool is_grid =
        arguments.format.value_or(default_tile_format(arguments.options)) != TileFormat::pyramid;
    print(tiles_json(terrain, report, is_grid ? arguments.options.area : std::nullopt));
  } else if (!console.quiet) {
    print_import_values(report.import_values);
  }
  end_if_interrupted();
  return 0;
}

Command tiles_command(std::function<int(const TilesArguments&)> run) {
  const auto arguments = std::make_shared<TilesArguments>();
  ExportOptions& base = arguments->options.base;
  arguments->source.writes_rasters = true;
  return {
      .name = "tiles",
      .summary = "Write a terrain as a grid of tiles, or as a 3D Tiles pyramid.",
      .examples = R"(
        craton tiles alps -o alps --format r16 --grid 4x4 --resolution 1025
        craton tiles islands -o islands --format glb --grid 8x8 --max-error 0.5
        craton tiles earth -o earth --format 3dtiles --depth 12 --area 46.5,8,20000
        craton tiles earth -o earth --format 3dtiles --depth 7 --shard 0/16)",
      .groups = {source_flags(arguments->source), tile_flags(*arguments),
                 for_tiles(grid_flags(base)), for_tiles(mesh_flags(base)),
                 for_tiles(raster_flags(base)), backend_flags(base.backend),
                 console_flags(arguments->console)},
      .run = [arguments, run = std::move(run)] { return run(*arguments); },
  };
}

}  // namespace craton::cli
