#include "host/io/sidecar.h"

#include <algorithm>

#include "host/error.h"
#include "host/io/json.h"

namespace craton {
namespace {

constexpr std::string_view sidecar_format = "craton-raster";
constexpr int sidecar_version = 1;
/// In the order of HeightEncoding.
constexpr std::array<std::string_view, 3> sidecar_encodings{"gray", "terrain-rgb", "terrarium"};

Sidecar sidecar_from(const Json& json) {
  if (json.at("version") != sidecar_version) {
    fail_input("its sidecar is from a later version of Craton. Update Craton, or remove it.");
  }
  Sidecar sidecar;
  json.at("map").get_to(sidecar.map);
  if (!json.at("width").is_number_integer() || !json.at("height").is_number_integer()) {
    fail_input("its sidecar's width or height is not a whole number. Mend or remove it.");
  }
  json.at("width").get_to(sidecar.width);
  json.at("height").get_to(sidecar.height);
  json.at("spacing").get_to(sidecar.spacing);
  sidecar.south_first = json.at("first_row") == "south";
  json.at("height_range").at(0).get_to(sidecar.height_range.min);
  json.at("height_range").at(1).get_to(sidecar.height_range.max);
  const auto* encoding = std::ranges::find(sidecar_encodings, json.value("encoding", "gray"));
  if (encoding == sidecar_encodings.end()) {
    fail_input("its sidecar names an unknown encoding. Mend or remove it.");
  }
  sidecar.encoding = static_cast<HeightEncoding>(encoding - sidecar_encodings.begin());
  return sidecar;
}

}  // namespace

std::filesystem::path sidecar_path(const std::filesystem::path& raster) {
  return std::filesystem::path(raster) += ".json";
}

std::string sidecar_text(const Sidecar& sidecar) {
  Json json;
  json["format"] = sidecar_format;
  json["version"] = sidecar_version;
  json["map"] = sidecar.map;
  json["width"] = sidecar.width;
  json["height"] = sidecar.height;
  json["channels"] = sidecar.channels;
  json["sample_type"] = sidecar.sample_type;
  json["first_row"] = sidecar.south_first ? "south" : "north";
  json["projection"] = sidecar.projection;
  if (!sidecar.face.empty()) json["face"] = sidecar.face;
  if (sidecar.radius) json["radius"] = *sidecar.radius;
  json["origin"] = sidecar.origin;
  json["spacing"] = sidecar.spacing;
  json["detail"] = sidecar.detail;
  json["height_range"] = std::array{sidecar.height_range.min, sidecar.height_range.max};
  if (sidecar.height_step) {
    json["height_step"] = *sidecar.height_step;
    json["encoding"] = sidecar_encodings.at(static_cast<size_t>(sidecar.encoding));
  }
  if (!sidecar.names.empty()) json["names"] = sidecar.names;
  for (const auto& [name, value] : sidecar.import_values) json["import"][name] = value;
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::optional<Sidecar> parse_sidecar(std::string_view text) {
  if (text.find(sidecar_format) == std::string_view::npos) return std::nullopt;
  // Copying or comparing a JSON value recurses, so depth is bounded before anything is built.
  if (std::ranges::count(text, '[') + std::ranges::count(text, '{') > 1000) {
    fail_input("its sidecar is nested too deeply. Mend or remove it.");
  }
  try {
    return sidecar_from(Json::parse(text));
  } catch (const Json::exception& failure) {
    const std::string_view cause = failure.what();
    fail_input("its sidecar is damaged ({}). Mend or remove it.",
               cause.substr(cause.find(' ') + 1));
  }
}

}  // namespace craton
