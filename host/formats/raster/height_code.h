// Heights stored as integers: one rule for the readers and the writers.
#pragma once

#include <cstdint>

#include "craton/recipe.h"

namespace craton {

inline constexpr uint32_t top_code_8 = 0xff;
inline constexpr uint32_t top_code_16 = 0xffff;
inline constexpr uint32_t top_code_24 = 0xffffff;

/// Code `n` stands for `lowest + n * step` metres.
struct HeightCode {
  double lowest = 0;
  double step = 1;
  uint32_t top = top_code_16;

  [[nodiscard]] constexpr double metres(double code) const { return lowest + code * step; }
  [[nodiscard]] constexpr Range range() const { return {lowest, metres(top)}; }
};

constexpr HeightCode gray_code(const Range& range, uint32_t top = top_code_16) {
  return {range.min, (range.max - range.min) / top, top};
}

/// The 24-bit code of Terrain-RGB or Terrarium, whose highest byte is red.
constexpr HeightCode rgb_code(HeightEncoding encoding) {
  return encoding == HeightEncoding::terrain_rgb ? HeightCode{-10000, 0.1, top_code_24}
                                                 : HeightCode{-32768, 1.0 / 256, top_code_24};
}

}  // namespace craton
