// The distance to a sculpted point, line or area, and its height there. A shape's segments form a
// strip tree (Ballard, 1981): each node is the chord of a run of segments, with a bound on how far
// they stray from it. So a sample visits a few dozen nodes, however many segments there are.
#pragma once

#include "cuda/math/wide.h"
#include "cuda/terrain/site.h"

namespace craton {

/// Nodes are stored depth first, so a walk needs no stack. A group of shapes, and a shape, is a
/// ball: its two ends are the same.
struct alignas(16) SculptNode {
  enum class Kind : int32_t { group, line, area, chord };

  Vec3<Wide<float>> ends[2];
  Vec3<float> span;      ///< From the first end to the second. For an area, an axis across it.
  float inverse_length;  ///< One over the span's squared length, or 0.
  Vec3<float> bow;       ///< Four times the rise of a planet over a segment's middle.
  float deviation;       ///< Metres. Nothing below this node lies further from it.
  float heights[2];      ///< At its ends. For a shape, its lowest and its highest.
  int32_t next;          ///< The first node that is not below this one.
  Kind kind;
};

/// A point of the bare shape.
template <class F>
struct SculptPoint {
  Vec3<Wide<F>> place;
  Vec3<F> up;

  [[nodiscard]] CRATON_FN Vec3<F> from(const Vec3<Wide<float>>& end) const {
    return per_axis<3>([&](int i) CRATON_LAMBDA {
      return (place[i].high - end[i].high) + (place[i].low - end[i].low);
    });
  }
};

/// The nearest point of a node's chord.
template <class F>
struct ChordFoot {
  Vec3<F> from_start;
  Vec3<F> away;  ///< From the foot to the sample.
  F along;       ///< From 0 to 1.
  F distance;

  CRATON_FN ChordFoot(const SculptNode& node, const SculptPoint<F>& point)
      : from_start(point.from(node.ends[0])),
        along(clamped(dot(from_start, node.span) * node.inverse_length, 0.0f, 1.0f)) {
    const F rise = along * (1.0f - along);
    away = per_axis<3>([&](int i) CRATON_LAMBDA {
      return craton::fma(rise, -node.bow[i], craton::fma(along, -node.span[i], from_start[i]));
    });
    distance = craton::sqrt(dot(away, away));
  }
};

template <class F>
struct ShapeDistance {
  F distance;  ///< To the outline. It is the cutoff where that is nearer.
  Vec3<F> away;
  F height;  ///< At the nearest point.
  Ints<F> crossings;

  [[nodiscard]] CRATON_FN auto is_inside() const { return (crossings & 1) != 0; }
};

/// Walks one shape's nodes. A chord that strays less than `tolerance` stands for its segments.
struct ShapeWalker {
  const SculptNode* nodes;
  int32_t shape;
  float tolerance;

  [[nodiscard]] CRATON_FN bool is_leaf(int32_t index) const {
    return nodes[index].next == index + 1 || nodes[index].deviation <= tolerance;
  }

  /// How far the leaves below a node can be from its chord, with room for rounding.
  template <class F>
  [[nodiscard]] CRATON_FN F slack(const SculptNode& node, const ChordFoot<F>& foot) const {
    const F size = magnitude(foot.from_start[0]) + magnitude(foot.from_start[1]) +
                   magnitude(foot.from_start[2]);
    return craton::fma(size, 1e-5f, 1.01f * (node.deviation + 2 * tolerance));
  }

  /// A node is skipped only where none of its leaves can be the nearest, so each lane gets what it
  /// would have had alone.
  template <class F>
  [[nodiscard]] CRATON_FN ShapeDistance<F> nearest(const SculptPoint<F>& point,
                                                   float cutoff) const {
    const SculptNode& root = nodes[shape];
    const bool is_area = root.kind == SculptNode::Kind::area;
    // An area holds the points from which a ray crosses its outline an odd number of times.
    const Vec3<F> sideways =
        cross(point.up, per_axis<3>([&](int i) CRATON_LAMBDA { return splat<F>(root.span[i]); }));
    ShapeDistance<F> found{splat<F>(cutoff), {F{}, F{}, F{}}, F{}, Ints<F>{}};
    F bound = found.distance;
    for (int32_t index = shape + 1; index < root.next;) {
      const SculptNode& node = nodes[index];
      const ChordFoot<F> foot(node, point);
      if (is_leaf(index)) {
        const F distance = foot.distance + node.deviation;
        const auto is_nearer = distance < found.distance;
        found.distance = select(is_nearer, distance, found.distance);
        unrolled<3>([&](int i) CRATON_LAMBDA {
          found.away[i] = select(is_nearer, foot.away[i], found.away[i]);
        });
        found.height =
            select(is_nearer, mix(node.heights[0], node.heights[1], foot.along), found.height);
        bound = lesser(distance, bound);
      } else {
        const F margin = slack(node, foot);
        bound = lesser(foot.distance + margin, bound);
        if (any(foot.distance - margin < bound)) {
          ++index;
          continue;
        }
      }
      if (is_area) {
        const Vec3<F> from_end = point.from(node.ends[1]);
        const auto starts_left = dot(foot.from_start, sideways) > 0.0f;
        const auto ends_left = dot(from_end, sideways) > 0.0f;
        const auto turns_left = dot(cross(foot.from_start, from_end), point.up) > 0.0f;
        found.crossings +=
            select(starts_left != ends_left && turns_left == ends_left, splat<Ints<F>>(1), 0);
      }
      index = node.next;
    }
    // On a planet the ray ends at the antipode, which may lie in the area.
    const Vec3<F> from_centre = point.from(root.ends[0]);
    found.crossings = select(dot(from_centre, from_centre) <= root.deviation * root.deviation,
                             found.crossings, 0);
    return found;
  }

  /// Blends the heights of the segments that are under √2 times as far as the nearest, or there
  /// would be a cliff on the inside of each bend. `limit` is twice the nearest's squared distance.
  template <class F>
  [[nodiscard]] CRATON_FN Dual<F> blended_height(const SculptPoint<F>& point, F datum,
                                                 const Dual<F>& limit) const {
    const Dual<F> inverse_limit = reciprocal(limit);
    const F furthest = craton::sqrt(limit.value);
    Dual<F> sum = constant<F>(0.0f);
    Dual<F> total = constant<F>(0.0f);
    for (int32_t index = shape + 1; index < nodes[shape].next;) {
      const SculptNode& node = nodes[index];
      const ChordFoot<F> foot(node, point);
      if (!is_leaf(index)) {
        index = any(foot.distance - slack(node, foot) < furthest) ? index + 1 : node.next;
        continue;
      }
      const Dual<F> distance_squared{dot(foot.away, foot.away), foot.away * 2.0f};
      const Dual<F> weight = squared(at_least(1.0f - distance_squared * inverse_limit, 0.0f));
      const float rise = node.heights[1] - node.heights[0];
      const F grade = select(foot.along > 0.0f && foot.along < 1.0f,
                             splat<F>(rise * node.inverse_length), 0.0f);
      const Dual<F> height{craton::fma(foot.along, rise, node.heights[0] - datum),
                           per_axis<3>([&](int i) CRATON_LAMBDA { return grade * node.span[i]; })};
      const auto counts = weight.value > 0.0f;
      sum = choose(counts, sum + weight * height, sum);
      total = choose(counts, total + weight, total);
      index = node.next;
    }
    const Dual<F> mean = sum * reciprocal(at_least(total, 1e-6f));
    return {mean.value + datum, mean.gradient};
  }
};

}  // namespace craton
