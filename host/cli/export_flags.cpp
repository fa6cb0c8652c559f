#include "host/cli/export_flags.h"

#include "host/cli/shell/values.h"
#include "host/formats/raster/kind_names.h"
#include "host/terrain/maps.h"

namespace craton::cli {
namespace {

Resolution to_resolution(std::string_view text) {
  const auto [width, height] = to_size(text, 2);
  if (text.find_first_of("xX") == std::string_view::npos) return {.width = width};
  return {.width = width, .height = height};
}

Region to_region(std::string_view text) {
  const std::vector<double> numbers = to_numbers(text, "X,Z,WIDTH,DEPTH");
  return {numbers[0], numbers[1], numbers[2], numbers[3]};
}

}  // namespace

FlagGroup area_flags(std::optional<Area>& area) {
  return {
      "Part of a planet",
      {value_flag("--area", "LAT,LON,RADIUS",
                  "Lay flat the square that reaches RADIUS metres from this place, north up. It is "
                  "then a plane, centred on the origin.",
                  area, [](std::string_view text) { return to_area(text, "LAT,LON,RADIUS"); })}};
}

Terrain load_terrain(const SourceArguments& source, const std::optional<Area>& area) {
  const Terrain terrain(source.load());
  return area ? terrain.flattened(*area) : terrain;
}

void refuse_to_replace_input(const Recipe& recipe, const std::filesystem::path& output) {
  const auto check = [&](const std::filesystem::path& input, std::string_view what) {
    std::error_code missing;
    if (!input.empty() && equivalent(recipe.folder / input, output, missing))
      fail_input("{} is the {} being read. Give -o another name.", output.string(), what);
  };
  for (const Layer& layer : recipe.layers) check(layer.heightmap.path, "heightmap");
  for (const Sculpt& sculpt : recipe.sculpts) check(sculpt.file, "sculpt");
  for (const Scatter& scatter : recipe.scatter) check(scatter.model, "model");
}

Flag region_flag(std::optional<Region>& region) {
  return value_flag("--region", "X,Z,WIDTH,DEPTH",
                    "Part of a plane in metres, from its north-west corner.", region, to_region);
}

FlagGroup grid_flags(ExportOptions& options) {
  return {"Grid",
          {
              value_flag("--resolution", "N|WxH",
                         "Samples along a side, both ends included; on a planet's mesh, along a "
                         "cube face's edge. A heightmap defaults to its own.",
                         options.resolution, to_resolution),
              region_flag(options.region),
              value_flag("--detail", "M",
                         "Fade out octaves finer than this many metres. The default is the sample "
                         "spacing; with 0 every octave counts.",
                         options.detail, to_non_negative),
          }};
}

FlagGroup mesh_flags(ExportOptions& options) {
  CompactionOptions& compaction = options.compaction;
  return {
      "Meshes",
      {
          value_flag("--max-error", "M",
                     "Merge flat regions, staying within M metres of every sample.",
                     compaction.max_error, to_non_negative),
          value_flag("--max-triangles", "N", "Find the smallest error that fits in N triangles.",
                     compaction.max_triangles, integer_from(int64_t{1})),
          value_flag("--effort", "NAME",
                     "fast, default or best. More effort finds fewer triangles.", compaction.effort,
                     one_of<Effort>({"fast", "default", "best"})),
          value_flag("--flat-angle", "DEG",
                     "Merge regions whose normals differ by less than this angle.",
                     compaction.flat_angle, to_non_negative),
          value_flag("--core-spacing", "N",
                     "With --flat-angle, keep every Nth sample however flat it is.",
                     compaction.core_spacing, integer_from(1)),
          switch_flag("--textures",
                      fmt::format("Bake colour and normal textures into a {}.",
                                  list_words(endings_with(&FileFormat::has_textures))),
                      options.textures),
          value_flag("--texture-size", "N",
                     "Texels along the plane's width or a cube face's edge. Implies --textures.",
                     options.texture_size, integer_from(2)),
          switch_flag("--scatter",
                      "Add the recipe's trees, shrubs and rocks to a .glb, as instances.",
                      options.scatter),
          switch_flag("--solid", "Add walls and a base, for printing.", options.solid),
          value_flag("--solid-size", "MM",
                     "Scale the model so that its longest side is this long. Implies --solid.",
                     options.solid_size, to_positive),
          value_flag("--solid-base", "MM", "The thickness under the lowest point. Implies --solid.",
                     options.solid_base, to_positive),
      }};
}

FlagGroup raster_flags(ExportOptions& options) {
  return {
      "Rasters",
      {
          value_flag("--map", "NAME",
                     "height (the default), " + list_words(std::span(map_names).subspan(1)) + ".",
                     options.map, one_of<Map>({map_names.begin(), map_names.end()})),
          value_flag("--for", "ENGINE",
                     "unity, unreal or godot: use its size, row order and scaling, and print "
                     "what to type into its importer.",
                     options.engine, one_of<Engine>({engine_names.begin(), engine_names.end()})),
          value_flag(
              "--output-encoding", "NAME",
              fmt::format("How a {} holds heights: gray (the default), terrain-rgb or terrarium.",
                          list_words(endings_with(&FileFormat::has_rgb_heights))),
              options.encoding, any_encoding()),
          value_flag("--output-height-range", "MIN,MAX",
                     "The metres that the written integers span, where --height-range "
                     "describes a heightmap being read.",
                     options.height_range, to_range),
          switch_flag("--cube-faces",
                      "Write a planet as six files, not as one equirectangular map.",
                      options.cube_faces),
      }};
}

std::optional<Range> output_height_range(const SourceArguments& source,
                                         const ExportOptions& options, const FileFormat* format) {
  if (options.height_range) return options.height_range;
  const bool writes_integers = format != nullptr && format->has_integer_heights() &&
                               options.map == Map::height &&
                               options.encoding == HeightEncoding::gray;
  if (source.is_heightmap() && !writes_integers) return std::nullopt;
  return source.heightmap.height_range;
}

}  // namespace craton::cli
