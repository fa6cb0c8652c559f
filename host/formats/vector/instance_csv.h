// Instances as rows of CSV.
#pragma once

#include <span>
#include <string>

#include "craton/scatter.h"

namespace craton {

inline constexpr std::string_view instance_csv_header = "name,x,y,z,yaw,scale\n";

/// Appends a row for each. Lengths are written to a millimetre.
void append_instance_rows(std::string& text, std::string_view name,
                          std::span<const Instance> instances);

}  // namespace craton
