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

inline constexpr ChunkCoord chunk_centre{chunk_cells / 2, chunk_cells / 2};

struct BoundingSphere {
  glm::dvec3 centre{0};
  double radius = 0;
};

class Tiling {
 public:
  explicit Tiling(const CompiledTerrain& terrain);

  /// The sphere's radius in metres, or 0 for a plane.
  [[nodiscard]] double radius() const { return radius_; }
  /// The finest level, whose samples are a few centimetres apart.
  [[nodiscard]] int deepest_level() const { return static_cast<int>(levels_.size()) - 1; }
  /// Metres between samples, which is also the level's footprint.
  [[nodiscard]] double spacing(int level) const { return levels_[level].spacing; }
  [[nodiscard]] double quantum(int level) const { return spacing(level) / quanta_per_spacing; }
  /// A high estimate of a level's full grid's error from the terrain with every octave, in metres.
  [[nodiscard]] double omitted(int level) const { return levels_[level].omitted; }

  /// The roots to show from `position`: all of them, unless the plane is endless.
  [[nodiscard]] std::vector<NodeKey> roots(const glm::dvec3& position) const;

  /// The node of the same level one step away, each step being -1, 0 or 1. There is none off a
  /// heightmap, or diagonally across a cube's corner, where only three nodes meet.
  [[nodiscard]] std::optional<NodeKey> neighbour(const NodeKey& key, int right, int down) const;

  /// The rect of the node's samples.
  [[nodiscard]] GridRect chunk(const NodeKey& key) const;
  /// The world point `height` metres above one of the node's samples.
  [[nodiscard]] glm::dvec3 point(const NodeKey& key, ChunkCoord coord, double height) const;
  /// A bounding sphere for the node between those heights.
  [[nodiscard]] BoundingSphere bounds(const NodeKey& key, double lowest, double highest) const;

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
  /// Metres. A tolerance is a fraction of the spacing, capped at this on a sphere, or coarse chunks
  /// would cut corners off its outline and sink far below its air and water.
  double largest_unit_ = HUGE_VAL;
  Extent root_;  ///< The extent of the plane's root in column 0 and row 0.
  int64_t root_columns_ = 1;
  int64_t root_rows_ = 1;
  std::vector<Level> levels_;
};

}  // namespace craton::lod
