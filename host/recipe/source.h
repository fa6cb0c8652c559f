// Tells the three kinds of SOURCE apart.
#pragma once

#include <string_view>

namespace craton {

enum class SourceKind { preset, recipe_file, heightmap };

/// How `load_source` would treat `source`. It need not exist.
SourceKind kind_of_source(std::string_view source);

}  // namespace craton
