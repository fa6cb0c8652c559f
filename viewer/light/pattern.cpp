#include "viewer/light/pattern.h"

#include <cmath>
#include <memory>

#include <stb/stb_image.h>
#include <stb/stb_image_resize.h>

#include "host/base/error.h"
#include "viewer/gl/framebuffer.h"
#include "viewer/gl/program.h"
#include "viewer/light/to_linear.h"

namespace craton::viewer {
namespace {

/// Linear colour, and a height in repeats.
using Texels = std::vector<glm::vec4>;
using Rgb = std::array<uint8_t, 3>;

Texels paint(const std::string& painter, int side) {
  const gl::Framebuffer canvas({side, side}, {GL_RGBA32F}, gl::Depth::none);
  canvas.bind();
  gl::ScreenPass("pattern.frag", "#define PATTERN " + painter).draw();
  return canvas.read_floats();
}

std::vector<Rgb> read_image(const std::filesystem::path& path, int side, stbir_colorspace space) {
  constexpr int largest = 8192;
  const std::string name = path.string();
  std::error_code ignored;
  if (!is_regular_file(path, ignored)) fail_input("{}: there is no such image file", name);
  int width = 0;
  int height = 0;
  if (stbi_info(name.c_str(), &width, &height, nullptr) != 0 && std::max(width, height) > largest) {
    fail_input("{}: {} x {} pixels is too large. Scale it to {} a side or less", name, width,
               height, largest);
  }
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load(name.c_str(), &width, &height, nullptr, 3), stbi_image_free);
  if (!pixels) fail_input("{}: not a readable PNG or JPEG file ({})", name, stbi_failure_reason());

  std::vector<Rgb> resized(static_cast<size_t>(side) * side);
  stbir_resize_uint8_generic(pixels.get(), width, height, 0, resized.front().data(), side, side, 0,
                             3, STBIR_ALPHA_CHANNEL_NONE, 0, STBIR_EDGE_WRAP, STBIR_FILTER_DEFAULT,
                             space, nullptr);
  return resized;
}

/// Reads an image, and takes its brightness as height.
Texels read_texels(const std::filesystem::path& path, int side) {
  constexpr float relief = 0.004F;
  Texels texels;
  for (const Rgb pixel : read_image(path, side, STBIR_COLORSPACE_SRGB)) {
    texels.emplace_back(to_linear(pixel), relief * static_cast<float>(pixel[1]) / 255);
  }
  return texels;
}

glm::u8vec4 to_bytes(glm::vec4 value) {
  return {glm::clamp(value, 0.0F, 1.0F) * 255.0F + 0.5F};
}

glm::u8vec4 pack_slope(glm::vec2 slope) {
  return to_bytes({slope / 4.0F + 128.0F / 255, 0, 0});
}

std::vector<glm::u8vec4> slopes_of(const Texels& texels, int side) {
  const auto height = [&](int x, int y) {
    return texels[(y + side) % side * side + (x + side) % side].a;
  };
  std::vector<glm::u8vec4> slopes;
  for (int y = 0; y < side; ++y) {
    for (int x = 0; x < side; ++x) {
      const glm::vec2 rise(height(x + 1, y) - height(x - 1, y),
                           height(x, y + 1) - height(x, y - 1));
      slopes.push_back(pack_slope(rise * (static_cast<float>(side) / 2)));
    }
  }
  return slopes;
}

std::vector<glm::u8vec4> read_slopes(const std::filesystem::path& path, int side) {
  std::vector<glm::u8vec4> slopes;
  for (const Rgb pixel : read_image(path, side, STBIR_COLORSPACE_LINEAR)) {
    const glm::vec3 normal = glm::vec3(pixel[0], pixel[1], pixel[2]) - 128.0F;
    // Green points up the picture, against the rows.
    slopes.push_back(pack_slope(glm::vec2(-normal.x, normal.y) / std::max(normal.z, 1.0F)));
  }
  return slopes;
}

}  // namespace

Pattern make_pattern(const PatternSource& source, int side) {
  const Texels texels =
      source.image.empty() ? paint(source.painter, side) : read_texels(source.image, side);
  const auto count = static_cast<double>(texels.size());
  glm::dvec4 sum(0);
  double squared_heights = 0;
  glm::vec3 brightest(1e-6F);
  for (const glm::vec4& texel : texels) {
    sum += texel;
    squared_heights += texel.a * texel.a;
    brightest = glm::max(brightest, glm::vec3(texel));
  }
  const glm::vec4 mean = sum / count;
  const double deviation = std::sqrt(std::max(squared_heights / count - mean.a * mean.a, 1e-10));

  Pattern pattern;
  pattern.albedo = mean;
  pattern.mean = {glm::max(pattern.albedo / brightest, 1e-3F), 0.5F};
  for (const glm::vec4& texel : texels) {
    const double height = 0.5 + (texel.a - mean.a) / (6 * deviation);
    pattern.colors.push_back(to_bytes({glm::vec3(texel) / brightest, height}));
  }
  pattern.slopes = source.normal_image.empty() ? slopes_of(texels, side)
                                               : read_slopes(source.normal_image, side);
  return pattern;
}

}  // namespace craton::viewer
