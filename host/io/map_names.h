// What the command line, the viewer and sidecars call each Map.
#pragma once

#include <array>
#include <string_view>

namespace craton {

/// In the order of Map.
inline constexpr std::array<std::string_view, 7> map_names{"height", "normal", "slope",  "color",
                                                           "splat",  "biome",  "erosion"};

}  // namespace craton
