// From sRGB bytes to linear light.
#pragma once

#include <array>
#include <cstdint>

#include <glm/vec3.hpp>

#include "host/base/srgb.h"

namespace craton::viewer {

inline glm::vec3 to_linear(std::array<uint8_t, 3> srgb) {
  const auto& table = linear_light_table();
  return {table[srgb[0]], table[srgb[1]], table[srgb[2]]};
}

}  // namespace craton::viewer
