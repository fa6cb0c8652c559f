// The export of rasters: one file, a planet's six faces or Unreal's paint layers, with sidecars.
#pragma once

#include "host/base/output_file.h"
#include "host/formats/raster/sidecar.h"
#include "host/jobs/export/export_grid.h"
#include "host/jobs/raster/raster_job.h"

namespace craton {

struct RasterPart {
  std::filesystem::path path;
  Windows window;
  RasterSpec spec;
};

/// If heights are stored as integers and no range was given, estimates it over the whole grid.
RasterSpec plan_raster(Job& job, const ExportOptions& options, const FileFormat& format,
                       const ExportGrid& grid);

/// One for each face of a cube, or for each of Unreal's paint layers, or else just one. Splat maps
/// repeat the faces for each further four materials.
std::vector<RasterPart> plan_raster_parts(const CompiledTerrain& terrain,
                                          const ExportOptions& options, const Windows& windows,
                                          const RasterSpec& spec);

/// Fills in the report's origin, heights and codes, and adds warnings about them.
void report_rasters(const CompiledTerrain& terrain, const ExportOptions& options,
                    const ExportGrid& grid, const RasterSpec& spec, const RasterSummary& summary,
                    ExportReport& report);

Sidecar sidecar_of(const CompiledTerrain& terrain, const ExportOptions& options,
                   const RasterPart& part, const ExportReport& report);

/// Adds the files to `files`, and fills in the report's raster fields and warnings.
void export_rasters(Job& job, const ExportOptions& options, const FileFormat& format,
                    const ExportGrid& grid, OutputSet& files, ExportReport& report);

}  // namespace craton
