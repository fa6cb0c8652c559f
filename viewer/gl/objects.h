// OpenGL objects owned by scope. Each must be destroyed before its context.
#pragma once

#include <glad/gl.h>

#include <cstddef>
#include <utility>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>

namespace craton::gl {

/// Owns one name. A default or moved-from object holds 0, which OpenGL reads as "none".
/// `Delete` is the OpenGL function that frees it, such as glDeleteBuffers or glDeleteShader.
template <auto& Delete>
class Object {
 public:
  Object() = default;
  explicit Object(GLuint id) : id_(id) {}
  Object(Object&& other) noexcept : id_(std::exchange(other.id_, 0)) {}
  Object& operator=(Object&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Object() {
    if (id_ == 0) return;
    if constexpr (requires { Delete(id_); }) {
      Delete(id_);
    } else {
      Delete(1, &id_);
    }
  }

  [[nodiscard]] GLuint id() const { return id_; }
  explicit operator bool() const { return id_ != 0; }

 private:
  GLuint id_ = 0;
};

using Buffer = Object<glDeleteBuffers>;
using Texture = Object<glDeleteTextures>;
using VertexArray = Object<glDeleteVertexArrays>;

/// Immutable storage. Throws a system Error if the GPU has no room.
Buffer make_buffer(size_t bytes, const void* data = nullptr,
                   GLbitfield flags = GL_DYNAMIC_STORAGE_BIT);

struct Sampling {
  GLint filter = GL_LINEAR;
  GLint wrap = GL_CLAMP_TO_EDGE;
  bool mipmaps = false;
};

/// Immutable storage. Throws a system Error if the GPU has no room.
Texture make_texture(GLenum format, glm::ivec2 size, Sampling sampling = {});
/// `target` is GL_TEXTURE_3D or GL_TEXTURE_2D_ARRAY.
Texture make_texture(GLenum target, GLenum format, glm::ivec3 size, Sampling sampling = {});

VertexArray make_vertex_array();

}  // namespace craton::gl
