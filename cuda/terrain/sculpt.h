// Sculpts: points, lines and areas that raise, level or mask the ground.
#pragma once

#include "cuda/terrain/field_reader.h"
#include "cuda/terrain/sculpt_shape.h"

namespace craton {

enum class SculptKind : int32_t { add, level, mask };

struct alignas(16) SculptProgram {
  SculptKind kind;
  bool shapes_layers;  ///< It adds to them, or is the mask of one.
  float reach;         ///< Its radius and its falloff together.
  float falloff;
  TableOffset nodes;
  int32_t node_count;
};

/// Gradients are in world axes.
template <class F>
struct Sculpted {
  Duals<F> strength;  ///< 1 within the radius, and exactly 0 beyond the reach.
  Duals<F> height;
};

/// A strip's sites, and a ball around them, against which whole shapes are culled.
template <class F>
struct SculptStrip {
  Strip<F, SculptPoint<F>> points;
  SculptPoint<float> centre;
  float radius;

  CRATON_FN explicit SculptStrip(FieldReader<F>& reader) {
    const Sites<F>& sites = sites_of(reader);
    const Program& program = reader.program;
    const StripRange<F> strip = reader.context.strip;
    for (const int i : strip) {
      Vec3<Doubles<F>> point = sites[i].point;
      // The points of erosion's stencil lie off the sphere.
      if (reader.samples == nullptr && !program.is_plane()) {
        const Doubles<F> squared = point[0] * point[0] + point[1] * point[1] + point[2] * point[2];
        point = point * (inverse_sqrt(squared) * program.radius);
      }
      points[i] = {per_axis<3>([&](int axis) CRATON_LAMBDA { return split(point[axis]); }),
                   site_at(program, point).up};
    }
    const SculptPoint<F>& middle = points[Scalar<F> ? 0 : strip.length / 2];
    centre = {per_axis<3>([&](int axis) CRATON_LAMBDA {
                return Wide<float>{lane(middle.place[axis].high, 0),
                                   lane(middle.place[axis].low, 0)};
              }),
              per_axis<3>([&](int axis) CRATON_LAMBDA { return lane(middle.up[axis], 0); })};
    F furthest{};
    for (const int i : strip) {
      const Vec3<F> offset = points[i].from(centre.place);
      furthest = greater(dot(offset, offset), furthest);
    }
    radius = 1.001f * craton::sqrt(greatest(furthest));
  }
};

/// Joins one shape to those before it. Where their reaches overlap, heights are weighted so that
/// each shape keeps its own within its radius. `weight` is the sum of the weights so far.
template <bool Gradient, class F>
CRATON_OUTLINED void join_shape(const SculptProgram& sculpt, const ShapeWalker& walker,
                                float present, const SculptPoint<F>& point, Dual<F>& strength,
                                Dual<F>& height, Dual<F>& weight) {
  const SculptNode& root = walker.nodes[walker.shape];
  const bool slopes = root.heights[0] != root.heights[1];
  const bool is_area = root.kind == SculptNode::Kind::area;
  const ShapeDistance<F> nearest = walker.nearest(point, slopes && is_area ? 1e18f : sculpt.reach);
  const auto is_reached = nearest.distance < sculpt.reach || nearest.is_inside();
  if (!any(is_reached)) return;

  const Dual<F> distance{nearest.distance,
                         nearest.away * inverse_sqrt(dot(nearest.away, nearest.away) + 1e-20f)};
  const Dual<F> own = choose(nearest.is_inside(), constant<F>(1.0f),
                             smooth_step((sculpt.reach - distance) * (1 / sculpt.falloff)));
  Dual<F> own_height = constant<F>(root.heights[0]);
  if (slopes) {
    const Dual<F> limit = choose(is_reached, squared(distance), constant<F>(0.0f));
    own_height = walker.blended_height(point, nearest.height,
                                       affine(limit, 2, 1e-6f * (1 + sculpt.reach * sculpt.reach)));
  }

  const Dual<F> own_weight = own * reciprocal(1.00001f - own);
  const Dual<F> total = weight + own_weight;
  const Dual<F> joined =
      choose(weight.value > 0.0f,
             height + (own_height - height) * own_weight * reciprocal(at_least(total, 1e-15f)),
             own_height);
  const auto counts = own.value > 0.0f;
  assign<Gradient>(height, choose(counts, joined, height));
  assign<Gradient>(weight, choose(counts, total, weight));
  assign<Gradient>(strength, choose(own.value * present > strength.value, own * present, strength));
}

/// Returns false, with a strength of 0, if the sculpt reaches no sample of the strip.
template <bool Gradient, class F>
CRATON_OUTLINED bool read_sculpt(FieldReader<F>& reader, const SculptStrip<F>& strip, int index,
                                 Sculpted<F>& result) {
  const ProgramView& view = reader.view;
  const SculptProgram& sculpt = view.table<SculptProgram>(reader.program.sculpts)[index];
  const auto* nodes = view.table<SculptNode>(sculpt.nodes);
  const float footprint = reader.context.footprint / reader.program.domain.stretch;
  const float tolerance = lesser(footprint + sculpt.reach / 512, sculpt.falloff) / 64;
  const float reach = 1.001f * sculpt.reach + strip.radius + 2 * tolerance;

  Duals<F> weights;
  for (const int i : reader.context.strip) {
    result.strength[i] = result.height[i] = weights[i] = constant<F>(0.0f);
  }
  bool is_near = false;
  for (int32_t at = 0; at < sculpt.node_count;) {
    const SculptNode& node = nodes[at];
    const Vec3<float> offset = strip.centre.from(node.ends[0]);
    const float limit = 1.001f * node.deviation + reach;
    const bool is_in_ball = dot(offset, offset) < limit * limit;
    const ShapeWalker walker{nodes, at, tolerance};
    at = is_in_ball && node.kind == SculptNode::Kind::group ? at + 1 : node.next;
    if (!is_in_ball || node.kind == SculptNode::Kind::group) continue;

    // Like an octave, a feature that is narrower than the footprint fades out.
    const float inner = node.kind == SculptNode::Kind::area ? node.deviation : 0;
    const float present = presence(2 * (sculpt.reach + inner), footprint);
    if (present == 0) continue;
    if constexpr (!Scalar<F>) {
      const float cutoff = reach + 1e-4f * node.deviation;
      const ShapeDistance<float> from_centre = walker.nearest(strip.centre, cutoff);
      if (from_centre.distance == cutoff && !from_centre.is_inside()) continue;
    }
    is_near = true;
    for (const int i : reader.context.strip) {
      join_shape<Gradient>(sculpt, walker, present, strip.points[i], result.strength[i],
                           result.height[i], weights[i]);
    }
  }
  return is_near;
}

/// Calls `apply(i, strength, height)` for each register near each sculpt that `is_wanted`.
template <bool Gradient, class F, class Wanted, class Apply>
CRATON_FN void each_sculpt(FieldReader<F>& reader, const Wanted& is_wanted, const Apply& apply) {
  const SculptStrip<F> strip(reader);
  const auto* sculpts = reader.view.template table<SculptProgram>(reader.program.sculpts);
  CRATON_NO_UNROLL
  for (int index = 0; index < reader.program.sculpt_count; ++index) {
    Sculpted<F> sculpted;
    if (!is_wanted(index, sculpts[index]) || !read_sculpt<Gradient>(reader, strip, index, sculpted))
      continue;
    for (const int i : reader.context.strip) apply(i, sculpted.strength[i], sculpted.height[i]);
  }
}

/// The greatest strength of one sculpt, or with `no_index` of all that shape the layers.
template <bool Gradient, class F>
CRATON_OUTLINED Duals<F> sculpt_strength(FieldReader<F>& reader, int32_t wanted) {
  Duals<F> most = zero_duals(reader.context.strip);
  if (reader.ignores_sculpts) return most;
  each_sculpt<Gradient>(
      reader,
      [&](int index, const SculptProgram& sculpt)
          CRATON_LAMBDA { return wanted == no_index ? sculpt.shapes_layers : index == wanted; },
      [&](int i, const Dual<F>& strength, const Dual<F>& /*height*/) CRATON_LAMBDA {
        assign<Gradient>(most[i], choose(strength.value > most[i].value, strength, most[i]));
      });
  return most;
}

template <bool Gradient, class F>
CRATON_OUTLINED void add_sculpts(FieldReader<F>& reader, Duals<F>& heights) {
  each_sculpt<Gradient>(
      reader,
      [](int, const SculptProgram& sculpt) CRATON_LAMBDA { return sculpt.kind == SculptKind::add; },
      [&](int i, const Dual<F>& strength, const Dual<F>& height) CRATON_LAMBDA {
        assign<Gradient>(heights[i],
                         choose(strength.value > 0.0f, heights[i] + height * strength, heights[i]));
      });
}

}  // namespace craton
