// The samples that an export takes: its resolution, region, footprint and origin.
#pragma once

#include "host/formats/file_format.h"
#include "host/jobs/bands.h"

namespace craton {

struct ExportGrid {
  Windows windows;
  Extent extent;  ///< Planes only.
  /// Metres between columns and between rows; on a planet at a face's centre or the equator.
  std::array<double, 2> spacing{};
  double detail = 0;
};

/// A point from which float32 positions can hold the whole grid, if there is one.
std::optional<Vec3<double>> common_mesh_origin(const CompiledTerrain& terrain,
                                               const ExportGrid& grid,
                                               std::optional<double> max_error);

/// For options that passed `check_export_options`. Throws an input Error for a grid that the engine
/// named does not import, or that is too fine or too far out to be resolved.
ExportGrid plan_export_grid(const CompiledTerrain& terrain, const ExportOptions& options,
                            const FileFormat& format);

}  // namespace craton
