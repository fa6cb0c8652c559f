// The flags that fill ExportOptions, for every command that writes meshes or rasters.
#pragma once

#include "craton/export.h"
#include "host/cli/shell/command.h"
#include "host/cli/shell/terrain_flags.h"
#include "host/formats/file_format.h"

namespace craton::cli {

/// --area, where it lays a planet flat.
FlagGroup area_flags(std::optional<Area>& area);
/// The source's terrain, laid flat if there is an `area`.
Terrain load_terrain(const SourceArguments& source, const std::optional<Area>& area);

/// Throws an input Error if `output` is one of the recipe's files.
void refuse_to_replace_input(const Recipe& recipe, const std::filesystem::path& output);

Flag region_flag(std::optional<Region>& region);
FlagGroup grid_flags(ExportOptions& options);
FlagGroup mesh_flags(ExportOptions& options);
FlagGroup raster_flags(ExportOptions& options);

/// The height range to write with. --height-range describes both a heightmap SOURCE and the output,
/// and is left to the heightmap alone if `format` has no use for it. `format` may be null.
std::optional<Range> output_height_range(const SourceArguments& source,
                                         const ExportOptions& options, const FileFormat* format);

}  // namespace craton::cli
