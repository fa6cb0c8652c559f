#include "viewer/gl/framebuffer.h"

#include <algorithm>

#include "host/base/error.h"

namespace craton::gl {
namespace {

template <class T>
std::vector<T> read_top_down(GLuint texture, glm::ivec2 size, GLenum format, GLenum type,
                             int values_per_pixel = 1) {
  const ptrdiff_t row = static_cast<ptrdiff_t>(size.x) * values_per_pixel;
  std::vector<T> values(row * size.y);
  glGetTextureImage(texture, 0, format, type, static_cast<GLsizei>(values.size() * sizeof(T)),
                    values.data());
  for (int y = 0; y < size.y / 2; ++y) {
    const auto top = values.begin() + y * row;
    std::swap_ranges(top, top + row, values.end() - (y + 1) * row);
  }
  return values;
}

}  // namespace

Framebuffer::Framebuffer(glm::ivec2 size, std::initializer_list<GLenum> formats, Depth depth)
    : size_(size) {
  GLint limit = 0;
  glGetIntegerv(GL_MAX_TEXTURE_SIZE, &limit);
  if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > limit) {
    fail_input("cannot draw {} x {} pixels: on this GPU each side must be from 1 to {}", size.x,
               size.y, limit);
  }

  GLuint name = 0;
  glCreateFramebuffers(1, &name);
  framebuffer_ = Object<glDeleteFramebuffers>(name);
  std::vector<GLenum> outputs;
  for (const GLenum format : formats) {
    outputs.push_back(GL_COLOR_ATTACHMENT0 + colors_.size());
    colors_.push_back(make_texture(format, size));
    glNamedFramebufferTexture(name, outputs.back(), colors_.back().id(), 0);
  }
  glNamedFramebufferDrawBuffers(name, static_cast<GLsizei>(outputs.size()), outputs.data());
  if (depth == Depth::float32) {
    depth_ = make_texture(GL_DEPTH_COMPONENT32F, size, {.filter = GL_NEAREST});
    glNamedFramebufferTexture(name, GL_DEPTH_ATTACHMENT, depth_.id(), 0);
  }
  if (glCheckNamedFramebufferStatus(name, GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    fail_system("the OpenGL driver cannot draw into {} x {} pixels", size.x, size.y);
  }
}

void Framebuffer::bind() const {
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, id());
  glViewport(0, 0, size_.x, size_.y);
}

void Framebuffer::clear(glm::vec4 color, float depth) const {
  for (size_t i = 0; i < colors_.size(); ++i) {
    glClearNamedFramebufferfv(id(), GL_COLOR, static_cast<GLint>(i), &color[0]);
  }
  if (depth_) glClearNamedFramebufferfv(id(), GL_DEPTH, 0, &depth);
}

std::vector<uint8_t> Framebuffer::read_rgb(size_t index) const {
  return read_top_down<uint8_t>(color(index), size_, GL_RGB, GL_UNSIGNED_BYTE, 3);
}

std::vector<glm::vec4> Framebuffer::read_floats(size_t index) const {
  return read_top_down<glm::vec4>(color(index), size_, GL_RGBA, GL_FLOAT);
}

std::vector<float> Framebuffer::read_depth() const {
  return read_top_down<float>(depth(), size_, GL_DEPTH_COMPONENT, GL_FLOAT);
}

}  // namespace craton::gl
