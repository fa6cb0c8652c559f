// The flags that say which terrain to make and where, shared by every program.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "craton/backend.h"
#include "craton/recipe.h"
#include "host/cli/shell/command.h"
#include "host/cli/shell/values.h"

namespace craton::cli {

struct SourceArguments {
  std::string source;  ///< Give it a value beforehand to have a default.
  std::optional<int64_t> seed;
  std::vector<std::pair<std::string, std::string>> settings;  ///< --set's keys and values.
  /// All but the path. Its `height_range` is also the one that a command should write with.
  HeightmapSource heightmap;
  bool writes_rasters = false;

  [[nodiscard]] bool is_heightmap() const;
  /// Reads the source afresh, applies --seed and --set, and validates the result. Throws Error.
  [[nodiscard]] Recipe load() const;
};

/// SOURCE, --seed, --set, --encoding, --spacing, --input-size and --height-range.
FlagGroup source_flags(SourceArguments& arguments, bool is_source_required = true);

/// --backend, --threads, --isa, --device and --cache-memory.
FlagGroup backend_flags(BackendOptions& options);

/// For any flag that names a HeightEncoding.
OneOf<HeightEncoding> any_encoding();

std::vector<std::string_view> preset_names();

}  // namespace craton::cli
