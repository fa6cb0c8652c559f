// Streams any vertices and triangles into a mesh of any format.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>

#include <fmt/core.h>

#include "cuda/terrain/batch.h"
#include "host/base/sink.h"

namespace craton {

/// Vertices by their order in the file, anticlockwise from outside.
using IndexedTriangle = std::array<uint32_t, 3>;

struct InstanceSource;

/// What a writer has to know before the first vertex.
struct MeshLayout {
  uint64_t vertices = 0;
  uint64_t triangles = 0;
  /// World metres are `origin + position / scale`.
  std::array<double, 3> origin{};
  double scale = 1;
  /// If not 0, triangles use only the last `reach` vertices written, and a writer may drop the
  /// rest.
  uint64_t reach = 0;
  /// PNG files for a GLB, both or neither, which replace its vertex colours. They outlive the
  /// writer. The normals are in the tangent space of the vertices.
  ByteSpan color_texture;
  ByteSpan normal_texture;
  /// For a GLB of a pyramid: a JSON object of under 400 bytes, kept as `asset.extras.tile`. Such a
  /// file's node is moved to `origin`.
  std::string tile_notes;
  const InstanceSource* instances = nullptr;  ///< For a GLB. `finish` streams them.
};

class MeshWriter {
 public:
  virtual ~MeshWriter() = default;

  /// The next vertices, and the sRGB colour of each.
  virtual void write_vertices(std::span<const Vertex> vertices, const Rgba8* colors) = 0;
  /// The next triangles, whose vertices have all been written.
  virtual void write_triangles(std::span<const IndexedTriangle> triangles) = 0;
  /// Call it when as many of each have been written as the layout says.
  virtual void finish() = 0;
};

/// "Craton origin X Y Z scale S", for a format's comment.
inline std::string placement_comment(const MeshLayout& layout) {
  return fmt::format("Craton origin {} {} {} scale {}", layout.origin[0], layout.origin[1],
                     layout.origin[2], layout.scale);
}

}  // namespace craton
