// Tells the three kinds of SOURCE apart.
#pragma once

#include <string_view>

namespace craton {

enum class SourceKind { preset, recipe_file, heightmap };

/// What `load_source` takes it for. That need not mean that it exists.
SourceKind kind_of_source(std::string_view source);

}  // namespace craton
