// From a position to an octave's lattice cell, and from a cell to its corners' hashes.
#pragma once

#include "cuda/math/hash.h"
#include "cuda/math/strip.h"
#include "cuda/math/wide.h"
#include "cuda/noise/field.h"

namespace craton {

template <class F>
CRATON_FN F reach_of(const Vec3<Wide<F>>& point) {
  return greater(greater(magnitude(point[0].high), magnitude(point[1].high)),
                 magnitude(point[2].high));
}

/// Positions in metres, in the axes of a lattice. 2D noise reads the first two.
template <class F>
struct WidePoints {
  Strip<F, Vec3<Wide<F>>> at;
  /// Minimum and maximum over all lanes of a position's largest absolute coordinate.
  float least_reach;
  float most_reach;

  /// Fills in the position `point_of(i)` for each register.
  template <class Function>
  CRATON_FN void fill(StripRange<F> range, const Function& point_of) {
    F least = splat<F>(1e38f);
    F most{};
    for (const int i : range) {
      at[i] = point_of(i);
      least = lesser(reach_of(at[i]), least);
      most = greater(reach_of(at[i]), most);
    }
    most_reach = greatest(most);
    least_reach = Scalar<F> ? most_reach : -greatest(-least);
  }
};

template <class F, int N>
struct Cell {
  Vec<Bits<F>, N> index;
  Vec<F, N> offset;  ///< From the cell's centre, within ±0.5.
};

/// Each lane uses `near_cell` or `far_cell` by its own position, so other lanes cannot change it.
template <int N, class F>
CRATON_FN Cell<F, N> find_cell(const WidePoints<F>& points, int which, const Octave& octave) {
  const Vec3<Wide<F>>& point = points.at[which];
  const auto cell_from = [&](const auto& find) CRATON_LAMBDA {
    const auto found = per_axis<N>(find);
    return Cell<F, N>{per_axis<N>([&](int i) CRATON_LAMBDA { return found[i].index; }),
                      per_axis<N>([&](int i) CRATON_LAMBDA { return found[i].offset; })};
  };
  const auto near = [&](int i) CRATON_LAMBDA {
    return near_cell(point[i], octave.frequency, octave.shift[i]);
  };
  const auto far = [&](int i) CRATON_LAMBDA {
    return far_cell(point[i], octave.frequency, octave.shift[i]);
  };

  if (points.most_reach < octave.near_limit) return cell_from(near);
  if (Scalar<F> || points.least_reach >= octave.near_limit) return cell_from(far);
  const auto is_near = reach_of(point) < octave.near_limit;
  return cell_from([&](int i) CRATON_LAMBDA {
    return CellCoordinate<F>{select(is_near, near(i).index, far(i).index),
                             select(is_near, near(i).offset, far(i).offset)};
  });
}

template <class U>
CRATON_FN U axis_key(U index, const Octave& octave, int axis) {
  return index * axis_multiplier(axis) + octave.seed[axis];
}

/// The hash keys of a cell's lowest corner.
template <class F, int N>
CRATON_FN Vec<Bits<F>, N> cell_keys(const Cell<F, N>& cell, const Octave& octave) {
  return per_axis<N>([&](int i) CRATON_LAMBDA { return axis_key(cell.index[i], octave, i); });
}

/// Bit `i` of a corner's number says whether it is at the high end of axis `i`.
CRATON_FN constexpr bool is_high(int corner, int axis) {
  return ((corner >> axis) & 1) != 0;
}

template <class U, int N>
CRATON_FN U corner_hash(const Vec<U, N>& keys, int corner) {
  return hash(per_axis<N>([&](int i) CRATON_LAMBDA {
    return is_high(corner, i) ? keys[i] + axis_multiplier(i) : keys[i];
  }));
}

}  // namespace craton
