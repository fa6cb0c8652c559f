// Refuses an export's options before any work is done.
#pragma once

#include "craton/export.h"
#include "host/compile/compiled_terrain.h"
#include "host/formats/file_format.h"

namespace craton {

/// Throws an input Error, naming the option, for one that is out of range or does not apply to this
/// terrain or format. `format` is one that exports write, and `options.output` is not looked at.
void check_export_options(const CompiledTerrain& terrain, const ExportOptions& options,
                          const FileFormat& format, bool is_tile = false);

inline bool wants_solid(const ExportOptions& options) {
  return options.solid || options.solid_size || options.solid_base;
}

inline bool wants_textures(const ExportOptions& options) {
  return options.textures || options.texture_size;
}

}  // namespace craton
