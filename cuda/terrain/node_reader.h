// Reads a strip's samples from the nodes around them. Most find those in their block's window. Any
// other, such as a lone point, evaluates its own four nodes, and so gets the same bits.
#pragma once

#include "cuda/noise/hermite.h"
#include "cuda/terrain/nodes.h"

namespace craton {

/// The number of the sample block that holds a sample.
CRATON_FN int32_t block_number(const BatchShape& shape, const SampleIndex& sample) {
  const BlockAxis across{shape.width};
  const BlockAxis down{shape.height};
  return (sample.rect * down.count() + down.block_of(sample.row)) * across.count() +
         across.block_of(sample.column);
}

/// A coordinate's cell. Sets `offset` to its place within that, from 0 to 1.
template <class F>
CRATON_FN Doubles<F> level_cell(const Doubles<F>& at, double cells_per_unit, F& offset) {
  const Doubles<F> cells = at * cells_per_unit;
  const Doubles<F> bias = Doubles<F>::all(0x1.8p52);
  const Doubles<F> whole = ((cells - Doubles<F>::all(0.5)) + bias) - bias;
  offset = narrow(cells - whole);
  return whole;
}

/// Where a strip lies on one level. The masks have a bit for each register.
template <class F>
struct LevelCells {
  Strip<F, Vec<F, 2>> offsets;
  /// Each cell's first node in the window, or in a `square` register its place for `pick_corners`.
  Strip<F, Vec<int32_t, lane_count<F>>> nodes;
  Strip<F, int32_t> square_starts;
  uint32_t outside;  ///< Some lane's cell is not in the window.
  uint32_t single;   ///< All lanes are in one cell.
  uint32_t square;   ///< They are not, but all their corners are among 4 by 4 nodes.
};

/// What all the terms of one strip share. Each part is found when it is first needed.
template <class F>
struct NodeReader {
  /// With no `samples`, nothing is interpolated.
  CRATON_FN NodeReader(const Program& program, const Sites<F>& of_sites, StripRange<F> range,
                       const StripSamples<F>* samples)
      : radius(program.radius), sites(of_sites), strip(range) {
    if (samples == nullptr || samples->batch.shared == nullptr) return;
    shared = samples->batch.shared;
    block = block_number(samples->batch.shape, samples->first);
    if (shared->plans != nullptr) plan = shared->plans + shared->rect_plans[samples->first.rect];
  }

  [[nodiscard]] CRATON_FN FieldTerms terms_of(const NoiseField& field) const {
    return plan == nullptr ? FieldTerms{} : shared->fields[plan->first_field + field.first_octave];
  }
  [[nodiscard]] CRATON_FN const NodeTerm& term(int index) const {
    return shared->terms[plan->first_term + index];
  }
  [[nodiscard]] CRATON_FN const NodeWindow& window(int level) const {
    return shared->windows[block * node_level_count + level];
  }

  double radius;
  const Sites<F>& sites;
  StripRange<F> strip;
  const SharedWork* shared = nullptr;
  const NodePlan* plan = nullptr;
  int32_t block = 0;

