#include "host/cli/json.h"

#include "host/io/json.h"

namespace craton::cli {
namespace {

/// A path need not be UTF-8, and JSON must be.
std::string dump_json(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace);
}

Json range_json(const Range& range) {
  return Json::array({range.min, range.max});
}

Json preset_summary_json(const Preset& preset) {
  return {{"name", preset.name}, {"summary", preset.summary}};
}

}  // namespace

std::string export_json(const Terrain& terrain, const ExportReport& report) {
  Json json{{"backend", report.backend},
            {"width", report.width},
            {"height", report.height},
            {"samples", report.samples},
            {"spacing", report.spacing},
            {"detail", report.detail},
            {"origin", report.origin},
            {"min_height", report.heights.min},
            {"max_height", report.heights.max},
            {"height_range", range_json(report.height_range.value_or(report.heights))},
            {"materials", terrain.materials()}};
  if (report.triangles > 0) {
    json["vertices"] = report.vertices;
    json["triangles"] = report.triangles;
    json["scale"] = report.scale;
  }
  if (report.measured_error) json["measured_error"] = *report.measured_error;
  if (report.height_step) {
    json["height_step"] = *report.height_step;
    json["clipped_samples"] = report.clipped_samples;
  }
  for (const auto& [name, value] : report.import_values) json["import_values"][name] = value;
  for (const auto& [path, bytes] : report.files) {
    json["files"].push_back({{"path", path.string()}, {"bytes", bytes}});
  }
  json["warnings"] = terrain.warnings();
  for (const std::string& warning : report.warnings) json["warnings"].push_back(warning);
  for (const auto& [stage, seconds] : report.stages) json["stages"][stage] = seconds;
  json["seconds"] = report.seconds;
  return dump_json(json) + "\n";
}

std::string presets_json(std::span<const Preset> presets) {
  Json list = Json::array();
  for (const Preset& preset : presets) list.push_back(preset_summary_json(preset));
  return dump_json({{"presets", list}}) + "\n";
}

std::string preset_json(const Preset& preset) {
  Json json = preset_summary_json(preset);
  json["recipe"] = preset.text;
  return dump_json(json) + "\n";
}

std::string json_string(std::string_view text) {
  return dump_json(text);
}

}  // namespace craton::cli
