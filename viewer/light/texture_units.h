// The `binding` of each sampler in the lighting shaders. The terrain has the units below these.
#pragma once

namespace craton::viewer::texture_unit {

inline constexpr unsigned air_tables = 8;  ///< Three of them.
inline constexpr unsigned places = 11;
inline constexpr unsigned shadows = 12;
inline constexpr unsigned patterns = 13;
inline constexpr unsigned inputs = 14;  ///< Up to three, from the pass before.

}  // namespace craton::viewer::texture_unit
