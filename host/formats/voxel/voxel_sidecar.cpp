#include <fmt/core.h>

#include "host/base/json.h"
#include "host/formats/raster/sidecar.h"
#include "host/formats/voxel/voxel_writer.h"

namespace craton {

std::string voxel_sidecar_text(const VoxelReport& report, const std::optional<Area>& area) {
  Json json{{"format", "craton-voxels"},   {"version", 1},
            {"size", report.range.size},   {"first", report.range.first},
            {"corner", report.box.corner}, {"voxel", report.voxel_size},
            {"detail", report.detail}};
  for (size_t index = 0; index < report.materials.size(); ++index) {
    const auto& [name, color] = report.materials[index];
    json["materials"].push_back(
        {{"name", name},
         {"color", fmt::format("#{:02x}{:02x}{:02x}", color[0], color[1], color[2])},
         {"count", report.counts[index]}});
  }
  if (area) json["area"] = area_numbers(*area);
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace craton