  uint32_t located = 0;  ///< A bit for each level whose `cells` are known.
  bool has_frames = false;
  Strip<F, FacePoint<F>> places;
  Strip<F, Vec<Vec3<F>, 2>> frames;  ///< On a sphere, the gradients of u and v.
  LevelCells<F> cells[node_level_count];
};

template <class F>
CRATON_OUTLINED void locate_strip(NodeReader<F>& reader, int level) {
  const StripRange<F> strip = reader.strip;
  if (reader.located == 0) {
    for (const int i : strip) reader.places[i] = face_point(reader.radius, reader.sites[i].point);
  }
  reader.located |= 1U << level;

  const NodeWindow window = reader.window(level);
  const double cells_per_unit = reader.plan->cells_per_unit[level];
  LevelCells<F>& cells = reader.cells[level];
  uint32_t outside = 0;
  uint32_t single = 0;
  uint32_t square = 0;
  for (const int i : strip) {
    const FacePoint<F>& place = reader.places[i];
    const auto cell = per_axis<2>([&](int axis) CRATON_LAMBDA {
      return narrow(level_cell(place.at[axis], cells_per_unit, cells.offsets[i][axis]) -
                    Doubles<F>::all(window.first[axis]));
    });
    const auto margin = [&](int axis) CRATON_LAMBDA {
      return lesser(cell[axis], static_cast<float>(window.sides[axis] - 2) - cell[axis]);
    };
    if (any(lesser(lesser(margin(0), margin(1)), -magnitude(place.face - window.face)) < 0.0f)) {
      outside |= 1U << i;
      continue;
    }
    const auto columns = static_cast<float>(window.sides[0]);
    auto node = convert<Ints<F>>(craton::fma(cell[1], columns, cell[0]));
    if (!Scalar<F> && level != 0 && !any(node != lane(node, 0))) {
      single |= 1U << i;
    } else if constexpr (holds_node_square<F>) {
      const auto first = per_axis<2>([&](int axis) CRATON_LAMBDA {
        return lesser(-greatest(-cell[axis]), static_cast<float>(window.sides[axis] - 4));
      });
      const Vec<F, 2> within{cell[0] - first[0], cell[1] - first[1]};
      if (lesser(first[0], first[1]) >= 0 && !any(greater(within[0], within[1]) > 2.0f)) {
        square |= 1U << i;
        cells.square_starts[i] = static_cast<int32_t>(craton::fma(first[1], columns, first[0]));
        node = convert<Ints<F>>(craton::fma(within[0], 4.0f, within[1]));
      }
    }
    store_lanes(&cells.nodes[i][0], node);
  }
  cells.square = square;
  cells.outside = outside;
  cells.single = single;
}

template <bool Gradient, class F>
CRATON_FN void add_patch(const Vec<Dual<F, 2>, 4>& corners, const Vec<F, 2>& offset, bool is_smooth,
                         float cells_per_unit, Dual<F, 2>& total) {
  const Dual<F, 2> patch = hermite_patch(corners, offset);
  total.value += patch.value;
  if constexpr (Gradient) {
    const Vec<F, 2> gradient = is_smooth ? bilinear_gradient(corners, offset) : patch.gradient;
    unrolled<2>([&](int axis) CRATON_LAMBDA {
      total.gradient[axis] = craton::fma(gradient[axis], cells_per_unit, total.gradient[axis]);
    });
  }
}

/// Serves the registers that lie in the window, whose nodes start at `nodes`.
template <bool Gradient, bool Smooth, class F>
CRATON_OUTLINED void add_from_window(const NodeReader<F>& reader, int level, const LevelNode* nodes,
                                     FaceDuals<F>& totals) {
  const LevelCells<F>& cells = reader.cells[level];
  const auto cells_per_unit = static_cast<float>(reader.plan->cells_per_unit[level]);
  const int columns = reader.window(level).sides[0];
  const uint32_t outside = cells.outside;
  const uint32_t single = cells.single;
  for (const int i : reader.strip) {
    if ((outside >> i & 1U) != 0) continue;
    const auto add = [&](const auto& corner) CRATON_LAMBDA {
      add_patch<Gradient, F>(
          {corner(nodes), corner(nodes + 1), corner(nodes + columns), corner(nodes + columns + 1)},
          cells.offsets[i], Smooth, cells_per_unit, totals[i]);
    };
    const int32_t* indices = &cells.nodes[i][0];
    if constexpr (holds_node_square<F>) {
      if ((cells.square >> i & 1U) != 0) {
        add_patch<Gradient, F>(
            pick_corners<F>(nodes + cells.square_starts[i], columns, load_lanes<Ints<F>>(indices)),
            cells.offsets[i], Smooth, cells_per_unit, totals[i]);
        continue;
      }
    }
    if (!Scalar<F> && (single >> i & 1U) != 0) {
      add([&](const LevelNode* first) CRATON_LAMBDA {
        const LevelNode& node = first[*indices];
        return Dual<F, 2>{splat<F>(node.value), {splat<F>(node.slope[0]), splat<F>(node.slope[1])}};
      });
    } else {
      add([&](const LevelNode* first) CRATON_LAMBDA { return load_nodes<F>(first, indices); });
    }
  }
}

/// Serves the other registers.
template <bool Gradient, class F, class Source>
CRATON_OUTLINED void add_alone(const NodeReader<F>& reader, int level, const Source& source,
                               Vec<FaceDuals<F>, Source::most_sums>& totals) {
  constexpr int at_once = Scalar<F> ? 1 : 4;
  const NodePlan& plan = *reader.plan;
  for (const int i : reader.strip) {
    if ((reader.cells[level].outside >> i & 1U) == 0) continue;
    Vec<F, 2> offset;
    const auto cell = per_axis<2>([&](int axis) CRATON_LAMBDA {
      return level_cell(reader.places[i].at[axis], plan.cells_per_unit[level], offset[axis]);
    });
    Vec<Vec<Dual<F, 2>, 4>, Source::most_sums> corners;
    CRATON_NO_UNROLL
    for (int first = 0; first < 4; first += at_once) {
      Strip<F, FacePoint<F>> places;
      for (int k = 0; k < at_once; ++k) {
        places[k] = {reader.places[i].face, per_axis<2>([&](int axis) CRATON_LAMBDA {
                       return cell[axis] + Doubles<F>::all(is_high(first + k, axis) ? 1 : 0);
                     })};
      }
      Vec<FaceDuals<F>, Source::most_sums> nodes;
      evaluate_nodes(source, plan.units_per_cell[level], places, {at_once}, nodes);
      for (int sum = 0; sum < source.sums(); ++sum) {
        for (int k = 0; k < at_once; ++k) corners[sum][first + k] = nodes[sum][k];
      }
    }
    for (int sum = 0; sum < source.sums(); ++sum) {
      add_patch<Gradient>(corners[sum], offset, level == smooth_level,
                          static_cast<float>(plan.cells_per_unit[level]), totals[sum][i]);
    }
  }
}

/// The block's nodes of a term. A CPU makes them now if it has not yet.
template <class F, class Source>
CRATON_FN const LevelNode* block_nodes(const NodeReader<F>& reader, int index,
                                       [[maybe_unused]] const Source& source) {
  const SharedWork& shared = *reader.shared;
  const NodeTerm& term = reader.term(index);
  LevelNode* nodes = shared.nodes + term.first_node;
  if (shared.term_blocks == nullptr)
    return nodes + static_cast<size_t>(reader.block) * shared.nodes_per_block;
#if !defined(__CUDA_ARCH__)
  if (shared.term_blocks[index] != reader.block + 1) {
    shared.term_blocks[index] = reader.block + 1;
    const NodeWindow& window = reader.window(term.level);
    for (int first = 0; first < window.sides[0] * window.sides[1];
         first += lane_count<F> * max_strip_length<F>) {
      fill_nodes<F>(source, *reader.plan, term.level, window, first, nodes);
    }
  }
#endif
  return nodes;
}

/// Adds each sum of the plan's term `index` to `totals`, with gradients per unit of u and v.
template <bool Gradient, class F, class Source>
CRATON_FN void add_term(NodeReader<F>& reader, int index, const Source& source,
                        Vec<FaceDuals<F>, Source::most_sums>& totals) {
  const int level = reader.term(index).level;
  if ((reader.located >> level & 1U) == 0) locate_strip(reader, level);
  const uint32_t outside = reader.cells[level].outside;
  if (outside != 0) add_alone<Gradient>(reader, level, source, totals);
  if (outside + 1 == 1U << reader.strip.end().index) return;

  const LevelNode* nodes = block_nodes(reader, index, source);
  for (int sum = 0; sum < source.sums(); ++sum, nodes += reader.plan->capacity[level]) {
    if (Gradient && level == smooth_level) {
      add_from_window<Gradient, Gradient>(reader, level, nodes, totals[sum]);
    } else {
      add_from_window<Gradient, false>(reader, level, nodes, totals[sum]);
    }
  }
}

template <class F>
CRATON_OUTLINED void find_frames(NodeReader<F>& reader) {
  reader.has_frames = true;
  for (const int i : reader.strip) {
    reader.frames[i] =
        FaceFrame<F>::at(reader.places[i].face, reader.sites[i].up).gradients(reader.radius);
  }
}

/// Calls `take(i, total)` for each register's total of some terms, with its gradient in world axes.
template <bool Gradient, class F, class Take>
CRATON_FN void take_totals(NodeReader<F>& reader, const FaceDuals<F>& totals, const Take& take) {
  if (!Gradient || reader.radius == 0) {
    for (const int i : reader.strip) {
      take(i, Dual<F>{totals[i].value, {totals[i].gradient[0], F{}, totals[i].gradient[1]}});
    }
    return;
  }
  if (!reader.has_frames) find_frames(reader);
  for (const int i : reader.strip) {
    const Vec<Vec3<F>, 2>& frame = reader.frames[i];
    take(i, Dual<F>{totals[i].value, per_axis<3>([&](int axis) CRATON_LAMBDA {
                      return craton::fma(frame[1][axis], totals[i].gradient[1],
                                         frame[0][axis] * totals[i].gradient[0]);
                    })});
  }
}

}  // namespace craton
