// Meshes read by assimp and tinygltf, and what can be said of their shape.
#pragma once

#include <array>
#include <filesystem>
#include <vector>

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace craton::test {

struct TextureImage {
  int width = 0;
  int height = 0;
  std::vector<unsigned char> rgba;

  [[nodiscard]] glm::dvec3 at(int column, int row) const;  ///< From 0 to 255.
};

struct MeshFile {
  std::vector<glm::dvec3> positions;  ///< Y up, also from an STL.
  std::vector<glm::dvec3> normals;
  std::vector<glm::dvec3> colors;
  std::vector<std::array<size_t, 3>> triangles;
  // From tinygltf only.
  std::vector<glm::dvec4> tangents;
  std::vector<glm::dvec2> uvs;
  glm::dvec3 origin{};
  glm::dvec3 translation{};  ///< Of the node.
  TextureImage color_texture;
  TextureImage normal_texture;

  /// Twice the area, along the side from which the corners run anticlockwise.
  [[nodiscard]] glm::dvec3 facing(size_t triangle) const;
  [[nodiscard]] double volume() const;
  [[nodiscard]] size_t distinct_positions() const;
  /// With equal positions as one vertex: the edges not run exactly once in each direction.
  [[nodiscard]] size_t unpaired_edges() const;
  [[nodiscard]] std::array<glm::dvec3, 2> bounds() const;
};

MeshFile read_with_assimp(const std::filesystem::path& path);

/// Fails the test for each rule of glTF 2.0 that the file breaks, of those that a writer can.
MeshFile read_valid_glb(const std::filesystem::path& path);

}  // namespace craton::test
