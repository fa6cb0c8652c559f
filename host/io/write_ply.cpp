// Binary little-endian PLY, with normals and sRGB colours.
#include <fmt/core.h>

#include "host/io/mesh_writer.h"

namespace craton {
namespace {

constexpr size_t ply_geometry_bytes = offsetof(Vertex, tangent);  // The position and the normal.
constexpr size_t ply_color_bytes = 3;
constexpr size_t ply_vertex_bytes = ply_geometry_bytes + ply_color_bytes;
constexpr size_t ply_face_bytes = 1 + sizeof(IndexedTriangle);

std::string ply_header(const MeshLayout& layout) {
  return fmt::format(
      "ply\nformat binary_little_endian 1.0\ncomment {}\n"
      "element vertex {}\n"
      "property float x\nproperty float y\nproperty float z\n"
      "property float nx\nproperty float ny\nproperty float nz\n"
      "property uchar red\nproperty uchar green\nproperty uchar blue\n"
      "element face {}\n"
      "property list uchar int vertex_indices\n"
      "end_header\n",
      placement_comment(layout), layout.vertices, layout.triangles);
}

uint64_t ply_faces_offset(const MeshLayout& layout) {
  return ply_header(layout).size() + layout.vertices * ply_vertex_bytes;
}

class PlyWriter final : public MeshWriter {
 public:
  PlyWriter(Sink& sink, const MeshLayout& layout)
      : vertices_(sink, 0), faces_(sink, ply_faces_offset(layout)) {
    vertices_.write(text_bytes(ply_header(layout)));
  }

  void write_vertices(std::span<const Vertex> vertices, const Rgba8* colors) override {
    std::byte* out = vertices_.claim(vertices.size() * ply_vertex_bytes);
    for (size_t i = 0; i < vertices.size(); ++i, out += ply_vertex_bytes) {
      std::memcpy(out, &vertices[i], ply_geometry_bytes);
      std::memcpy(out + ply_geometry_bytes, &colors[i], ply_color_bytes);
    }
  }

  void write_triangles(std::span<const IndexedTriangle> triangles) override {
    std::byte* out = faces_.claim(triangles.size() * ply_face_bytes);
    for (const IndexedTriangle& triangle : triangles) {
      *out = std::byte{3};
      std::memcpy(out + 1, &triangle, sizeof(triangle));
      out += ply_face_bytes;
    }
  }

  void finish() override {
    vertices_.flush();
    faces_.flush();
  }

 private:
  Section vertices_;
  Section faces_;
};

}  // namespace

const MeshFormat ply_format{[](const MeshLayout& layout) -> uint64_t {
                              return ply_faces_offset(layout) + layout.triangles * ply_face_bytes;
                            },
                            construct_mesh_writer<PlyWriter>};

}  // namespace craton
