// A mesh in the caller's memory, with the same vertices and triangles as an exported .glb file.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "craton/export.h"

namespace craton {

/// Each member means what it does in ExportOptions.
struct MeshOptions {
  std::optional<Resolution> resolution;
  std::optional<Region> region;
  std::optional<double> detail;
  CompactionOptions compaction;
  BackendOptions backend;
  ProgressCallback progress;
};

struct MeshVertex {
  std::array<float, 3> position;  ///< Metres from the mesh's origin.
  std::array<float, 3> normal;    ///< Unit, in world axes.
  std::array<float, 4> tangent;   ///< The unit direction of increasing u, then glTF's handedness.
  std::array<float, 2> uv;
  std::array<uint8_t, 4> color;  ///< sRGB, opaque.
};

/// Each three indices are a triangle, anticlockwise from outside. A vertex is repeated, at the
/// identical position, only along the edges of a planet's six faces, where its UVs differ.
struct MeshBuffers {
  std::span<MeshVertex> vertices;
  std::span<uint32_t> indices;
};

/// Returns buffers with room for at least these counts.
using MeshAllocator = std::function<MeshBuffers(size_t vertices, size_t indices)>;

struct MeshReport {
  /// World metres. It is 0, unless floats could not hold world positions finely enough.
  Point origin{};
  Range heights;  ///< The lowest and highest sample, in metres.
  /// The furthest that any of the grid's samples lies from the mesh, in metres.
  double measured_error = 0;
};

/// Calls `allocate` once, on the calling thread, as soon as the counts are known, and fills what it
/// returns. Throws Error, or whatever `allocate` throws.
MeshReport make_mesh(const Terrain& terrain, const MeshOptions& options,
                     const MeshAllocator& allocate);

struct Mesh {
  std::vector<MeshVertex> vertices;
  std::vector<uint32_t> indices;
  MeshReport report;
};

/// The same, into vectors.
Mesh make_mesh(const Terrain& terrain, const MeshOptions& options);

}  // namespace craton
