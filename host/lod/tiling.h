// How quadtrees cover a terrain: one for each cube face, a few that fit a heightmap, or an endless
// grid of them on a plane.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include <glm/vec3.hpp>

#include "cuda/mesh/lod/chunk.h"
#include "host/compile/compiled_terrain.h"
#include "host/lod/node_key.h"
#include "host/lod/settings.h"

namespace craton::lod {

inline constexpr Spot chunk_centre{chunk_cells / 2, chunk_cells / 2};

struct Ball {
  glm::dvec3 centre{0};
  double radius = 0;
};

class Tiling {
 public:
  explicit Tiling(const CompiledTerrain& terrain);

  /// Of the sphere, or 0 for a plane.
  [[nodiscard]] double radius() const { return radius_; }
  /// Its samples are a few centimetres apart.
  [[nodiscard]] int deepest_level() const { return static_cast<int>(levels_.size()) - 1; }
  /// Metres between samples, which is also the level's footprint.
  [[nodiscard]] double spacing(int level) const { return levels_[level].spacing; }
  [[nodiscard]] double quantum(int level) const { return spacing(level) / quanta_per_spacing; }
  /// Metres from the terrain with every octave to a full grid of that level, on the high side.
  [[nodiscard]] double omitted(int level) const { return levels_[level].omitted; }

  /// The roots to show from there: all of them, unless the plane is endless.
  [[nodiscard]] std::vector<NodeKey> roots(const glm::dvec3& position) const;

  /// The node of the same level one step away, each step being -1, 0 or 1. There is none off a
  /// heightmap, or diagonally across a cube's corner, where only three nodes meet.
  [[nodiscard]] std::optional<NodeKey> neighbour(const NodeKey& key, int right, int down) const;

  /// The node's samples, from the first of them on.
  [[nodiscard]] GridRect chunk(const NodeKey& key) const;
  /// The point at a height over one of them.
  [[nodiscard]] glm::dvec3 point(const NodeKey& key, Spot spot, double height) const;
  /// Holds everything over the node between those heights.
  [[nodiscard]] Ball bounds(const NodeKey& key, double lowest, double highest) const;

  /// `parent` is null for a root.
  [[nodiscard]] ChunkSpec job(const NodeKey& key, const ChunkSummary* parent,
                              const CompactionSettings& compaction) const;

 private:
  struct Level {
    double spacing;
    double omitted;
  };

  [[nodiscard]] bool is_endless() const { return root_columns_ == 0; }
  [[nodiscard]] NodeKey across_cube_edge(const NodeKey& outside) const;

  double radius_ = 0;
  /// Metres. A tolerance is a share of the spacing, but on a sphere of no more than this, or coarse
  /// chunks would cut corners off its outline and sink far below its air and water.
  double largest_unit_ = HUGE_VAL;
  Extent root_;  ///< Of the plane's root in column 0 and row 0.
  int64_t root_columns_ = 1;
  int64_t root_rows_ = 1;
  std::vector<Level> levels_;
};

}  // namespace craton::lod
