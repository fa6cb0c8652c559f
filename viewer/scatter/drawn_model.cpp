#include "viewer/scatter/drawn_model.h"

#include <algorithm>
#include <memory>

#include <glm/gtc/matrix_transform.hpp>
#include <stb/stb_image.h>

#include "host/base/error.h"
#include "viewer/gl/texture_units.h"
#include "viewer/scatter/scatter_streamer.h"

namespace craton::viewer {
namespace {

/// As `views` in shaders/impostor.vert.
constexpr glm::ivec2 impostor_views{8, 5};

gl::Texture decode_model_image(const Bytes& file) {
  constexpr int largest = 8192;
  const auto* bytes = reinterpret_cast<const stbi_uc*>(file.data());
  const auto length = static_cast<int>(file.size());
  glm::ivec2 size(0);
  if (stbi_info_from_memory(bytes, length, &size.x, &size.y, nullptr) != 0 &&
      std::max(size.x, size.y) > largest)
    fail_input("an image of it is over {} pixels a side", largest);
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load_from_memory(bytes, length, &size.x, &size.y, nullptr, 4), stbi_image_free);
  if (!pixels) fail_input("an image of it is no readable PNG or JPEG ({})", stbi_failure_reason());
  gl::Texture texture =
      gl::make_texture(GL_SRGB8_ALPHA8, size, {.wrap = GL_REPEAT, .mipmaps = true});
  glTextureSubImage2D(texture.id(), 0, 0, 0, size.x, size.y, GL_RGBA, GL_UNSIGNED_BYTE,
                      pixels.get());
  glGenerateTextureMipmap(texture.id());
  return texture;
}

glm::vec3 bounds_of(const Model& model) {
  float low = 0;
  float high = 1e-3F;
  float radius = 1e-3F;
  for (const ModelPart& part : model.parts) {
    for (const ModelVertex& vertex : part.vertices) {
      low = std::min(low, vertex.position[1]);
      high = std::max(high, vertex.position[1]);
      radius = std::max(radius, std::hypot(vertex.position[0], vertex.position[2]));
    }
  }
  // The margin keeps filtering from reaching the next view.
  return {(low + high) / 2, 0.53F * (high - low), 1.06F * radius};
}

}  // namespace

gl::VertexArray make_instance_array(bool has_vertices) {
  gl::VertexArray array = gl::make_vertex_array();
  const auto attribute = [&](GLuint location, GLint size, GLenum type, GLuint offset) {
    glVertexArrayAttribFormat(array.id(), location, size, type,
                              type == GL_FLOAT ? GL_FALSE : GL_TRUE, offset);
    glVertexArrayAttribBinding(array.id(), location, location < 4 ? 0 : instance_binding);
    glEnableVertexArrayAttrib(array.id(), location);
  };
  if (has_vertices) {
    attribute(0, 3, GL_FLOAT, offsetof(ModelVertex, position));
    attribute(1, 3, GL_FLOAT, offsetof(ModelVertex, normal));
    attribute(2, 3, GL_FLOAT, offsetof(ModelVertex, color));
    attribute(3, 2, GL_FLOAT, offsetof(ModelVertex, uv));
  }
  attribute(4, 4, GL_FLOAT, offsetof(DrawnInstance, offset));
  attribute(5, 1, GL_FLOAT, offsetof(DrawnInstance, scale));
  attribute(6, 4, GL_UNSIGNED_BYTE, offsetof(DrawnInstance, tint_and_chance));
  glVertexArrayBindingDivisor(array.id(), instance_binding, 1);
  return array;
}

DrawnMesh::DrawnMesh(const Model& model) : array_(make_instance_array(true)) {
  for (const Bytes& image : model.images) images_.push_back(decode_model_image(image));
  for (const ModelPart& part : model.parts) {
    parts_.push_back(
        {gl::make_buffer(std::span(part.vertices).size_bytes(), part.vertices.data(), 0),
         gl::make_buffer(std::span(part.indices).size_bytes(), part.indices.data(), 0),
         static_cast<GLsizei>(part.indices.size()), part.image, part.alpha_cutoff,
         part.is_foliage});
  }
}

void DrawnMesh::draw(const gl::Program& program, GLuint instances, size_t count) const {
  glVertexArrayVertexBuffer(array_.id(), instance_binding, instances, 0, sizeof(DrawnInstance));
  glBindVertexArray(array_.id());
  for (const Part& part : parts_) {
    if (part.image >= 0) glBindTextureUnit(gl::model_image_unit, images_[part.image].id());
    program.set("has_image", part.image >= 0);
    program.set("alpha_cutoff", part.alpha_cutoff);
    program.set("foliage", part.is_foliage ? 1.0F : 0.0F);
    glVertexArrayVertexBuffer(array_.id(), 0, part.vertices.id(), 0, sizeof(ModelVertex));
    glVertexArrayElementBuffer(array_.id(), part.indices.id());
    glDrawElementsInstanced(GL_TRIANGLES, part.count, GL_UNSIGNED_INT, nullptr,
                            static_cast<GLsizei>(count));
  }
}

Impostor::Impostor(const Model& model, const DrawnMesh& mesh, const gl::Program& baker, int side)
    : bounds_(bounds_of(model)),
      has_foliage_(std::ranges::any_of(model.parts, &ModelPart::is_foliage)) {
  const gl::Framebuffer canvas(impostor_views * side, {GL_RGBA16F, GL_RGBA16F});
  canvas.bind();
  canvas.clear(glm::vec4(0));
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_GREATER);
  glDisable(GL_CULL_FACE);
  const DrawnInstance plain{{0, -bounds_.x, 0}, 0, 1, glm::u8vec4(128)};
  const gl::Buffer instance = gl::make_buffer(sizeof plain, &plain, 0);
  baker.use();
  baker.set("camera_up", glm::vec3(0, 1, 0));
  for (int row = 0; row < impostor_views.y; ++row) {
    for (int column = 0; column < impostor_views.x; ++column) {
      const float tilt = glm::radians(22.5F * static_cast<float>(row));
      const glm::vec3 size(bounds_.z, bounds_.y * std::cos(tilt) + bounds_.z * std::sin(tilt),
                           2 * std::hypot(bounds_.y, bounds_.z));
      const glm::mat4 to_clip = glm::scale(glm::translate(glm::mat4(1), {0, 0, 0.5F}), 1.0F / size);
      baker.set("relative_to_clip",
                glm::rotate(glm::rotate(to_clip, tilt, {1, 0, 0}),
                            glm::radians(-45.0F * static_cast<float>(column)), {0, 1, 0}));
      glViewport(column * side, row * side, side, side);
      mesh.draw(baker, instance.id(), 1);
    }
  }
  for (size_t i = 0; i < texels_.size(); ++i) {
    const GLuint texture =
        (texels_.at(i) = gl::make_texture(GL_RGBA16F, canvas.size(), {.mipmaps = true})).id();
    glCopyImageSubData(canvas.color(i), GL_TEXTURE_2D, 0, 0, 0, 0, texture, GL_TEXTURE_2D, 0, 0, 0,
                       0, canvas.size().x, canvas.size().y, 1);
    glTextureParameteri(texture, GL_TEXTURE_MAX_LEVEL, 4);
    glGenerateTextureMipmap(texture);
  }
}

void Impostor::attach(const gl::Program& program) const {
  for (GLuint i = 0; i < texels_.size(); ++i)
    glBindTextureUnit(gl::impostors_unit + i, texels_.at(i).id());
  program.set("model_bounds", bounds_);
  program.set("foliage", has_foliage_ ? 1.0F : 0.0F);
}

}  // namespace craton::viewer
