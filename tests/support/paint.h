// Colour rules to end a test's recipe with.
#pragma once

namespace craton::test {

/// Grass, and above height 0 a material whose name would do harm in a path or in JSON.
inline constexpr const char* grass_and_sand = R"(
  [[color]]
  color = "#306010"
  material = "grass"
  [[color]]
  color = "#c08040"
  material = "../\"sand\""
  height = [0, inf])";

}  // namespace craton::test
