// Wavefront OBJ with UVs, normals, and sRGB colours after each position, as Blender and MeshLab
// read them. Numbers have just enough digits to give back the same float.
#include <charconv>
#include <cmath>

#include "host/base/parallel.h"
#include "host/base/srgb.h"
#include "host/formats/mesh/mesh_writer.h"

namespace craton {
namespace {

constexpr size_t obj_slice_items = 2048;  // What one thread formats at a time.
constexpr size_t obj_waiting_items = 64 * obj_slice_items;

class ObjText {
 public:
  void put(std::string_view text) { text_ += text; }

  template <class Number>
  void put(char separator, Number number) {
    std::array<char, 24> letters{separator};
    const auto end = std::to_chars(letters.data() + 1, letters.data() + letters.size(), number);
    text_.append(letters.data(), end.ptr);
  }

  void put_vertex(const Vertex& vertex, Rgba8 color) {
    put("v");
    for (const float metres : vertex.position) put(' ', metres);
    for (int i = 0; i < 3; ++i) put(' ', std::round(channel_of(color, i) / 0.0255F) / 10000);
    put("\nvt");
    put(' ', vertex.uv[0]);
    put(' ', 1 - vertex.uv[1]);  // OBJ's images start at the bottom.
    put("\nvn");
    for (const float component : vertex.normal) put(' ', component);
    put("\n");
  }

  void put_triangle(const IndexedTriangle& triangle) {
    put("f");
    for (const uint32_t index : triangle) {
      for (const char separator : {' ', '/', '/'}) put(separator, index + 1);
    }
    put("\n");
  }

  [[nodiscard]] ByteSpan bytes() const { return text_bytes(text_); }

 private:
  std::string text_;
};

class ObjWriter final : public MeshWriter {
 public:
  ObjWriter(Sink& sink, const MeshLayout& layout) : sink_(sink) {
    sink_.append(text_bytes("# " + placement_comment(layout) + "\no terrain\n"));
  }

  void write_vertices(std::span<const Vertex> vertices, const Rgba8* colors) override {
    vertices_.insert(vertices_.end(), vertices.begin(), vertices.end());
    colors_.insert(colors_.end(), colors, colors + vertices.size());
    if (vertices_.size() >= obj_waiting_items) drain();
  }

  void write_triangles(std::span<const IndexedTriangle> triangles) override {
    triangles_.insert(triangles_.end(), triangles.begin(), triangles.end());
    if (triangles_.size() >= obj_waiting_items) drain();
  }

  void finish() override { drain(); }

 private:
  void drain() {
    const size_t items = vertices_.size() + triangles_.size();
    std::vector<ObjText> slices((items + obj_slice_items - 1) / obj_slice_items);
    for_each_in_parallel(slices.size(), [&](size_t slice) {
      ObjText text;
      const size_t first = slice * obj_slice_items;
      for (size_t i = first; i < std::min(items, first + obj_slice_items); ++i) {
        if (i < vertices_.size()) {
          text.put_vertex(vertices_[i], colors_[i]);
        } else {
          text.put_triangle(triangles_[i - vertices_.size()]);
        }
      }
      slices[slice] = std::move(text);
    });
    for (const ObjText& slice : slices) sink_.append(slice.bytes());
    vertices_.clear();
    colors_.clear();
    triangles_.clear();
  }

  Sink& sink_;
  std::vector<Vertex> vertices_;
  std::vector<Rgba8> colors_;
  std::vector<IndexedTriangle> triangles_;
};

}  // namespace

uint64_t obj_bytes(const MeshLayout& layout) {
  constexpr uint64_t vertex_bytes = 115;
  const uint64_t index_bytes = 1 + std::to_string(layout.vertices).size();
  return layout.vertices * vertex_bytes + layout.triangles * (2 + 9 * index_bytes);
}

std::unique_ptr<MeshWriter> make_obj_writer(Sink& sink, const MeshLayout& layout) {
  return std::make_unique<ObjWriter>(sink, layout);
}

}  // namespace craton
