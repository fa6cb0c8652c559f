// From a position to an octave's lattice cell, and from a cell to its corners' hashes.
#pragma once

#include "cuda/math/hash.h"
#include "cuda/math/wide.h"
#include "cuda/noise/field.h"

namespace craton {

/// A position in metres, in the axes of a lattice. 2D noise reads the first two.
template <class F>
struct WidePoint {
  Vec3<Wide<F>> axes;
  F reach;  ///< The largest coordinate's size.
};

template <class F>
CRATON_FN WidePoint<F> wide_point(const Vec3<Wide<F>>& axes) {
  return {axes, greater(greater(magnitude(axes[0].high), magnitude(axes[1].high)),
                        magnitude(axes[2].high))};
}

template <class F, int N>
struct Cell {
  Vec<Bits<F>, N> index;
  Vec<F, N> offset;  ///< From the cell's centre, within ±0.5.
};

/// Each lane takes the near or the far way by its own position, whatever its neighbours need.
template <int N, class F>
CRATON_FN Cell<F, N> find_cell(const WidePoint<F>& point, const Octave& octave) {
  const auto each_axis = [&](const auto& find) CRATON_LAMBDA {
    const auto found = per_axis<N>(find);
    return Cell<F, N>{per_axis<N>([&](int i) CRATON_LAMBDA { return found[i].index; }),
                      per_axis<N>([&](int i) CRATON_LAMBDA { return found[i].offset; })};
  };
  const auto near = [&](int i) CRATON_LAMBDA {
    return near_cell(point.axes[i], octave.frequency, octave.shift[i]);
  };
  const auto far = [&](int i) CRATON_LAMBDA {
    return far_cell(point.axes[i], octave.frequency, octave.shift[i]);
  };

  if (!any(point.reach >= octave.near_limit)) return each_axis(near);
  if (Scalar<F> || !any(point.reach < octave.near_limit)) return each_axis(far);
  return each_axis([&](int i) CRATON_LAMBDA {
    const auto is_near = point.reach < octave.near_limit;
    return CellCoordinate<F>{select(is_near, near(i).index, far(i).index),
                             select(is_near, near(i).offset, far(i).offset)};
  });
}

/// The hash keys of a cell's lowest corner.
template <class F, int N>
CRATON_FN Vec<Bits<F>, N> cell_keys(const Cell<F, N>& cell, const Octave& octave) {
  return per_axis<N>(
      [&](int i) CRATON_LAMBDA { return cell.index[i] * axis_multiplier(i) + octave.seed[i]; });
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
