#include "host/formats/vector/read_geojson.h"

#include <cmath>

#include "host/base/decode.h"
#include "host/base/error.h"
#include "host/base/words.h"
#include "host/formats/json/parse_json.h"

namespace craton {
namespace {

constexpr std::array<std::string_view, 7> geometry_types{
    "Point",   "MultiPoint",   "LineString",        "MultiLineString",
    "Polygon", "MultiPolygon", "GeometryCollection"};

const ParsedJson::array_t& list_in(const ParsedJson& value, std::string_view what) {
  if (!value.is_array()) fail_input("{} must be a list, and is {}.", what, value.type_name());
  return value.get_ref<const ParsedJson::array_t&>();
}

std::string type_of(const ParsedJson& object) {
  const ParsedJson& type = member_of(object, "type");
  if (!type.is_string()) fail_input("it is not an object with a \"type\".");
  return type.get<std::string>();
}

/// Spreadsheets and shapefiles often turn a number into text.
std::optional<double> height_in(const ParsedJson& value) {
  if (value.is_null()) return std::nullopt;
  const std::optional<double> height = value.is_number() ? value.get<double>()
                                       : value.is_string()
                                           ? parse_number(trim(value.get<std::string>()))
                                           : std::nullopt;
  if (!height || !(std::abs(*height) <= 1e7))
    fail_input("the height {} is not a number of metres from -1e7 to 1e7.",
               in_quotes(value.dump()));
  return height;
}

struct FeatureReader {
  bool on_sphere;
  size_t feature;
  std::optional<double> height;
  std::vector<MapShape>& shapes;

  [[nodiscard]] MapVertex vertex(const ParsedJson& position) const {
    if (!position.is_array() || position.size() < 2 || !position[0].is_number() ||
        !position[1].is_number())
      fail_input("{} is not a position: two or three numbers in a list.",
                 in_quotes(position.dump()));
    const auto east = position[0].get<double>();
    const auto north = position[1].get<double>();
    if (on_sphere && !(std::abs(east) <= 360 && std::abs(north) <= 90))
      fail_input("[{}, {}] is not a longitude and then a latitude, in degrees.", east, north);
    if (!(std::abs(east) <= 1e9 && std::abs(north) <= 1e9))
      fail_input("[{}, {}] is over 1e9 m from the origin.", east, north);
    return {on_sphere ? std::array{north, east} : std::array{east, 0 - north},
            height || position.size() < 3 ? height : height_in(position[2])};
  }

  [[nodiscard]] std::vector<MapVertex> path(const ParsedJson& positions, size_t least,
                                            std::string_view what) const {
    if (list_in(positions, what).size() < least)
      fail_input("{} needs {} positions or more, and has {}.", what, least, positions.size());
    std::vector<MapVertex> vertices;
    for (const ParsedJson& position : positions) vertices.push_back(vertex(position));
    return vertices;
  }

  /// `dimensions` is 0 for a point, 1 for a line and 2 for an area.
  void add_shape(size_t dimensions, const ParsedJson& coordinates) const {
    if (list_in(coordinates, "\"coordinates\"").empty()) return;
    MapShape shape{.is_area = dimensions == 2, .feature = feature};
    if (dimensions == 0) shape.paths = {{vertex(coordinates)}};
    if (dimensions == 1) shape.paths = {path(coordinates, 2, "a line")};
    for (size_t i = 0; dimensions == 2 && i < coordinates.size(); ++i)
      shape.paths.push_back(path(coordinates[i], 3, "a ring"));
    shapes.push_back(std::move(shape));
  }

  // NOLINTNEXTLINE(misc-no-recursion): the parser has bounded the depth.
  void add_geometry(const ParsedJson& geometry) const {
    if (geometry.is_null()) return;
    const size_t type = find_word(type_of(geometry), geometry_types);
    if (type + 1 == geometry_types.size()) {
      for (const ParsedJson& part : list_in(member_of(geometry, "geometries"), "\"geometries\""))
        add_geometry(part);
      return;
    }
    const ParsedJson& coordinates = member_of(geometry, "coordinates");
    list_in(coordinates, "\"coordinates\"");
    if (type % 2 == 0) return add_shape(type / 2, coordinates);
    for (const ParsedJson& part : coordinates) add_shape(type / 2, part);
  }
};

/// Such as `feature 3 ("ring road")`.
std::string feature_label(const ParsedJson& feature, size_t index) {
  const ParsedJson& name = member_of(member_of(feature, "properties"), "name");
  const ParsedJson& label = name.is_null() ? member_of(feature, "id") : name;
  if (label.is_null()) return fmt::format("feature {}", index);
  return fmt::format("feature {} ({})", index,
                     in_quotes(label.is_string() ? label.get<std::string>() : label.dump()));
}

void add_feature(const ParsedJson& feature, size_t index, bool on_sphere,
                 std::vector<MapShape>& shapes) {
  try {
    const bool is_bare = !same_word(type_of(feature), "Feature");
    if (!is_bare && !feature.contains("geometry")) fail_input("it has no \"geometry\".");
    const FeatureReader reader{
        on_sphere, index, height_in(member_of(member_of(feature, "properties"), "height")), shapes};
    reader.add_geometry(is_bare ? feature : member_of(feature, "geometry"));
  } catch (const Error& error) {
    fail_input("{}: {}", feature_label(feature, index), error.marked());
  }
}

}  // namespace

std::vector<MapShape> parse_geojson(std::string_view text, bool on_sphere) {
  const ParsedJson json = parse_json(text);
  std::vector<MapShape> shapes;
  if (!same_word(type_of(json), "FeatureCollection")) {
    add_feature(json, 0, on_sphere, shapes);
    return shapes;
  }
  const auto& features = list_in(member_of(json, "features"), "\"features\"");
  for (size_t index = 0; index < features.size(); ++index)
    add_feature(features[index], index, on_sphere, shapes);
  return shapes;
}

std::vector<MapShape> read_geojson(const std::filesystem::path& path, bool on_sphere) {
  const std::string text = read_text_file(path, max_geojson_bytes);
  try {
    return parse_geojson(text, on_sphere);
  } catch (const Error& error) {
    fail_input("{}: {}", path.string(), error.marked());
  }
}

}  // namespace craton
