#include "host/lod/selector.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <utility>

#include "host/lod/view.h"

namespace craton::lod {
namespace {

/// A split node's priority is multiplied by this, so that it merges farther away than it split.
constexpr float hysteresis = 1.25F;
/// A node's priority is at most this share of its parent's, so a tight budget does not thrash.
constexpr float child_share = 0.7F;
/// A dependency outranks the node that depends on it by this factor, so that it splits first.
constexpr float dependency_margin = 1.001F;
/// The most that a morph speeds up where the quadtrees lag far behind the camera.
constexpr float max_morph_speedup = 4;
/// The least foreshortening factor assumed for ground seen edge-on.
constexpr float flattest_view = 0.1F;

constexpr float unbounded = HUGE_VALF;

void prefetch(const Node& node) {
  __builtin_prefetch(&node.key);
  __builtin_prefetch(&node.up);
  __builtin_prefetch(&node.children);
  __builtin_prefetch(&node.around);
}

/// Calls `visit(key, index)` for a node and each neighbour, with its index in `Node::around`.
template <class Visit>
void for_neighbours(const Tiling& tiling, const NodeKey& key, const Visit& visit) {
  for (int index = 0; index < 9; ++index) {
    if (const auto next = tiling.neighbour(key, index % 3 - 1, index / 3 - 1)) visit(*next, index);
  }
}

/// Visits the nodes that touch one of the 3 x 3 corner points of a split node's quarters.
template <class Visit>
void for_touching(const Node& node, int column, int row, const Visit& visit) {
  for (const int index : {4, 3 + column, 3 * row + 1, 3 * row + column}) {
    if (node.around[index] != nullptr) visit(*node.around[index]);
  }
}

/// Visits the nodes that must split before this one can: its parent and its neighbours' parents.
template <class Visit>
void for_dependencies(const Node& node, const Visit& visit) {
  const int quarter = node.key.quarter();
  for_touching(*node.parent, quarter % 2 * 2, quarter / 2 * 2, visit);
}

}  // namespace

/// Computes a node's distance, visibility and split priority for one frame's camera.
class Selector::NodeMetrics {
 public:
  NodeMetrics(const Tiling& tiling, const Camera& camera, const DetailSettings& detail,
              double lowest)
      : tiling_(tiling),
        eye_(camera.position),
        forward_(camera.forward()),
        error_gain_(camera.focal_pixels() / detail.pixel_error),
        texel_gain_(camera.focal_pixels() / detail.texel_pixels),
        unseen_detail_(detail.unseen_detail),
        corner_cosine_(camera.focal_pixels() /
                       std::hypot(camera.width / 2.0, camera.height / 2.0, camera.focal_pixels())),
        least_distance_(tiling.spacing(tiling.deepest_level())),
        frustum_(eye_, camera.relative_to_clip()),
        horizon_(eye_, tiling.radius() > 0 ? tiling.radius() + lowest : 0) {}

  /// Sets the node's distance and whether it is visible.
  void update_visibility(Node& node) const {
    const double distance = glm::distance(node.bounds.centre, eye_) - node.bounds.radius;
    node.distance = static_cast<float>(distance);
    node.visible =
        frustum_.touches(node.bounds) && !horizon_.hides(distance, tiling_.radius() + node.highest);
  }

  /// The node's own split priority. Call `update_visibility` first.
  [[nodiscard]] float priority(const Node& node) const {
    if (node.key.level == tiling_.deepest_level()) return 0;
    const float nearness = 1 / std::max(node.distance, least_distance_);
    const glm::vec3 to_node(node.bounds.centre - eye_);

    // A cell seen at a slant covers fewer pixels. Count it as the square of the same area.
    const float tilt = std::abs(glm::dot(to_node, node.up)) * nearness;
    const float cell = static_cast<float>(tiling_.spacing(node.key.level)) *
                       std::sqrt(std::clamp(node.steepness + tilt, flattest_view, 1.0F));

    const float priority =
        nearness * std::max(std::min(node.error, cell) * error_gain_, cell * texel_gain_);
    if (!node.visible) return priority * unseen_detail_;
    // Perspective enlarges what lies toward the corners of the picture.
    const float range = node.distance + static_cast<float>(node.bounds.radius);
    return priority / std::max(corner_cosine_, glm::dot(to_node, forward_) / range);
  }

