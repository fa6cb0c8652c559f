// What the streams near a sample do to it: they pull the ground to their surface, and cut their
// channels. Lengths are in cells, unless they are said to be metres.
#pragma once

#include "cuda/drainage/finish.h"

namespace craton::drainage {

/// A stream shapes the ground out to this many cells from it.
inline constexpr float stream_reach = 0.8f;

/// The ground at a point of one tile. Gradients are per cell.
struct LocalGround {
  Dual<float, 2> height;
  Dual<float, 2> exposure;
  float sediment;
  float ridge;
  float flow;
  float level;  ///< Of the water, or `no_water`.
  float film;   ///< The mean depth of streams that are narrower than the footprint.
};

/// A stream narrower than the footprint shows as a film of water of this half-width.
CRATON_FN float film_half_width(float footprint) {
  return clamped(0.75f * footprint, 0.03f, 0.99f * stream_reach);
}
/// It does not show at all if it covers less of the film than this.
inline constexpr float least_film_coverage = 1.0f / 60;

struct StreamCarver {
  const Law& law;
  const Node* own;      ///< The node of the point's cell.
  int pitch;            ///< Nodes from one row to the next.
  Vec<float, 2> point;  ///< From the corner of its cell.
  float cell;           ///< Metres.
  float footprint;      ///< Metres.

  /// `streams` has a bit for each of the 5 × 5 cells, as `GroundCell::streams`.
  CRATON_FN void carve(uint32_t streams, LocalGround& ground) const {
    // A loop of its own finds those within reach, so that it needs no branch.
    uint32_t near = 0;
    for (; streams != 0; streams &= streams - 1) {
      const int bit = lowest_bit(streams);
      const Vec<float, 2> offset = link_at(bit).segment.offset;
      near |= static_cast<uint32_t>(dot(offset, offset) < reach_squared) << bit;
    }
    if (near == 0) return;

    // Ground that lies below a stream is raised to it first, so that none is perched. That is rare,
    // so the first pass cuts as if there were none.
    const LocalGround smooth = ground;
    Dual<float, 2> raised = smooth.height;
    CRATON_NO_UNROLL
    for (int pass = 0; pass < 2; ++pass) {
      const Dual<float, 2> uncut = raised;
      Dual<float, 2> most_pull = constant<float, 2>(0.0f);
      ground = smooth;
      ground.height = uncut;
      for (uint32_t rest = near; rest != 0; rest &= rest - 1) {
        const auto [from, to, segment] = link_at(lowest_bit(rest));
        const Stream stream = measure(from, to, segment);
        if (stream.pull.value > most_pull.value) most_pull = stream.pull;
        const Dual<float, 2> lifted =
            smooth.height + (segment.surface(0, 2) - smooth.height) * stream.pull;
        if (lifted.value > raised.value && !from.is_wet() && !to.is_wet()) raised = lifted;
        cut(from, segment, stream, uncut, smooth.height.value, ground);
      }
      ground.exposure = ground.exposure * squared(1.0f - most_pull);
      if (raised.value == uncut.value) return;
    }
  }

 private:
  static constexpr float reach_squared = stream_reach * stream_reach;

  struct NearLink {
    const Node& from;
    const Node& to;
    Segment segment;
  };

  struct Stream {
    Dual<float, 2> distance_squared;
    float half_width;  ///< In metres. 0 for a dry gully.
    float bank_squared;
    /// How far the ground is drawn to the stream's surface: fully at its banks, if it holds water.
    Dual<float, 2> pull;
  };

  [[nodiscard]] CRATON_FN const Node& neighbour(const Node& node, int direction) const {
    return (&node)[step_y(direction) * pitch + step_x(direction)];
  }

  [[nodiscard]] CRATON_FN NearLink link_at(int bit) const {
    const int row = bit * 13 >> 6;  // The same as bit / 5.
    const Vec<int, 2> step{bit - 5 * row - 2, row - 2};
    const Node& from = own[step[1] * pitch + step[0]];
    const Node& to = neighbour(from, from.receiver);
    return {from, to,
            Segment::between(
                from, to,
                {point[0] - static_cast<float>(step[0]), point[1] - static_cast<float>(step[1])})};
  }

  [[nodiscard]] CRATON_FN Stream measure(const Node& from, const Node& to,
                                         const Segment& segment) const {
    const float per_cell = 1 / cell;
    Stream stream{{dot(segment.offset, segment.offset), segment.offset * 2.0f}};
    const float closeness = lesser(2 - 4 * footprint * per_cell, 1.0f);
    if (closeness > 0) bend(from, to, segment, closeness, stream.distance_squared);

    float scale = 1 / reach_squared;
    if (from.discharge() > law.river_area) {
      stream.half_width = law.wetted_half_width(from.discharge());
      const float bank = lesser(stream.half_width * per_cell, 0.9f * stream_reach);
      stream.bank_squared = bank * bank;
      scale = 1 / (reach_squared - stream.bank_squared);
    }
    const float strength = strength_of(from, segment.drop);
    stream.pull =
        squared(saturated(affine(stream.distance_squared, -scale, reach_squared * scale)));
    if (closeness > 0 && to.is_river) {
      // It runs on to the next link's strength, or a gully would be a string of beads.
      const float next = strength_of(to, neighbour(to, to.receiver).height - to.height);
      const Dual<float, 2> along{segment.along, segment.rate};
      stream.pull =
          stream.pull * affine(smooth_step(along), closeness * (next - strength), strength);
    } else {
      stream.pull = stream.pull * strength;
    }
    if (closeness > 0) narrow(from, segment, closeness, stream.distance_squared);
    return stream;
  }

