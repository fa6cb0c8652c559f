#include "host/formats/raster/sidecar.h"

#include <algorithm>
#include <cmath>

#include "host/base/error.h"
#include "host/base/json.h"
#include "host/base/words.h"
#include "host/formats/raster/kind_names.h"

namespace craton {
namespace {

constexpr std::string_view sidecar_format = "craton-raster";
constexpr int sidecar_version = 1;
constexpr std::array<std::string_view, 2> sidecar_first_rows{"north", "south"};

/// The position of a kind's name among `names`, in any letter case.
size_t sidecar_choice(std::string_view key, const std::string& name,
                      std::span<const std::string_view> names) {
  try {
    return find_word(name, names);
  } catch (const Error& error) {
    fail_input("its sidecar's {}: {}", key, error.marked());
  }
}

int64_t sidecar_count(const Json& json, const char* key) {
  const double count = json.at(key);
  if (count != std::floor(count) || std::abs(count) > 0x1p53) {
    fail_input("its sidecar's {} is {}, which is no count. Mend or remove it.", key, count);
  }
  return static_cast<int64_t>(count);
}

Sidecar sidecar_from(const Json& json) {
  if (json.at("version") != sidecar_version) {
    fail_input("its sidecar is from a later version of Craton. Update Craton, or remove it.");
  }
  Sidecar sidecar;
  sidecar.map = lower_case(trim(json.at("map").get<std::string>()));
  sidecar.width = sidecar_count(json, "width");
  sidecar.height = sidecar_count(json, "height");
  json.at("spacing").get_to(sidecar.spacing);
  sidecar.south_first = sidecar_choice("first_row", json.at("first_row"), sidecar_first_rows) == 1;
  json.at("height_range").at(0).get_to(sidecar.height_range.min);
  json.at("height_range").at(1).get_to(sidecar.height_range.max);
  sidecar.encoding = static_cast<HeightEncoding>(
      sidecar_choice("encoding", json.value("encoding", "gray"), encoding_names));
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
  json["first_row"] = sidecar_first_rows.at(sidecar.south_first ? 1 : 0);
  json["projection"] = sidecar.projection;
  if (!sidecar.face.empty()) json["face"] = sidecar.face;
  if (sidecar.radius) json["radius"] = *sidecar.radius;
  json["origin"] = sidecar.origin;
  json["spacing"] = sidecar.spacing;
  json["detail"] = sidecar.detail;
  json["height_range"] = std::array{sidecar.height_range.min, sidecar.height_range.max};
  if (sidecar.height_step) {
    json["height_step"] = *sidecar.height_step;
    json["encoding"] = encoding_names.at(static_cast<size_t>(sidecar.encoding));
  }
  if (!sidecar.names.empty()) json["names"] = sidecar.names;
  for (const auto& [name, value] : sidecar.import_values) json["import"][name] = value;
  if (sidecar.area) {
    json["area"] = area_numbers(*sidecar.area);
    json["planet_radius"] = sidecar.planet_radius;
  }
  if (sidecar.value_range) {
    json["value_range"] = std::array{sidecar.value_range->min, sidecar.value_range->max};
    json["value_scale"] = sidecar.is_logarithmic ? "log10" : "linear";
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::optional<Sidecar> parse_sidecar(std::string_view text) {
  if (lower_case(text).find(sidecar_format) == std::string_view::npos) return std::nullopt;
  // Copying or comparing a JSON value recurses, so depth is bounded before anything is built.
  if (std::ranges::count(text, '[') + std::ranges::count(text, '{') > 1000) {
    fail_input("its sidecar is nested too deeply. Mend or remove it.");
  }
  try {
    return sidecar_from(Json::parse(text, nullptr, true, /*ignore_comments=*/true));
  } catch (const Json::exception& failure) {
    const std::string_view cause = failure.what();
    fail_input("its sidecar is damaged ({}). Mend or remove it.",
               cause.substr(cause.find(' ') + 1));
  }
}

}  // namespace craton
