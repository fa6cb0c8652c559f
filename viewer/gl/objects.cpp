#include "viewer/gl/objects.h"

#include <algorithm>
#include <bit>

#include "host/base/error.h"

namespace craton::gl {
namespace {

Texture make_empty_texture(GLenum target, Sampling sampling) {
  GLuint id = 0;
  glCreateTextures(target, 1, &id);
  glTextureParameteri(id, GL_TEXTURE_MAG_FILTER, sampling.filter);
  glTextureParameteri(id, GL_TEXTURE_MIN_FILTER,
                      sampling.mipmaps ? GL_LINEAR_MIPMAP_LINEAR : sampling.filter);
  for (const GLenum axis : {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R}) {
    glTextureParameteri(id, axis, sampling.wrap);
  }
  return Texture(id);
}

GLsizei level_count(int width, int height, Sampling sampling) {
  const auto longest = static_cast<unsigned>(std::max(width, height));
  return sampling.mipmaps ? static_cast<GLsizei>(std::bit_width(longest)) : 1;
}

void check_texture_memory(int width, int height) {
  if (glGetError() == GL_OUT_OF_MEMORY) {
    fail_system("the GPU has no room for a texture of {} x {} pixels", width, height);
  }
}

}  // namespace

Buffer make_buffer(size_t bytes, const void* data, GLbitfield flags) {
  GLuint id = 0;
  glCreateBuffers(1, &id);
  Buffer buffer(id);
  glNamedBufferStorage(id, static_cast<GLsizeiptr>(bytes), data, flags);
  if (glGetError() == GL_OUT_OF_MEMORY) {
    fail_system("the GPU has no room for a buffer of {} MiB", bytes >> 20U);
  }
  return buffer;
}

Texture make_texture(GLenum format, glm::ivec2 size, Sampling sampling) {
  Texture texture = make_empty_texture(GL_TEXTURE_2D, sampling);
  glTextureStorage2D(texture.id(), level_count(size.x, size.y, sampling), format, size.x, size.y);
  check_texture_memory(size.x, size.y);
  return texture;
}

Texture make_texture(GLenum target, GLenum format, glm::ivec3 size, Sampling sampling) {
  Texture texture = make_empty_texture(target, sampling);
  glTextureStorage3D(texture.id(), level_count(size.x, size.y, sampling), format, size.x, size.y,
                     size.z);
  check_texture_memory(size.x, size.y);
  return texture;
}

VertexArray make_vertex_array() {
  GLuint id = 0;
  glCreateVertexArrays(1, &id);
  return VertexArray(id);
}

}  // namespace craton::gl
