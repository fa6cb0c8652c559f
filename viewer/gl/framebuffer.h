// Textures to draw into, and reading them back.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <vector>

#include <glm/vec4.hpp>

#include "viewer/gl/objects.h"

namespace craton::gl {

enum class Depth { none, float32 };

class Framebuffer {
 public:
  Framebuffer() = default;
  /// One colour texture for each format, at fragment outputs 0, 1 and so on. Throws an input Error
  /// if the size is beyond the GPU's limit.
  explicit Framebuffer(glm::ivec2 size, std::initializer_list<GLenum> formats = {GL_RGBA8},
                       Depth depth = Depth::float32);

  [[nodiscard]] GLuint id() const { return framebuffer_.id(); }
  [[nodiscard]] glm::ivec2 size() const { return size_; }
  [[nodiscard]] GLuint color(size_t index = 0) const { return colors_.at(index).id(); }
  [[nodiscard]] GLuint depth() const { return depth_.id(); }

  /// Directs drawing here, and sets the viewport.
  void bind() const;
  /// Fills every colour texture and the depth. With reversed depth, 0 is the farthest.
  void clear(glm::vec4 color, float depth = 0) const;

  /// Each of these returns the top row first. `read_rgb` has three bytes a pixel.
  [[nodiscard]] std::vector<uint8_t> read_rgb(size_t index = 0) const;
  [[nodiscard]] std::vector<glm::vec4> read_floats(size_t index = 0) const;
  [[nodiscard]] std::vector<float> read_depth() const;

 private:
  glm::ivec2 size_{0};
  std::vector<Texture> colors_;
  Texture depth_;
  Object<glDeleteFramebuffers> framebuffer_;
};

}  // namespace craton::gl
