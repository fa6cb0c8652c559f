// Writes a mesh into the caller's memory, as the public API's vertices and indices.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>

#include "craton/mesh.h"
#include "host/base/error.h"
#include "host/formats/mesh/mesh_writer.h"

namespace craton {

class BufferWriter final : public MeshWriter {
 public:
  BufferWriter(const MeshAllocator& allocate, uint64_t vertices, uint64_t triangles) {
    if (vertices > UINT32_MAX) {
      fail_input("The mesh would have {} vertices, too many for its indices. Lower @resolution.",
                 vertices);
    }
    rest_ = allocate(vertices, 3 * triangles);
    if (rest_.vertices.size() < vertices || rest_.indices.size() < 3 * triangles) {
      fail_input("The mesh has {} vertices and {} indices, and was given room for {} and {}.",
                 vertices, 3 * triangles, rest_.vertices.size(), rest_.indices.size());
    }
  }

  void write_vertices(std::span<const Vertex> vertices, const Rgba8* colors) override {
    static_assert(offsetof(MeshVertex, color) == sizeof(Vertex));
    for (size_t i = 0; i < vertices.size(); ++i) {
      std::memcpy(&rest_.vertices[i], &vertices[i], sizeof(Vertex));
      rest_.vertices[i].color = std::bit_cast<std::array<uint8_t, 4>>(colors[i]);
    }
    rest_.vertices = rest_.vertices.subspan(vertices.size());
  }

  void write_triangles(std::span<const IndexedTriangle> triangles) override {
    copy_bytes(std::as_bytes(triangles), std::as_writable_bytes(rest_.indices).data());
    rest_.indices = rest_.indices.subspan(3 * triangles.size());
  }

  void finish() override {}

 private:
  MeshBuffers rest_;
};

}  // namespace craton
