// What --json prints, each ending in a line end. The JSON library stays inside one source file.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "craton/diagnostics.h"
#include "craton/export.h"
#include "craton/recipe_io.h"
#include "craton/scatter.h"
#include "craton/tiles.h"
#include "craton/voxels.h"

namespace craton::cli {

struct SourceParity {
  std::string source;
  std::vector<BackendParity> backends;
};

std::string scatter_json(const Terrain& terrain, const ScatterReport& report);
std::string export_json(const Terrain& terrain, const ExportReport& report);
std::string tiles_json(const Terrain& terrain, const TilesReport& report,
                       const std::optional<Area>& flat_area);
std::string voxels_json(const Terrain& terrain, const VoxelReport& report);
std::string presets_json(std::span<const Preset> presets);
std::string preset_json(const Preset& preset);
std::string info_json(const Machine& machine);
std::string parity_json(const Machine& machine, std::span<const SourceParity> results,
                        bool identical);
std::string bench_json(const Machine& machine, std::string_view source,
                       std::span<const Throughput> results);

/// In quotes and escaped, with no line end.
std::string json_string(std::string_view text);

}  // namespace craton::cli
