#include "host/jobs/tiles/marker.h"

#include <algorithm>

#include "craton/recipe_io.h"
#include "cuda/terrain/sculpt.h"
#include "host/base/decode.h"
#include "host/base/error.h"
#include "host/base/fingerprint.h"
#include "host/base/json.h"

namespace craton {
namespace {

constexpr std::string_view marker_format = "craton-job";
constexpr int marker_version = 1;
/// In the order of TileGroups.
constexpr std::array<std::string_view, 3> group_names{"one", "faces", "layers"};

std::string hash_text(uint64_t hash) {
  return fmt::format("{:016x}", hash);
}

/// Leaves out what cannot affect a tile: a heightmap's path, and keys for the viewer or volumes.
uint64_t terrain_fingerprint(const CompiledTerrain& terrain) {
  Recipe recipe = terrain.recipe;
  recipe.atmosphere = {};
  recipe.water = {};
  recipe.view = {};
  recipe.materials = {};
  recipe.volume = {};
  recipe.strata = {};
  recipe.caves = {};
  recipe.ores = {};
  recipe.clouds = {};
  recipe.scatter = {};  // A job that holds scatter has it among its settings.
  for (Sculpt& sculpt : recipe.sculpts) sculpt.file.clear();
  for (Layer& layer : recipe.layers) {
    if (!layer.heightmap.path.empty()) layer.heightmap = {.path = "heightmap"};
  }
  Bytes bytes;
  append_bytes(bytes, text_bytes(write_recipe(recipe)));
  for (int layer = 0; layer < terrain.program.layer_count; ++layer) {
    const HeightmapView& map = terrain.program.layers[layer].heightmap;
    append_values(bytes, map.width, map.height, map.origin, map.cells_per_unit);
  }
  const ProgramView view = terrain.view();
  for (const SculptProgram& sculpt : std::span(view.table<SculptProgram>(terrain.program.sculpts),
                                               terrain.program.sculpt_count)) {
    for (const SculptNode& node :
         std::span(view.table<SculptNode>(sculpt.nodes), sculpt.node_count))
      append_values(bytes, node.ends, node.heights, node.kind);
  }
  if (terrain.area) append_values(bytes, terrain.area->centre, terrain.area->radius);
  return fingerprint(std::as_bytes(std::span(terrain.heightmap_samples)), fingerprint(bytes));
}

/// An unknown name gives 0. `parse_marker` then rejects the marker, as it does not round-trip.
template <class Enum>
Enum kind_named(std::span<const std::string_view> names, const Json& name) {
  return static_cast<Enum>((std::ranges::find(names, name.get<std::string>()) - names.begin()) %
                           names.size());
}

/// A number that is out of range becomes 0, so even a damaged marker is safe to use.
JobMarker marker_from(const Json& json) {
  JobMarker marker{json.at("terrain").get<std::string>(), json.at("options").get<std::string>()};
  marker.layout = {kind_named<TileFormat>(tile_format_names(), json.at("tile_format")),
                   kind_named<TileGroups>(group_names, json.at("sheets")),
                   json.at("unity_names").get<bool>()};
  for (const Json& range : json.at("blocks")) {
    const auto number = [&](size_t index, int most) {
      const Json& value = range.at(index);
      return value.is_number_unsigned() && value <= most ? value.get<int>() : 0;
    };
    constexpr int widest = 1 << deepest_tile_level;
    marker.layout.ranges.push_back(
        {{number(0, cube_face_count * max_materials / splat_materials - 1),
          number(1, deepest_tile_level), number(2, widest), number(3, widest)},
         number(4, widest),
         number(5, widest)});
  }
  return marker;
}

std::optional<JobMarker> parse_marker(const std::string& text) {
  // Comparing JSON values recurses, so depth is bounded before anything is built.
  if (std::ranges::count(text, '[') + std::ranges::count(text, '{') > 1000) return std::nullopt;
  try {
    const Json json = Json::parse(text);
    if (json.at("format") == marker_format && json.at("version").is_number() &&
        json.at("version") > marker_version) {
      fail_input("it is from a later version of Craton");
    }
    JobMarker marker = marker_from(json);
    if (!marker.layout.ranges.empty() && marker_text(marker) == text) return marker;
    return std::nullopt;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace

JobMarker make_marker(const CompiledTerrain& terrain, std::string_view settings,
                      TileLayout layout) {
  return {hash_text(terrain_fingerprint(terrain)), hash_text(fingerprint(text_bytes(settings))),
          std::move(layout)};
}

std::string marker_text(const JobMarker& marker) {
  const TileLayout& layout = marker.layout;
  Json json;
  json["format"] = marker_format;
  json["version"] = marker_version;
  json["terrain"] = marker.terrain;
  json["options"] = marker.options;
  json["tile_format"] = tile_format_names().at(static_cast<size_t>(layout.format));
  json["sheets"] = group_names.at(static_cast<size_t>(layout.groups));
  json["unity_names"] = layout.unity_names;
  for (const auto& [first, columns, rows] : layout.ranges) {
    json["blocks"].push_back(
        std::array<int64_t, 6>{first.face, first.level, first.column, first.row, columns, rows});
  }
  const std::string check = hash_text(fingerprint(text_bytes(json.dump())));
  json["check"] = check;
  return json.dump() + '\n';
}

std::optional<JobMarker> read_marker(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / job_marker_name;
  std::error_code failure;
  const std::filesystem::file_status status = symlink_status(path, failure);
  if (status.type() == std::filesystem::file_type::not_found) return std::nullopt;
  if (failure) fail_input("{}: cannot be read: {}.", path.string(), failure.message());
  try {
    constexpr uintmax_t longest = 1 << 16;
    if (!is_regular_file(status) || file_size(path) > longest) fail_input("it is not Craton's");
    std::optional<JobMarker> marker = parse_marker(read_text_file(path, longest));
    if (!marker) fail_input("it is damaged");
    return marker;
  } catch (const Error& error) {
    fail_input(
        "{}: {}, so there is no telling which files here are Craton's. Choose another folder, or "
        "remove this file and the tiles yourself.",
        path.string(), error.marked());
  }
}

}  // namespace craton
