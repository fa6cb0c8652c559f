// One value as TOML.
#pragma once

#include <string>

#include "host/recipe/field.h"

namespace craton {

/// On one line. A table holds only the keys that differ from their defaults.
std::string write_value(const Field& field);

}  // namespace craton
