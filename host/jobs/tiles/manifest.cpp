// manifest.json, which places every tile of a grid. It is written a tile at a time, and never read.
#include "cuda/terrain/mapping.h"
#include "host/base/json.h"
#include "host/formats/raster/kind_names.h"
#include "host/jobs/tiles/grid.h"

namespace craton {
namespace {

constexpr int manifest_version = 1;

/// Built from the sidecar that one export of the whole grid would have, less what does not apply.
Json whole_grid_json(const TileGrid& grid) {
  const bool is_mesh = grid.rasters.empty();
  const RasterPart part = is_mesh ? RasterPart{.window = grid.whole.windows} : grid.rasters.front();
  Sidecar sidecar = sidecar_of(*grid.terrain, grid.options, part, grid.export_report({}));
  if (part.spec.map == Map::splat) sidecar.names = grid.terrain->materials;
  Json json = Json::parse(sidecar_text(sidecar));
  for (const char* key : {"format", "version", "face", "area", "planet_radius"}) json.erase(key);
  if (!sidecar.height_step) json.erase("height_range");
  if (is_mesh) {
    for (const char* key : {"map", "channels", "sample_type", "first_row"}) json.erase(key);
  }
  return json;
}

Json manifest_entry(const TileGrid& grid, const TileKey& key) {
  const GridRect rect = grid.window(key).rects.front();
  const auto corner = [&](int64_t columns, int64_t rows) {
    return std::array{axis_coordinate(rect.grid.columns, rect.first_column + columns),
                      axis_coordinate(rect.grid.rows, rect.first_row + rows)};
  };
  Json json;
  json["file"] = grid.layout.path_of(key).string();
  if (grid.layout.groups == TileGroups::faces)
    json["face"] = cube_face_names.at(key.face % cube_face_count);
  if (grid.layout.groups == TileGroups::layers) json["layer"] = key.face;
  json["x"] = key.column;
  json["y"] = key.row;
  json["column"] = rect.first_column;
  json["row"] = rect.first_row;
  json["north_west"] = corner(0, 0);
  json["south_east"] = corner(grid.size[0] - 1, grid.size[1] - 1);
  if (grid.rasters.empty())
    json["mesh_origin"] = std::array{rect.origin[0], rect.origin[1], rect.origin[2]};
  for (const auto& [name, value] : engine_placement(grid, key)) json["import"][name] = value;
  if (grid.options.map == Map::splat && splat_map_count(*grid.terrain) > 1 &&
      grid.layout.groups != TileGroups::layers)
    json["splat"] = grid.layout.splat_map_of(key);
  return json;
}

/// The keys after the list of tiles.
std::string manifest_tail(const CompiledTerrain& terrain) {
  if (!terrain.area) return "";
  return ",\n  \"area\": " + Json(area_numbers(*terrain.area)).dump() +
         ",\n  \"planet_radius\": " + Json(terrain.program.radius).dump();
}

}  // namespace

std::string manifest_head(const TileGrid& grid) {
  Json json;
  json["format"] = "craton-tiles";
  json["version"] = manifest_version;
  json["tile_format"] = tile_format_names().at(static_cast<size_t>(grid.layout.format));
  json["grid"] = grid.count;
  json["tile_size"] = grid.size;
  json["edges"] = grid.overlap != 0 ? "shared" : "butted";
  if (grid.options.engine)
    json["engine"] = engine_names.at(static_cast<size_t>(*grid.options.engine));
  if (!grid.terrain->is_sphere()) {
    const auto [west, north, width, depth] = grid.whole.extent;
    json["region"] = std::array{west, north, width, depth};
  }
  json.update(whole_grid_json(grid));
  const std::string text = json.dump(2);
  return text.substr(0, text.rfind('\n'));
}

void TileGrid::write_index(Job& job, const TileFolder& folder) const {
  folder.write(layout.index_name(), [&](OutputFile& file) {
    Section text(file, 0);
    text.write(text_bytes(manifest_head(*this) + ",\n  \"tiles\": ["));
    for (int64_t number = 0; number < layout.count(); ++number) {
      text.write(text_bytes(number == 0 ? "\n    " : ",\n    "));
      text.write(text_bytes(manifest_entry(*this, layout.at(number)).dump()));
      job.advance(1);
    }
    text.write(text_bytes("\n  ]" + manifest_tail(*terrain) + "\n}\n"));
    text.flush();
  });
}

}  // namespace craton
