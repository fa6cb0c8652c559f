// sRGB bytes as linear light, for the formats that store that.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "cuda/terrain/batch.h"

namespace craton {

constexpr uint8_t channel_of(Rgba8 bytes, int channel) {
  return static_cast<uint8_t>(bytes >> (8 * channel));
}

/// From 0 to 1, by IEC 61966-2-1. Rounding to float hides the C library's last bit.
inline const std::array<float, 256>& linear_light_table() {
  static const std::array<float, 256> table = [] {
    std::array<float, 256> values{};
    for (size_t code = 0; code < values.size(); ++code) {
      const double encoded = static_cast<double>(code) / 255;
      values[code] = static_cast<float>(
          encoded <= 0.04045 ? encoded / 12.92 : std::pow((encoded + 0.055) / 1.055, 2.4));
    }
    return values;
  }();
  return table;
}

}  // namespace craton
