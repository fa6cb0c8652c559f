// A terrain as voxels, with overhangs, caves, ores and water. docs/voxels.md describes them.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "craton/mesh.h"

namespace craton {

struct CompiledVolume;

/// World metres, from the lowest corner.
struct Box {
  Point corner{};
  std::array<double, 3> size{};

  bool operator==(const Box&) const = default;
};

/// X and Z in metres; on a planet, latitude and longitude in degrees.
using Place = std::array<double, 2>;

/// Voxels of the world's lattice. Voxel `i` along an axis is sampled at `(i + 0.5) * voxel_size`.
struct VoxelRange {
  std::array<int64_t, 3> first{};
  std::array<int64_t, 3> size{};

  /// Chunk (x, y, z) of the world's chunks of 32³ voxels.
  static constexpr VoxelRange chunk(int64_t x, int64_t y, int64_t z) {
    return {{32 * x, 32 * y, 32 * z}, {32, 32, 32}};
  }
  [[nodiscard]] constexpr int64_t count() const { return size[0] * size[1] * size[2]; }

  bool operator==(const VoxelRange&) const = default;
};

struct VoxelMaterial {
  std::string name;
  std::array<uint8_t, 3> color{};  ///< sRGB.
};

/// The smooth surface between the solids and the air or water.
struct VoxelMesh {
  Point origin{};                    ///< World metres. Positions are relative to it.
  std::vector<MeshVertex> vertices;  ///< Their UVs are X and Z, in metres from the origin.
  std::vector<uint8_t> materials;    ///< The solid behind each vertex.
  std::vector<uint32_t> indices;     ///< Each three are a triangle, anticlockwise from outside.
};

/// Immutable and cheap to copy. Any number of threads may use one at once. A voxel depends only on
/// its place in the lattice, so ranges may be asked for in any order and on any backend.
class VoxelWorld {
 public:
  /// Both in metres. `detail` is the footprint: unset, the voxel's size. Throws Error.
  VoxelWorld(const Terrain& terrain, double voxel_size, std::optional<double> detail = {});

  // There is no move, which would leave nothing to call.
  VoxelWorld(const VoxelWorld&) = default;
  VoxelWorld& operator=(const VoxelWorld&) = default;

  [[nodiscard]] double voxel_size() const;
  /// A voxel is an index into these: 0 is air, 1 is water, and the rest are solid.
  [[nodiscard]] const std::vector<VoxelMaterial>& materials() const;

  /// The box, snapped outward to the lattice. Throws an input Error if it is empty, or too large or
  /// too far away.
  [[nodiscard]] VoxelRange range_of(const Box& box) const;
  /// A range across the ground at a place, or else on dry land, that reaches down toward the
  /// recipe's caves and ores. Throws Error.
  [[nodiscard]] VoxelRange default_range(const std::optional<Place>& at = {}) const;

  /// Fills the first `range.count()` of `voxels`, indexed [z][y][x]. Throws Error.
  void fill(const VoxelRange& range, std::span<uint8_t> voxels, const BackendOptions& backend = {},
            const ProgressCallback& progress = {}) const;

  /// Meshes of neighbouring ranges meet with no gap or overlap; with one `origin`, the vertices
  /// that they share have the same bits. Unset, it is the range's lowest corner. Throws Error.
  [[nodiscard]] VoxelMesh mesh(const VoxelRange& range, std::optional<Point> origin = {},
                               const BackendOptions& backend = {},
                               const ProgressCallback& progress = {}) const;

  /// For Craton's own use.
  [[nodiscard]] const std::shared_ptr<const CompiledVolume>& compiled() const { return compiled_; }

 private:
  Terrain terrain_;
  std::shared_ptr<const CompiledVolume> compiled_;
};

struct VoxelOptions {
  /// Its ending picks the format: one of voxels, or any mesh format for their smooth surface.
  std::filesystem::path output;
  BackendOptions backend;
  std::optional<Box> box;        ///< `--box`. Unset: `VoxelWorld::default_range`.
  double voxel_size = 1;         ///< `--voxel`, in metres.
  std::optional<double> detail;  ///< `--detail`: the footprint in metres. Unset: the voxel's size.
  bool solid = false;            ///< `--solid`: close a mesh with the box's walls.
  ProgressCallback progress;
  std::optional<Place> at;  ///< `--at`: where the default box lies.
};

struct VoxelReport {
  std::vector<WrittenFile> files;  ///< The sidecar last.
  VoxelRange range;
  Box box;  ///< The range, in metres.
  double voxel_size = 0;
  double detail = 0;
  std::vector<VoxelMaterial> materials;
  std::vector<int64_t> counts;  ///< Of each material's voxels.

  // Meshes only.
  int64_t vertices = 0;
  int64_t triangles = 0;
  Point origin{};  ///< World metres. Positions are relative to it.

  std::vector<std::string> warnings;
  std::string backend;
  std::vector<StageTime> stages;
  double seconds = 0;
  std::vector<std::string> marked_warnings;  ///< `warnings`, for `spell_options`.
};

/// Throws Error. After a failure or a cancellation, earlier files of the same names are untouched
/// and no temporary file is left.
VoxelReport export_voxels(const Terrain& terrain, const VoxelOptions& options);

}  // namespace craton
