// How much a recipe may hold. The Program's arrays have these sizes.
#pragma once

namespace craton {

inline constexpr int max_layers = 64;
inline constexpr int max_octaves = 32;
inline constexpr int max_color_rules = 64;
inline constexpr int max_biomes = 16;
inline constexpr int max_materials = 16;
inline constexpr int splat_materials = 4;  ///< In one splat map.
inline constexpr int max_sculpts = 256;
inline constexpr int max_scatters = 32;
inline constexpr int max_curve_points = 16;
inline constexpr int max_strata = 16;
inline constexpr int max_caves = 16;
inline constexpr int max_ores = 32;

}  // namespace craton
