// Feature points: one in each cell of a lattice, moved from its centre at random.
#pragma once

#include "cuda/math/dual.h"
#include "cuda/noise/lattice.h"

namespace craton {

template <class F, int N>
struct FeaturePoint {
  Vec<F, N> toward;  ///< From the sample to the point, in cells.
  Bits<F> hashed;
};

/// The feature points in and around a sample's cell.
template <class F, int N>
struct Neighbourhood {
  Vec<Bits<F>, N> keys;
  Vec<F, N> offset;
  float jitter;

  /// The point of the cell `step` away, in whole cells: the same for all lanes, or one for each.
  template <class Step>
  [[nodiscard]] CRATON_FN FeaturePoint<F, N> point(const Vec<Step, N>& step) const {
    using Unsigned = Bits<Step>;
    using Real = Floats<lane_count<Step>>;
    const Bits<F> hashed = hash(per_axis<N>([&](int i) CRATON_LAMBDA {
      return keys[i] + convert<Unsigned>(step[i]) * axis_multiplier(i);
    }));
    return {per_axis<N>([&](int i) CRATON_LAMBDA {
              return craton::fma(random_number<F>(hashed, i), jitter * (0.5f / hash_range),
                                 convert<Real>(step[i]) - offset[i]);
            }),
            hashed};
  }

  /// Calls `visit(point, code)` for the cells up to `Reach` away, always in the same order.
  template <int Reach, bool Unrolled = Reach == 1, class Visit>
  CRATON_FN void for_each(const Visit& visit) const {
    constexpr int depth = N == 3 ? Reach : 0;
    CRATON_NO_UNROLL
    for (int z = -depth; z <= depth; ++z) {
      CRATON_NO_UNROLL
      for (int y = -Reach; y <= Reach; ++y) {
        const auto visit_cell = [&](int x) CRATON_LAMBDA {
          const Vec3<int32_t> step{x, y, z};
          visit(point(per_axis<N>([&](int i) CRATON_LAMBDA { return step[i]; })),
                (x + 2) + 8 * (y + 2) + 64 * (z + 2));
        };
        if constexpr (Unrolled) {
          CRATON_UNROLL
          for (int x = -Reach; x <= Reach; ++x) visit_cell(x);
        } else {
          CRATON_NO_UNROLL
          for (int x = -Reach; x <= Reach; ++x) visit_cell(x);
        }
      }
    }
  }

  /// The point that `for_each` gave this code.
  [[nodiscard]] CRATON_FN FeaturePoint<F, N> recall(Ints<F> code) const {
    return point(per_axis<N>([&](int i) CRATON_LAMBDA { return ((code >> (3 * i)) & 7) - 2; }));
  }

  /// Whether a point beyond the adjacent cells could be nearer than this squared distance.
  [[nodiscard]] CRATON_FN bool reaches_past_adjacent(F distance_squared) const {
    F farthest{};
    unrolled<N>([&](int i) CRATON_LAMBDA { farthest = greater(magnitude(offset[i]), farthest); });
    const F clear = (1.999f - 0.5f * jitter) - farthest;
    return any(distance_squared > clear * clear);
  }
};

}  // namespace craton
