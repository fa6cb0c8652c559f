// A square, repeating texture, painted by a shader or read from the user's files.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <glm/ext/vector_uint4_sized.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace craton::viewer {

struct PatternSource {
  std::string painter;  ///< A function of shaders/pattern.frag, if there is no image.
  std::filesystem::path image;
  std::filesystem::path normal_image;

  bool operator==(const PatternSource&) const = default;
};

/// The texels, in the encoding that shaders/bombing.glsl reads.
struct Pattern {
  /// Linear colour with each channel stretched to fill its byte, and the height.
  std::vector<glm::u8vec4> colors;
  std::vector<glm::u8vec4> slopes;  ///< Along the columns and rows: 128 + 255 / 4 * slope.
  glm::vec4 mean{0};                ///< Of `colors`, from 0 to 1.
  glm::vec3 albedo{0};              ///< The mean colour before it was stretched.
};

/// Throws an input Error that names a file which is missing, too large or not an image.
Pattern make_pattern(const PatternSource& source, int side);

}  // namespace craton::viewer
