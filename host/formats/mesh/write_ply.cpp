// Binary PLY, nearly always little-endian, with normals and sRGB colours.
#include <algorithm>
#include <utility>

#include "host/formats/mesh/mesh_writer.h"

namespace craton {
namespace {

constexpr size_t ply_geometry_bytes = offsetof(Vertex, tangent);  // The position and the normal.
constexpr size_t ply_color_bytes = 3;
constexpr size_t ply_vertex_bytes = ply_geometry_bytes + ply_color_bytes;
constexpr size_t ply_face_bytes = 1 + sizeof(IndexedTriangle);

/// Its length is the same in either byte order, because spaces after the comment make up for it.
std::string ply_header(const MeshLayout& layout, bool is_big_endian = false) {
  return fmt::format(
      "ply\nformat binary_{}_endian 1.0\ncomment {}{}\n"
      "element vertex {}\n"
      "property float x\nproperty float y\nproperty float z\n"
      "property float nx\nproperty float ny\nproperty float nz\n"
      "property uchar red\nproperty uchar green\nproperty uchar blue\n"
      "element face {}\n"
      "property list uchar int vertex_indices\n"
      "end_header\n",
      is_big_endian ? "big" : "little", placement_comment(layout), is_big_endian ? "   " : "",
      layout.vertices, layout.triangles);
}

uint64_t ply_faces_offset(const MeshLayout& layout) {
  return ply_header(layout).size() + layout.vertices * ply_vertex_bytes;
}

class PlyWriter final : public MeshWriter {
 public:
  PlyWriter(Sink& sink, const MeshLayout& layout)
      : layout_(layout), vertices_(sink, 0), faces_(sink, ply_faces_offset(layout)) {}

  void write_vertices(std::span<const Vertex> vertices, const Rgba8* colors) override {
    if (!vertices.empty()) write_header(std::as_bytes(vertices).front());
    std::byte* out = vertices_.claim(vertices.size() * ply_vertex_bytes);
    for (size_t i = 0; i < vertices.size(); ++i, out += ply_vertex_bytes) {
      copy_words(out, &vertices[i], ply_geometry_bytes);
      std::memcpy(out + ply_geometry_bytes, &colors[i], ply_color_bytes);
    }
  }

  void write_triangles(std::span<const IndexedTriangle> triangles) override {
    std::byte* out = faces_.claim(triangles.size() * ply_face_bytes);
    for (const IndexedTriangle& triangle : triangles) {
      *out = std::byte{3};
      copy_words(out + 1, &triangle, sizeof(triangle));
      out += ply_face_bytes;
    }
  }

  void finish() override {
    write_header({});
    vertices_.flush();
    faces_.flush();
  }

 private:
  /// assimp drops a first byte that looks like a line end. In the other order, only an x below
  /// 1e-30 starts with one.
  void write_header(std::byte first_byte) {
    if (std::exchange(has_header_, true)) return;
    is_big_endian_ = first_byte == std::byte{'\n'} || first_byte == std::byte{'\r'};
    vertices_.write(text_bytes(ply_header(layout_, is_big_endian_)));
  }

  void copy_words(std::byte* out, const void* words, size_t bytes) const {
    std::memcpy(out, words, bytes);
    if (!is_big_endian_) return;
    for (size_t i = 0; i < bytes; i += 4) std::reverse(out + i, out + i + 4);
  }

  MeshLayout layout_;
  bool has_header_ = false;
  bool is_big_endian_ = false;
  Section vertices_;
  Section faces_;
};

}  // namespace

uint64_t ply_bytes(const MeshLayout& layout) {
  return ply_faces_offset(layout) + layout.triangles * ply_face_bytes;
}

std::unique_ptr<MeshWriter> make_ply_writer(Sink& sink, const MeshLayout& layout) {
  return std::make_unique<PlyWriter>(sink, layout);
}

}  // namespace craton
