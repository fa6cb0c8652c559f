// Makes the nodes of a level: the exact value and gradient of a function at each lattice point.
//
// A source of nodes has `sums()`, at most `most_sums`, and `evaluate(sites, strip, results)`, which
// gives each sum's values and their gradients in world axes.
#pragma once

#include "cuda/noise/warp.h"
#include "cuda/terrain/face_map.h"
#include "cuda/terrain/lane_samples.h"

namespace craton {

/// Some octaves of a field, through its warp.
template <class F>
struct OctaveSource {
  static constexpr int most_sums = 1;

  const ProgramView& view;
  const NodeTerm& term;
  CellMemo* memos;
  float footprint;

  [[nodiscard]] CRATON_FN static int sums() { return 1; }

  CRATON_FN void evaluate(const Sites<F>& sites, StripRange<F> strip,
                          Vec<Duals<F>, most_sums>& results) const {
    const DomainTransform& domain = view.program->domain;
    NoisePoints<F> points;
    const bool is_skewed = term.field.noise == NoiseKind::simplex;
    if (!is_skewed) to_lattice(domain, false, sites, strip, points.straight);
    if (is_skewed || term.warp.amplitude != 0)
      to_lattice(domain, true, sites, strip, points.skewed);
    const Duals<F> noise = warped_fractal<true>(
        term.field, term.warp, points, NoiseContext<F>{view.octaves, memos, footprint, strip});
    for (const int i : strip) assign<true>(results[0][i], to_world(domain, noise[i]));
  }
};

/// Values, with gradients along u and v.
template <class F>
using FaceDuals = Strip<F, Dual<F, 2>>;

/// Evaluates the source at a strip of nodes, whose `places` are in cells. Gradients are per cell.
template <class F, class Source>
CRATON_OUTLINED void evaluate_nodes(const Source& source, double units_per_cell,
                                    const Strip<F, FacePoint<F>>& places, StripRange<F> strip,
                                    Vec<FaceDuals<F>, Source::most_sums>& nodes) {
  const Program& program = *source.view.program;
  const double radius = program.radius;
  Sites<F> sites;
  for (const int i : strip) {
    sites[i] =
        site_at(program, point_of<F>(radius, {places[i].face, places[i].at * units_per_cell}));
  }
  Vec<Duals<F>, Source::most_sums> results;
  source.evaluate(sites, strip, results);

  for (const int i : strip) {
    for (int sum = 0; sum < source.sums(); ++sum) {
      const Vec3<F>& gradient = results[sum][i].gradient;
      const Vec<F, 2> per_unit =
          radius == 0 ? Vec<F, 2>{gradient[0], gradient[2]}
                      : FaceFrame<F>::at(places[i].face, sites[i].up).derivatives(gradient, radius);
      assign<true>(nodes[sum][i],
                   {results[sum][i].value, per_unit * static_cast<float>(units_per_cell)});
    }
  }
}

template <class F>
CRATON_FN void store_nodes(LevelNode* first, const Dual<F, 2>& nodes) {
  if constexpr (Scalar<F>) {
    *first = {nodes.value, {nodes.gradient[0], nodes.gradient[1]}, 0};
  } else {
    const auto by_node = transpose_quads<F>(nodes.value, nodes.gradient[0], nodes.gradient[1], F{});
    unrolled<quad_size>([&](int k) CRATON_LAMBDA {
      each_quad(bits_of(by_node[k]), [&](int quad, auto words) CRATON_LAMBDA {
        store_quad(first + quad * quad_size + k, words);
      });
    });
  }
}

/// Lane `k` gets `first[indices[k]]`.
template <class F>
CRATON_FN Dual<F, 2> load_nodes(const LevelNode* first, const int32_t* indices) {
  if constexpr (Scalar<F>) {
    const LevelNode node = first[*indices];
    return {node.value, {node.slope[0], node.slope[1]}};
  } else {
    const auto nodes = [&](int k) CRATON_LAMBDA {
      return load_quads<F>([&](int quad)
                               CRATON_LAMBDA { return first + indices[quad * quad_size + k]; });
    };
    const auto fields = transpose_quads(nodes(0), nodes(1), nodes(2), nodes(3));
    return {fields[0], {fields[1], fields[2]}};
  }
}

/// Whether a register has a lane for each of 4 by 4 nodes, and can pick among them.
template <class F>
inline constexpr bool holds_node_square = is_native<F> && lane_count<F> == quad_size * quad_size;

/// Each lane's four corners, from the 4 by 4 nodes that start at `first`. That takes far fewer
/// steps than loading them lane by lane. `places` is 4 times a cell's column there, plus its row.
template <class F>
CRATON_FN Vec<Dual<F, 2>, 4> pick_corners(const LevelNode* first, int columns, Ints<F> places) {
  const auto row = [&](int y) CRATON_LAMBDA { return load_lanes<F>(first + y * columns); };
  const auto fields = transpose_quads(row(0), row(1), row(2), row(3));
  const auto corner = [&](int step) CRATON_LAMBDA {
    const auto pick = [&](int field)
                          CRATON_LAMBDA { return native_permute(fields[field], places + step); };
    return Dual<F, 2>{pick(0), {pick(1), pick(2)}};
  };
  return {corner(0), corner(quad_size), corner(1), corner(quad_size + 1)};
}

/// Makes a strip of the window's nodes, from number `first` on. `nodes` is the term's first.
template <class F, class Source>
CRATON_OUTLINED void fill_nodes(const Source& source, const NodePlan& plan, int level,
                                const NodeWindow& window, int first, LevelNode* nodes) {
  constexpr int lanes = lane_count<F>;
  const int count = window.sides[0] * window.sides[1];
  const StripRange<F> strip{lesser((count - first + lanes - 1) / lanes, max_strip_length<F>)};
  const auto columns = static_cast<float>(window.sides[0]);
  const F lane_numbers = gather<F>([](int k) CRATON_LAMBDA { return static_cast<float>(k); });
  Strip<F, FacePoint<F>> places{};
  for (const int i : strip) {
    const F number =
        lesser(lane_numbers + static_cast<float>(first + i * lanes), static_cast<float>(count - 1));
    const F row = rounded(craton::fma(number + 0.5f, 1 / columns, -0.5f));
    places[i] = {splat<F>(window.face),
                 {widen(craton::fma(row, -columns, number)) + Doubles<F>::all(window.first[0]),
                  widen(row) + Doubles<F>::all(window.first[1])}};
  }

  Vec<FaceDuals<F>, Source::most_sums> made;
  evaluate_nodes(source, plan.units_per_cell[level], places, strip, made);
  for (int sum = 0; sum < source.sums(); ++sum) {
    for (const int i : strip) {
      store_nodes(nodes + sum * plan.capacity[level] + first + i * lanes, made[sum][i]);
    }
  }
}

}  // namespace craton