  /// Of the pull, from 0 for a new stream to 1. A steep, dry gully drains with little of it.
  [[nodiscard]] CRATON_FN float strength_of(const Node& node, float drop) const {
    const float per_cell = 1 / cell;
    const float cells = node.area * (per_cell * per_cell);
    const float size = clamped((cells - stream_cells) * (1 / (8 * stream_cells)), 0.0f, 1.0f) *
                       clamped(1.1f + drop * (3 * per_cell), 0.15f, 1.0f);
    return greater(size, lesser(greater(node.area, node.discharge()) * (1 / law.river_area), 1.0f) *
                             lesser(8 * size, 1.0f));
  }

  /// The tangent of half the turn from one direction to another.
  CRATON_FN static float half_turn(const Vec<float, 2>& from, const Vec<float, 2>& to) {
    const float lengths = craton::sqrt(dot(from, from) * dot(to, to));
    return clamped((from[0] * to[1] - from[1] * to[0]) / (1.001f * lengths + dot(from, to)), -0.8f,
                   0.8f);
  }

  /// Seen from close by, a link bows into a cubic that halves the turn at each of its nodes. The
  /// bow fades toward the stream's reach, which therefore stays the same.
  CRATON_FN void bend(const Node& from, const Node& to, const Segment& segment, float share,
                      Dual<float, 2>& distance_squared) const {
    const Vec<float, 2> chord = chord_between(from, to, from.receiver);
    const auto turn_at = [&](const Node& node, int direction, float sign) CRATON_LAMBDA {
      if (direction == no_receiver) return 0.0f;
      return half_turn(chord, chord_between(node, neighbour(node, direction), direction) * sign);
    };
    const float start_slope = turn_at(from, from.donor, -1);
    const float end_slope = turn_at(to, to.is_river ? to.receiver : no_receiver, 1);

    // Past its ends the curve runs straight on.
    const Dual<float, 2> along{segment.along, segment.rate};
    const Dual<float, 2> t = saturated(along);
    const Dual<float, 2> bow = t * (1.0f - t) * affine(t, -(start_slope + end_slope), start_slope) +
                               (along - t) * (segment.along < 0 ? start_slope : end_slope);
    const Dual<float, 2> fade = squared(1.0f - squared(distance_squared * (1 / reach_squared)));

    // In units of the chord.
    const Vec<float, 2> sideways{-segment.rate[1], segment.rate[0]};
    const Dual<float, 2> across =
        Dual<float, 2>{dot(segment.offset, sideways), sideways} - bow * fade * share;
    distance_squared = (squared(across) + squared(along - t)) * dot(chord, chord);
  }

  /// Between its nodes, which are pools, a channel narrows by up to a third.
  CRATON_FN static void narrow(const Node& from, const Segment& segment, float share,
                               Dual<float, 2>& distance_squared) {
    // A node's place in its cell serves as a random number.
    const float place = 37 * (from.x + from.y);
    const Dual<float, 2> t = saturated(Dual<float, 2>{segment.along, segment.rate});
    distance_squared = distance_squared * affine(squared(t * (1.0f - t)),
                                                 40 * share * magnitude(place - rounded(place)), 1);
  }

  /// `smooth` is the ground's height with no streams.
  CRATON_FN void cut(const Node& from, const Segment& segment, const Stream& stream,
                     const Dual<float, 2>& uncut, float smooth, LocalGround& ground) const {
    const Dual<float, 2> surface = segment.surface(-1, 1);
    Dual<float, 2> height = uncut + (surface - uncut) * stream.pull;
    const float distance_squared = stream.distance_squared.value;
    const float seen = greater(film_half_width(footprint / cell),
                               lesser(stream.half_width * (1 / cell), 0.99f * stream_reach));
    ground.flow = greater(ground.flow, from.area * flow_share(distance_squared, seen));

    if (stream.half_width > 0 && distance_squared < seen * seen) {
      // A channel narrower than the footprint is not cut. Its film has the same cross-section.
      const float depth = river_depth(stream.half_width);
      const float resolved =
          stream.half_width >= footprint ? 1 : greater(2 * stream.half_width / footprint - 1, 0.0f);
      if (distance_squared < stream.bank_squared && resolved > 0) {
        height = height -
                 affine(stream.distance_squared, -1 / stream.bank_squared, 1) * (depth * resolved);
        ground.level =
            greater(ground.level, lesser(segment.surface(0, 1).value, height.value + depth));
      }
      // An arm of a lake or of the sea may be too narrow to show at this level, but for its stream.
      const bool is_drowned = from.is_still() && smooth < surface.value;
      if (resolved < 1 && !is_drowned) {
        const float coverage = lesser(stream.half_width / (seen * cell), 1.0f);
        const float shown = clamped(coverage / least_film_coverage - 1, 0.0f, 1.0f);
        ground.film =
            greater(ground.film, depth * coverage * (1 - distance_squared / (seen * seen)) * shown);
      }
    }
    if (height.value < ground.height.value) ground.height = height;
  }

  /// 1 within `inner`, falling to 0 at twice that or at the stream's reach.
  CRATON_FN static float flow_share(float distance_squared, float inner) {
    const float outer = lesser(2 * inner, stream_reach);
    const float ramp =
        clamped((outer * outer - distance_squared) / (outer * outer - inner * inner), 0.0f, 1.0f);
    return ramp * ramp * ramp;
  }
};

}  // namespace craton::drainage
