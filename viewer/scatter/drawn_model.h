// A model of scatter in OpenGL: its meshes, and the views of it that its impostor shows.
#pragma once

#include "host/formats/model/model.h"
#include "viewer/gl/framebuffer.h"
#include "viewer/gl/program.h"

namespace craton::viewer {

/// Reads a buffer of DrawnInstances through `instance_binding`, and with `has_vertices` a model's
/// vertices too.
gl::VertexArray make_instance_array(bool has_vertices);
inline constexpr GLuint instance_binding = 1;

class DrawnMesh {
 public:
  /// Throws an input Error for an image that cannot be decoded.
  explicit DrawnMesh(const Model& model);

  /// With a program of "model.vert" and "model.frag" in use.
  void draw(const gl::Program& program, GLuint instances, size_t count) const;

 private:
  struct Part {
    gl::Buffer vertices;
    gl::Buffer indices;
    GLsizei count;
    int image;
    float alpha_cutoff;
    bool is_foliage;
  };

  std::vector<Part> parts_;
  std::vector<gl::Texture> images_;
  gl::VertexArray array_;
};

class Impostor {
 public:
  /// Each view has `side` texels a side. It leaves another framebuffer bound.
  Impostor(const Model& model, const DrawnMesh& mesh, const gl::Program& baker, int side);

  /// Sets up a program of "impostor.vert" and "impostor.frag".
  void attach(const gl::Program& program) const;

 private:
  glm::vec3 bounds_;  ///< As `model_bounds` in the shader.
  bool has_foliage_;
  std::array<gl::Texture, 2> texels_;
};

}  // namespace craton::viewer