 private:
  const Tiling& tiling_;
  glm::dvec3 eye_;
  glm::vec3 forward_;
  float error_gain_;  ///< The priority of a 1 m error seen from 1 m.
  float texel_gain_;
  float unseen_detail_;
  float corner_cosine_;
  float least_distance_;
  Frustum frustum_;
  Horizon horizon_;
};

Selector::Selector(const CompiledTerrain& terrain, size_t most_nodes)
    : tiling_(terrain), most_nodes_(most_nodes), levels_(tiling_.deepest_level() + 1) {}

void Selector::add(const NodeKey& key, uint32_t slot, const ChunkSummary& summary) {
  Node node{.key = key,
            .highest = summary.highest,
            .slot = slot,
            .triangles = summary.triangles,
            .summary = std::make_unique<ChunkSummary>(summary)};
  node.steepness = (summary.highest - summary.lowest) / (chunk_cells * tiling_.spacing(key.level));
  node.error = summary.error + tiling_.omitted(key.level);
  // Flat triangles sag under a sphere, and the skirt hangs one spacing lower still.
  const double lowest = summary.lowest - summary.error - tiling_.spacing(key.level);
  node.bounds = tiling_.bounds(key, lowest, summary.highest);
  if (tiling_.radius() > 0) node.up = glm::normalize(tiling_.point(key, chunk_centre, 0));
  if (key.level == 0)
    lowest_ground_ = std::min<double>(lowest_ground_, summary.lowest - node.error);
  cache_.add(std::move(node));
}

const Selection& Selector::select(const Camera& camera, const DetailSettings& detail,
                                  double seconds) {
  cache_.begin_frame();
  selection_.leaves.clear();
  selection_.missing.clear();
  selection_.shortfall = 0;
  selection_.settled = true;
  const NodeMetrics metrics(tiling_, camera, detail, lowest_ground_);

  update_priorities(gather_roots(camera.position), metrics);
  propagate_priorities();

  const float limit = threshold();
  const bool instant = !(detail.morph_seconds > 0);
  const auto step = static_cast<float>(instant ? 1 : std::max(seconds, 0.0) / detail.morph_seconds);
  for (const std::vector<Node*>& level : levels_) {
    for (Node* node : level) {
      const float excess = node->priority / limit;
      if (node->priority > limit) {
        if (!node->is_split()) selection_.shortfall = std::max(selection_.shortfall, excess);
        refine(*node, step * std::clamp(excess / 2, 1.0F, max_morph_speedup), instant, metrics);
      } else if (node->is_split()) {
        coarsen(*node, step / std::clamp(excess * 2, 1 / max_morph_speedup, 1.0F));
      }
    }
  }

  for (const Node* root : levels_[0]) collect(*root, {1, 1, 1, 1});
  std::ranges::sort(selection_.missing, std::greater{}, &Request::priority);
  return selection_;
}

// Lists the roots, and returns how many are in range. The rest only border a split root.
size_t Selector::gather_roots(const glm::dvec3& position) {
  std::vector<NodeKey> keys = tiling_.roots(position);
  const size_t keys_in_range = keys.size();
  for (const Node* root : levels_[0]) {
    if (!root->is_split() && root->priority <= 1) continue;
    for_neighbours(tiling_, root->key, [&](const NodeKey& key, int) {
      if (std::ranges::find(keys, key) == keys.end()) keys.push_back(key);
    });
  }

  levels_[0].clear();
  size_t in_range = 0;
  for (size_t index = 0; index < keys.size(); ++index) {
    if (Node* root = cache_.use(keys[index])) {
      levels_[0].push_back(root);
      in_range += index < keys_in_range ? 1 : 0;
    } else {
      selection_.missing.push_back({keys[index], nullptr, unbounded});
      selection_.shortfall = unbounded;
      selection_.settled = false;
    }
  }
  return in_range;
}

// Goes level by level, which tells early enough what to prefetch.
void Selector::update_priorities(size_t roots_in_range, const NodeMetrics& metrics) {
  constexpr size_t prefetch_ahead = 8;
  // A limit on the priority of each node, in the order in which they are visited.
  limits_.assign(roots_in_range, unbounded);
  limits_.resize(levels_[0].size(), 0);
  for (size_t level = 1; level < levels_.size(); ++level) levels_[level].clear();
  size_t visited = 0;
  for (const std::vector<Node*>& level : levels_) {
    for (size_t i = 0; i < level.size(); ++i) {
      prefetch(*level[std::min(i + prefetch_ahead, level.size() - 1)]);
      Node& node = *level[i];
      cache_.use(node);
      metrics.update_visibility(node);
      const float own_priority = std::min(metrics.priority(node), limits_[visited++]);
      node.priority = node.is_split() ? own_priority * hysteresis : own_priority;
      node.pinned = false;
      if (!node.is_split()) continue;
      for (Node* child : node.children) {
        levels_[node.key.level + 1].push_back(child);
        limits_.push_back(own_priority * child_share);
      }
    }
  }
}

void Selector::propagate_priorities() {
  for (size_t level = levels_.size() - 1; level > 0; --level) {
    for (const Node* node : levels_[level]) {
      if (node->priority <= 1 && !node->is_split()) continue;
      for_dependencies(*node, [&](Node& dependency) {
        if (node->priority > 1)
          dependency.priority = std::max(dependency.priority, node->priority * dependency_margin);
        dependency.pinned = dependency.pinned || node->is_split();
      });
    }
  }
}

// The priority above which a node splits: 1, or higher if the budget cannot hold all those splits.
float Selector::threshold() {
  priorities_.clear();
  for (const std::vector<Node*>& level : levels_) {
    for (const Node* node : level) {
      if (node->priority > 1) priorities_.push_back(node->priority);
    }
  }
  const size_t most_splits = (most_nodes_ - std::min(most_nodes_, levels_[0].size())) / 4;
  selection_.over_budget = priorities_.size() > most_splits;
  if (!selection_.over_budget) return 1;
  const auto first_refused = priorities_.begin() + static_cast<std::ptrdiff_t>(most_splits);
  std::ranges::nth_element(priorities_, first_refused, std::greater{});
  return *first_refused;
}

void Selector::refine(Node& node, float step, bool instant, const NodeMetrics& metrics) {
  if (node.blend == 1) return;
  selection_.settled = false;
  if (node.is_split()) {
    node.blend = std::min(1.0F, node.blend + step);
    return;
  }

  bool ready = true;
  for (int quarter = 0; quarter < 4; ++quarter) {
    if (Node* const child = node.resident_children[quarter]) {
      cache_.use(*child);
      continue;
    }
    selection_.missing.push_back({node.key.child(quarter), &node, node.priority});
    ready = false;
  }
  if (!ready) return;
  if (node.key.level > 0) {
    for_dependencies(node, [&](const Node& dependency) { ready = ready && dependency.blend == 1; });
  } else {
    for_neighbours(tiling_, node.key, [&](const NodeKey& key, int) {
      ready = ready && std::ranges::find(levels_[0], key, &Node::key) != levels_[0].end();
    });
  }
  if (!ready) return;
  node.children = node.resident_children;
  for (Node* child : node.children) {
    child->parent = &node;
    metrics.update_visibility(*child);
  }
  node.around = {};
  for_neighbours(tiling_, node.key,
                 [&](const NodeKey& key, int index) { node.around[index] = cache_.find(key); });
  node.blend = instant ? 1 : 0;
}

// A node merges one frame after its children have morphed to its shape, so the merge is invisible.
void Selector::coarsen(Node& node, float step) {
  selection_.settled = false;
  if (node.pinned) return;
  if (node.blend == 0) node.children = {};
  node.blend = std::max(0.0F, node.blend - step);
}

void Selector::collect(const Node& node, const std::array<float, 4>& blends) {
  if (!node.is_split()) {
    selection_.leaves.push_back({&node, blends, node.distance, node.visible});
    return;
  }
  // Each corner of its quarters takes the least blend of the nodes that touch it.
  std::array<float, 9> corners{};
  unrolled<9>([&](int i) { corners[i] = node.around[i] != nullptr ? node.around[i]->blend : 1; });
  const auto spread = [&](int middle, int step) {
    corners[middle - step] = lesser(corners[middle - step], corners[middle]);
    corners[middle + step] = lesser(corners[middle + step], corners[middle]);
  };
  unrolled<3>([&](int row) { spread(3 * row + 1, 1); });
  unrolled<3>([&](int column) { spread(3 + column, 3); });
  for (int quarter = 0; quarter < 4; ++quarter) {
    const int first = quarter / 2 * 3 + quarter % 2;
    collect(*node.children[quarter],
            {corners[first], corners[first + 1], corners[first + 3], corners[first + 4]});
  }
}

}  // namespace craton::lod
