// Binary little-endian PLY, with normals and sRGB colours.
#include <utility>

#include "host/formats/mesh/mesh_writer.h"

namespace craton {
namespace {

constexpr size_t ply_geometry_bytes = offsetof(Vertex, tangent);  // The position and the normal.
constexpr size_t ply_color_bytes = 3;
constexpr size_t ply_vertex_bytes = ply_geometry_bytes + ply_color_bytes;
constexpr size_t ply_face_bytes = 1 + sizeof(IndexedTriangle);

/// Its length is the same with either line end, because spaces after the comment make up for it.
std::string ply_header(const MeshLayout& layout, bool carriage_returns = false) {
  constexpr size_t lines = 16;
  return fmt::format(
      "ply{0}format binary_little_endian 1.0{0}comment {1}{0}"
      "element vertex {2}{0}"
      "property float x{0}property float y{0}property float z{0}"
      "property float nx{0}property float ny{0}property float nz{0}"
      "property uchar red{0}property uchar green{0}property uchar blue{0}"
      "element face {3}{0}"
      "property list uchar int vertex_indices{0}"
      "end_header{0}",
      carriage_returns ? "\r\n" : "\n",
      placement_comment(layout) + std::string(carriage_returns ? 0 : lines, ' '), layout.vertices,
      layout.triangles);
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
    write_header({});
    vertices_.flush();
    faces_.flush();
  }

 private:
  /// assimp drops a first byte that looks like a line feed, unless a CR LF comes before it.
  void write_header(std::byte first_byte) {
    if (std::exchange(has_header_, true)) return;
    vertices_.write(text_bytes(ply_header(layout_, first_byte == std::byte{'\n'})));
  }

  MeshLayout layout_;
  bool has_header_ = false;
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
