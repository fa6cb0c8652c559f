#include "host/cli/json.h"

#include <fmt/core.h>

#include "host/base/json.h"
#include "host/cli/shell/console.h"
#include "host/formats/raster/sidecar.h"

namespace craton::cli {
namespace {

/// A path need not be UTF-8, and JSON must be.
std::string dump_json(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace);
}

Json range_json(const Range& range) {
  return {range.min, range.max};
}

Json preset_summary_json(const Preset& preset) {
  return {{"name", preset.name}, {"summary", preset.summary}};
}

Json machine_json(const Machine& machine) {
  Json cpu{{"name", machine.cpu_name}, {"threads", machine.threads}};
  for (const InstructionSet set : machine.instruction_sets) {
    cpu["instruction_sets"].push_back(instruction_set_name(set));
  }
  Json cuda{{"available", machine.why_no_cuda.empty()}, {"devices", Json::array()}};
  if (!machine.why_no_cuda.empty()) cuda["reason"] = machine.why_no_cuda;
  if (!machine.cuda_toolkit.empty()) cuda["toolkit"] = machine.cuda_toolkit;
  for (const Gpu& gpu : machine.gpus) {
    cuda["devices"].push_back({{"name", gpu.name},
                               {"architecture", gpu.architecture},
                               {"multiprocessors", gpu.multiprocessors},
                               {"memory_bytes", gpu.memory_bytes},
                               {"available", gpu.why_unavailable.empty()}});
  }
  return {{"version", machine.version},
          {"backend", machine.default_backend},
          {"cpu", cpu},
          {"cuda", cuda}};
}

Json files_json(std::span<const WrittenFile> files) {
  Json list;
  for (const auto& [path, bytes] : files)
    list.push_back({{"path", path.string()}, {"bytes", bytes}});
  return list;
}

/// Adds what every job's report ends with.
template <class Report>
std::string finish_job_json(Json& json, const Terrain& terrain, const Report& report,
                            const std::optional<Area>& area) {
  json["warnings"] = Json::array();
  for (const auto* warnings : {&terrain.marked_warnings(), &report.marked_warnings}) {
    for (const std::string& warning : *warnings) json["warnings"].push_back(with_flags(warning));
  }
  for (const auto& [stage, seconds] : report.stages) json["stages"][stage] = seconds;
  json["seconds"] = report.seconds;
  if (area) json["area"] = area_numbers(*area);
  return dump_json(json) + "\n";
}

}  // namespace

std::string scatter_json(const Terrain& terrain, const ScatterReport& report) {
  Json json{{"backend", report.backend},
            {"instances", report.instances},
            {"files", files_json({&report.file, 1})}};
  for (const auto& [name, instances] : report.kinds)
    json["kinds"].push_back({{"name", name}, {"instances", instances}});
  return finish_job_json(
      json, terrain,
      ExportReport{.stages = {{"scatter", report.seconds}}, .seconds = report.seconds},
      terrain.area());
}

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
  for (const auto& [name, value] : report.import_values) json["import"][name] = value;
  if (report.reaches) {
    json["vertices"] = report.vertices;
    json["reaches"] = *report.reaches;
    json["river_length"] = report.river_length;
  }
  json["files"] = files_json(report.files);
  return finish_job_json(json, terrain, report, terrain.area());
}

std::string tiles_json(const Terrain& terrain, const TilesReport& report,
                       const std::optional<Area>& flat_area) {
  const TilesSize& size = report.size;
  const TileTotals& made = report.made;
  Json json{
      {"backend", report.backend}, {"tiles", size.tiles},
      {"share", size.share},       {"missing", size.missing},
      {"width", size.width},       {"height", size.height},
      {"spacing", size.spacing},   {"expected_bytes", std::llround(std::min(size.bytes, 9e18))},
      {"made", made.tiles},        {"bytes", made.bytes}};
  if (made.tiles > 0) {
    json["min_height"] = made.heights.min;
    json["max_height"] = made.heights.max;
    json["measured_error"] = made.measured_error;
  }
  if (made.triangles > 0) json["triangles"] = made.triangles;
  if (report.height_range && report.height_step) {
    json["height_range"] = range_json(*report.height_range);
    json["height_step"] = *report.height_step;
    json["clipped_samples"] = made.clipped_samples;
  }
  for (const auto& [name, value] : report.import_values) json["import"][name] = value;
  if (!report.index.empty()) json["index"] = report.index.string();
  return finish_job_json(json, terrain, report, flat_area);
}

std::string voxels_json(const Terrain& terrain, const VoxelReport& report) {
  Json json{{"backend", report.backend}, {"corner", report.box.corner},
            {"size", report.range.size}, {"voxel", report.voxel_size},
            {"detail", report.detail},   {"voxels", report.range.count()}};
  for (size_t index = 0; index < report.materials.size(); ++index) {
    json["materials"].push_back({{"index", index},
                                 {"name", report.materials[index].name},
                                 {"count", report.counts[index]}});
  }
  if (report.triangles > 0) {
    json["vertices"] = report.vertices;
    json["triangles"] = report.triangles;
    json["origin"] = report.origin;
  }
  json["files"] = files_json(report.files);
  return finish_job_json(json, terrain, report, terrain.area());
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

std::string info_json(const Machine& machine) {
  return dump_json(machine_json(machine)) + "\n";
}

std::string parity_json(const Machine& machine, std::span<const SourceParity> results,
                        bool identical) {
  Json json{{"identical", identical}, {"machine", machine_json(machine)}};
  for (const auto& [source, backends] : results) {
    for (const auto& [backend, stages] : backends) {
      Json row{{"source", source}, {"backend", backend}};
      for (size_t i = 0; i < stages.size(); ++i) {
        row["stages"][std::string(stage_names()[i])] = {
            {"words", stages[i].words},
            {"differing", stages[i].differing},
            {"hash", fmt::format("{:016x}", stages[i].hash)}};
      }
      json["results"].push_back(row);
    }
  }
  return dump_json(json) + "\n";
}

std::string bench_json(const Machine& machine, std::string_view source,
                       std::span<const Throughput> results) {
  Json json{{"source", source}, {"machine", machine_json(machine)}};
  for (const auto& [backend, rates] : results) {
    Json row{{"backend", backend}};
    for (size_t i = 0; i < rates.size(); ++i) {
      row["samples_per_second"][std::string(stage_names()[i])] = rates[i];
    }
    json["results"].push_back(row);
  }
  return dump_json(json) + "\n";
}

std::string json_string(std::string_view text) {
  return dump_json(text);
}

}  // namespace craton::cli
