// Level-of-detail selection: chooses the chunks to draw for a camera.
//
// The quadtrees persist from frame to frame and are updated incrementally, under one invariant: a
// node is split only while it and its eight neighbours show their own shape, unmorphed. So
// neighbours are at most one level apart, and every morph starts from exactly the surface that was
// on the screen.
#pragma once

#include <array>
#include <vector>

#include "host/lod/camera.h"
#include "host/lod/chunk_cache.h"
#include "host/lod/settings.h"

namespace craton::lod {

struct Leaf {
  const Node* node = nullptr;
  /// The morph factor at each corner, in quarter order, from the parent's shape (0) to its own (1).
  /// Leaves agree on the corners they share, and against a coarser leaf it is 0.
  std::array<float, 4> blends{};
  float distance = 0;  ///< These two are copied from the node, so that sorting need not read it.
  bool visible = false;
};

struct Request {
  NodeKey key;
  const Node* parent = nullptr;
  float priority = 0;
};

struct Selection {
  /// They cover the resident roots, with no overlap.
  std::vector<Leaf> leaves;
  /// The chunks that are wanted and not resident, highest priority first.
  std::vector<Request> missing;
  /// How many times too coarse the worst leaf is. Infinite while a root is missing.
  float shortfall = 0;
  bool settled = false;      ///< Nothing is missing, and nothing will change until the view does.
  bool over_budget = false;  ///< More detail was wanted than fits.
};

class Selector {
 public:
  /// `most_nodes` is the budget of chunks in the quadtrees, leaves and ancestors together.
  Selector(const CompiledTerrain& terrain, size_t most_nodes);

  /// `seconds` is the time since the last call. The result is valid, and its nodes are safe from
  /// eviction, until the next call.
  const Selection& select(const Camera& camera, const DetailSettings& detail, double seconds);
  [[nodiscard]] const Selection& selection() const { return selection_; }

  /// Adds a chunk that has been made.
  void add(const NodeKey& key, uint32_t slot, const ChunkSummary& summary);

  [[nodiscard]] const Tiling& tiling() const { return tiling_; }
  [[nodiscard]] ChunkCache& cache() { return cache_; }
  [[nodiscard]] const ChunkCache& cache() const { return cache_; }

 private:
  class NodeMetrics;

  size_t gather_roots(const glm::dvec3& position);
  void update_priorities(size_t roots_in_range, const NodeMetrics& metrics);
  void propagate_priorities();
  float threshold();
  void refine(Node& node, float step, bool instant, const NodeMetrics& metrics);
  void coarsen(Node& node, float step);
  void collect(const Node& node, const std::array<float, 4>& blends);

  Tiling tiling_;
  ChunkCache cache_;
  size_t most_nodes_;
  /// A lower bound on the ground's height, from the resident roots.
  double lowest_ground_ = HUGE_VAL;
  /// The trees' nodes at the start of the frame, level by level.
  std::vector<std::vector<Node*>> levels_;
  std::vector<float> limits_;
  std::vector<float> priorities_;
  Selection selection_;
};

}  // namespace craton::lod
