// The control for one recipe key, chosen by the key's description.
#pragma once

#include "host/recipe/field.h"

namespace craton::viewer {

/// Draws a row for a key that holds no table. `options` are the names that a text key may refer to.
void edit_value(const Field& field, std::span<const std::string> options);

}  // namespace craton::viewer
