// Binary STL, turned so that Z is up and Y is north, as slicers expect.
#include <bit>
#include <cmath>

#include "host/formats/mesh/mesh_writer.h"

namespace craton {
namespace {

constexpr size_t stl_comment_bytes = 80;
constexpr size_t stl_facet_bytes = 50;

Vec3<float> stl_normal(const Vec3<float>& a, const Vec3<float>& b, const Vec3<float>& c) {
  const auto from_a = [&](const Vec3<float>& corner) {
    return per_axis<3>([&](int i) { return double{corner[i]} - a[i]; });
  };
  const Vec3<double> area = cross(from_a(b), from_a(c));
  const double length = std::sqrt(area[0] * area[0] + area[1] * area[1] + area[2] * area[2]);
  const double scale = length > 0 ? 1 / length : 0;
  return per_axis<3>([&](int i) { return static_cast<float>(area[i] * scale); });
}

class StlWriter final : public MeshWriter {
 public:
  StlWriter(Sink& sink, const MeshLayout& layout)
      : facets_(sink, 0),
        recent_(layout.reach > 0 ? std::bit_ceil(layout.reach) : layout.vertices),
        index_mask_(layout.reach > 0 ? recent_.size() - 1 : SIZE_MAX) {
    std::string comment = placement_comment(layout);
    // A number cut short would mislead.
    if (comment.size() > stl_comment_bytes) comment.resize(comment.rfind(" scale"));
    if (comment.size() > stl_comment_bytes) comment = "Craton";
    comment.resize(stl_comment_bytes, ' ');
    facets_.write(text_bytes(comment));
    facets_.write(bytes_of(static_cast<uint32_t>(layout.triangles)));
  }

  void write_vertices(std::span<const Vertex> vertices, const Rgba8* /*colors*/) override {
    for (const Vertex& vertex : vertices) {
      // Adding 0 turns -0 into 0, for readers that weld corners by their bytes.
      const auto [x, y, z] = vertex.position;
      recent_[written_++ & index_mask_] = {x + 0.0F, -z + 0.0F, y + 0.0F};
    }
  }

  void write_triangles(std::span<const IndexedTriangle> triangles) override {
    for (const IndexedTriangle& triangle : triangles) {
      const auto corner = [&](int i) { return recent_[triangle[i] & index_mask_]; };
      const std::array facet{stl_normal(corner(0), corner(1), corner(2)), corner(0), corner(1),
                             corner(2)};
      std::byte* out = facets_.claim(stl_facet_bytes);
      std::memcpy(out, &facet, sizeof(facet));
      std::memset(out + sizeof(facet), 0, stl_facet_bytes - sizeof(facet));
    }
  }

  void finish() override { facets_.flush(); }

 private:
  Section facets_;
  std::vector<Vec3<float>> recent_;  ///< STL has no indices, so positions wait here, in a ring.
  size_t index_mask_;
  size_t written_ = 0;
};

}  // namespace

uint64_t stl_bytes(const MeshLayout& layout) {
  return stl_comment_bytes + sizeof(uint32_t) + layout.triangles * stl_facet_bytes;
}

std::unique_ptr<MeshWriter> make_stl_writer(Sink& sink, const MeshLayout& layout) {
  return std::make_unique<StlWriter>(sink, layout);
}

}  // namespace craton
