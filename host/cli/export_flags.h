// The flags that fill ExportOptions, for every command that writes meshes or rasters.
#pragma once

#include "craton/export.h"
#include "host/cli/shell/command.h"
#include "host/cli/shell/terrain_flags.h"

namespace craton::cli {

FlagGroup grid_flags(ExportOptions& options);
FlagGroup mesh_flags(ExportOptions& options);
FlagGroup raster_flags(ExportOptions& options);

/// --height-range serves both the file that is read and the one that is written. This is the part
/// for `options`: nothing, if only a heightmap SOURCE can have a use for it.
std::optional<Range> output_height_range(const SourceArguments& source,
                                         const ExportOptions& options);

}  // namespace craton::cli
