// The export of rasters: one file, a planet's six faces or Unreal's paint layers, with sidecars.
#pragma once

#include "host/io/output_file.h"
#include "host/jobs/export_grid.h"

namespace craton {

/// Adds the files to `files`, and fills in the report's raster fields and warnings.
void export_rasters(Job& job, const ExportOptions& options, const ExportGrid& grid,
                    OutputSet& files, ExportReport& report);

}  // namespace craton
