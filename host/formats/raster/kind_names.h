// What flags, recipes, the viewer and sidecars call each kind, in the order of its enum.
#pragma once

#include <array>
#include <string_view>

namespace craton {

inline constexpr std::array<std::string_view, 3> encoding_names{"gray", "terrain-rgb", "terrarium"};
inline constexpr std::array<std::string_view, 3> engine_names{"unity", "unreal", "godot"};

}  // namespace craton
