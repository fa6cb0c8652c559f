// The stages that come before the samples of a recipe with `interpolate`.
#pragma once

#include "cuda/math/work.h"
#include "cuda/terrain/ground.h"

namespace craton {

/// Chooses each sample block's window on each level, from the places of some of its samples.
struct FindNodeWindows {
  static constexpr LaneUse lanes = LaneUse::none;

  BatchView batch;
  double radius;

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {batch.shape.rects,
            {BlockAxis{batch.shape.width}.count(), BlockAxis{batch.shape.height}.count(), 1}};
  }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    const auto first =
        per_axis<2>([&](int i) CRATON_LAMBDA { return item.at[i] * sample_block_side; });
    const Vec<int32_t, 2> spans{BlockAxis{batch.shape.width}.end(item.at[0]) - 1 - first[0],
                                BlockAxis{batch.shape.height}.end(item.at[1]) - 1 - first[1]};
    // On these grids u and v change steadily, so a block's corners bound it.
    const bool is_regular =
        batch.points == nullptr && batch.rects[item.box].grid.mapping != Mapping::equirectangular;
    const int steps = is_regular ? 2 : 8;
    const auto point_at = [&](int x, int y) CRATON_LAMBDA {
      const SampleIndex sample{item.box, first[1] + spans[1] * y / steps,
                               first[0] + spans[0] * x / steps};
      return LaneSamples<float>{batch, sample}.bare_points(radius);
    };

    const FacePoint<float> middle = face_point(radius, point_at(steps / 2, steps / 2));
    Vec<double, 2> low{middle.at[0][0], middle.at[1][0]};
    Vec<double, 2> high = low;
    const int stride = is_regular ? 2 : 1;
    for (int y = 0; y <= steps; y += stride) {
      for (int x = 0; x <= steps; x += stride) {
        const Vec<double, 2> at = on_same_face(middle.face, point_at(x, y));
        low = per_axis<2>([&](int i) CRATON_LAMBDA { return lesser(at[i], low[i]); });
        high = per_axis<2>([&](int i) CRATON_LAMBDA { return greater(at[i], high[i]); });
      }
    }

    const SharedWork& shared = *batch.shared;
    const NodePlan& plan = shared.plans[shared.rect_plans[item.box]];
    const int32_t block = block_number(batch.shape, {item.box, first[1], first[0]});
    for (int level = 0; level < node_level_count; ++level) {
      NodeWindow window =
          window_around(low * plan.cells_per_unit[level], high * plan.cells_per_unit[level],
                        is_regular ? 1e-3 : 0.5, plan.capacity[level]);
      window.face = middle.face;
      shared.windows[block * node_level_count + level] = window;
    }
  }

 private:
  /// A point's u and v on that face. One that lies beyond an edge is brought back to it.
  [[nodiscard]] CRATON_FN Vec<double, 2> on_same_face(float face,
                                                      const Vec3<Doubles<float>>& point) const {
    const FacePoint<float> place = radius == 0
                                       ? face_point(radius, point)
                                       : onto_face(Doubles<float>::all(magnitude(face)), point);
    // Written so that the 0 / 0 of a point a quarter turn away comes out as an edge too.
    return per_axis<2>([&](int i) CRATON_LAMBDA {
      return radius == 0 ? place.at[i][0] : clamped(place.at[i][0], -1.0, 1.0);
    });
  }

  /// The nodes of the cells within `margin` of a box, all in cells. Empty if they do not fit.
  CRATON_FN static NodeWindow window_around(const Vec<double, 2>& low, const Vec<double, 2>& high,
                                            double margin, int32_t capacity) {
    const auto first = per_axis<2>([&](int i) CRATON_LAMBDA { return ::floor(low[i] - margin); });
    const auto sides =
        per_axis<2>([&](int i) CRATON_LAMBDA { return ::floor(high[i] + margin) - first[i] + 2; });
    if (!(sides[0] * sides[1] <= capacity)) return {};
    return {first, {static_cast<int32_t>(sides[0]), static_cast<int32_t>(sides[1])}, 0};
  }
};

/// Makes every node of every window, for a GPU. An item is one of a block's `nodes_per_block`.
struct FillNodes {
  static constexpr LaneUse lanes = LaneUse::none;

  ProgramView view;
  const SharedWork* shared;
  int32_t rects;
  int32_t blocks_per_rect;
  int32_t nodes_per_block;

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {rects, {nodes_per_block, blocks_per_rect, 1}};
  }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    const NodePlan& plan = shared->plans[shared->rect_plans[item.box]];
    if (plan.term_count == 0) return;
    const NodeTerm* terms = shared->terms + plan.first_term;
    int index = 0;
    while (index + 1 < plan.term_count && terms[index + 1].first_node <= item.at[0]) ++index;

    const NodeTerm& term = terms[index];
    const int32_t block = item.box * blocks_per_rect + item.at[1];
    const NodeWindow& window = shared->windows[block * node_level_count + term.level];
    const int node = item.at[0] - term.first_node;
    if (node >= window.sides[0] * window.sides[1]) return;

    LevelNode* nodes =
        shared->nodes + static_cast<size_t>(block) * nodes_per_block + term.first_node;
    if (index == plan.stencil_term) {
      fill_nodes<F>(StencilSource<F>{view, nullptr}, plan, term.level, window, node, nodes);
    } else {
      fill_nodes<F>(OctaveSource<F>{view, term, nullptr, plan.footprint[term.level]}, plan,
                    term.level, window, node, nodes);
    }
  }
};

}  // namespace craton
