// Chooses the chunks that show a terrain to a camera.
//
// The quadtrees last from frame to frame, and each frame changes only what must change. One rule
// holds them together: a node is split only while it and its eight neighbours show their own shape,
// unmorphed. So neighbours are at most one level apart, and every morph starts from the very
// surface that was on the screen.
#pragma once

#include <array>
#include <vector>

#include "host/lod/camera.h"
#include "host/lod/chunk_cache.h"
#include "host/lod/settings.h"

namespace craton::lod {

struct Leaf {
  const Node* node = nullptr;
  /// From the parent's shape (0) to its own (1) at each corner, in the order of quarters. Leaves
  /// agree on the corners they share, and against a coarser leaf it is 0.
  std::array<float, 4> blends{};
  float distance = 0;  ///< These two are the node's, copied so that sorting need not visit it.
  bool visible = false;
};

struct Request {
  NodeKey key;
  const Node* parent = nullptr;
  float priority = 0;
};

struct Selection {
  /// They cover the roots that are in, once each.
  std::vector<Leaf> leaves;
  /// The chunks that are wanted and not in, the most urgent first.
  std::vector<Request> missing;
  /// How many times too coarse the worst leaf is. Infinite while a root is missing.
  float shortfall = 0;
  bool settled = false;      ///< Nothing is missing, and nothing will change until the view does.
  bool over_budget = false;  ///< More detail was wanted than fits.
};

class Selector {
 public:
  /// It aims at no more than `most_nodes` chunks in the trees, leaves and ancestors together.
  Selector(const CompiledTerrain& terrain, size_t most_nodes);

  /// `seconds` have passed since the last call. The result's nodes are safe from eviction, and it
  /// lasts until the next call.
  const Selection& select(const Camera& camera, const DetailSettings& detail, double seconds);
  [[nodiscard]] const Selection& selection() const { return selection_; }

  /// Takes in a chunk that was missing.
  void add(const NodeKey& key, uint32_t slot, const ChunkSummary& summary);

  [[nodiscard]] const Tiling& tiling() const { return tiling_; }
  [[nodiscard]] ChunkCache& cache() { return cache_; }
  [[nodiscard]] const ChunkCache& cache() const { return cache_; }

 private:
  class NodeMetrics;

  size_t gather_roots(const glm::dvec3& position);
  void weigh(Node& node, float most_need, const NodeMetrics& metrics);
  void pass_needs_up();
  float threshold();
  void refine(Node& node, float step, bool instant, const NodeMetrics& metrics);
  void coarsen(Node& node, float step);
  void collect(const Node& node, const std::array<float, 4>& blends);

  Tiling tiling_;
  ChunkCache cache_;
  size_t most_nodes_;
  /// No ground is lower, as far as the roots that are in can tell.
  double lowest_ground_ = HUGE_VAL;
  /// The trees' nodes at the start of the frame, level by level.
  std::vector<std::vector<Node*>> levels_;
  std::vector<float> needs_;
  Selection selection_;
};

}  // namespace craton::lod
