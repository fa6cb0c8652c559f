// A 3D Tiles pyramid: a quadtree over a plane's region, or one over each face of a planet.
#pragma once

#include "host/jobs/mesh/mesh_job.h"
#include "host/jobs/tiles/scheme.h"

namespace craton {

struct PyramidLevel {
  ExportGrid grid;
  MeshSpec mesh;
  double skirt = 0;  ///< Metres.
};

/// An oriented bounding box, in Craton's world.
struct TileBox {
  Vec3<double> origin{};
  std::array<Vec3<double>, 3> axes{{{1, 0, 0}, {0, 0, -1}, {0, 1, 0}}};  ///< East, north and up.
  std::array<Range, 3> spans{empty_range, empty_range, empty_range};     ///< Metres from `origin`.

  /// Grows to hold a point, given from `origin`.
  void take(const Vec3<double>& offset);
  void take(const TileBox& other);
};

/// A tile's measurements. Its GLB stores them, so the index can be built from the tiles alone.
struct TileNotes {
  std::array<Range, 3> spans;  ///< Of its own box, skirts included.
  /// Metres from its mesh to the furthest sample: of its children, or of its own if it has none.
  double error = 0;
  size_t ground_triangles = 0;  ///< The skirts follow these.
};

std::string tile_notes_text(const TileNotes& notes);

struct Pyramid final : TileScheme {
  TileTotals make(Job& job, const TileKey& key, OutputFile& file) const override;
  void write_index(Job& job, const TileFolder& folder) const override;

  /// The tile's samples, with the origin at their centre.
  [[nodiscard]] Windows window(const TileKey& key) const;
  /// At the tile's centre, with one axis along the vertical there.
  [[nodiscard]] TileBox empty_box(const TileKey& key) const;

  TerrainPtr terrain;
  GridSize size{};  ///< Of every tile.
  std::vector<PyramidLevel> levels;
  bool texel_error = false;
};

/// From Craton's axes to those of a GLB in a tileset, which readers turn so that Y becomes Z. A
/// planet then has longitude 0 on +X and its north pole on +Z, and a plane is east, north and up.
template <class T>
Vec3<T> in_tile_axes(const Vec3<T>& world, bool on_sphere) {
  return on_sphere ? Vec3<T>{world[2], world[1], 0 - world[0]} : world;
}

/// The furthest that a sample of `finer` lies from the mesh in metres: vertically, or on a sphere
/// radially. `finer` covers the mesh's window at half its spacing.
double gap_to_finer_samples(Job& job, const CompactWindow& mesh, const Vec3<double>& origin,
                            const Windows& finer);

}  // namespace craton
