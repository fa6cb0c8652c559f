// Neighbouring registers of samples mostly lie in one cell of a coarse octave, so a CPU caches the
// random numbers of each octave's last cell. The cache never changes a result.
#pragma once

#include "cuda/noise/lattice.h"

namespace craton {

/// Scalar lanes, and so GPUs, use no memo.
template <class F>
inline constexpr bool uses_memos = !Scalar<F>;

template <class F, int N>
CRATON_FN bool all_lanes_in(const Cell<F, N>& cell, const Vec3<uint32_t>& index) {
  Bits<F> difference{};
  unrolled<N>([&](int i) CRATON_LAMBDA { difference |= cell.index[i] ^ index[i]; });
  return !any(difference);
}

/// Whether all lanes lie in one cell. If so, `memo` holds `Count` numbers for each of its corners.
template <int Count, class F, int N>
CRATON_FN bool recall_corners(const Cell<F, N>& cell, const Octave& octave, CellMemo& memo) {
  if (all_lanes_in(cell, memo.index) && memo.filled) return true;
  const auto first = per_axis<3>([&](int i) CRATON_LAMBDA { return cell.index[i % N][0]; });
  if (!all_lanes_in(cell, first)) return false;

  // Hash the corners side by side, one in each lane.
  memo.index = first;
  memo.filled = true;
  using Corners = Floats < lane_count<F><(1 << N) ? lane_count<F> : (1 << N)>;
  CRATON_UNROLL
  for (int start = 0; start < (1 << N); start += lane_count<Corners>) {
    const Bits<Corners> hashed = hash(per_axis<N>([&](int i) CRATON_LAMBDA {
      const auto steps = gather<Bits<Corners>>(
          [&](int k) CRATON_LAMBDA { return is_high(start + k, i) ? axis_multiplier(i) : 0U; });
      return steps + axis_key(first[i], octave, i);
    }));
    CRATON_UNROLL
    for (int draw = 0; draw < Count; ++draw) {
      const auto numbers = random_number<Corners>(hashed, draw);
      memcpy(&memo.numbers[draw][start], &numbers, sizeof(numbers));
    }
  }
  return true;
}

/// Returns `blend(number)`, where `number(corner, draw)` is one of a corner's `Count` numbers.
/// `memo` may be null.
template <int Count, class F, int N, class Blend>
CRATON_FN auto with_corners(const Cell<F, N>& cell, const Octave& octave,
                            [[maybe_unused]] CellMemo* memo, const Blend& blend) {
  if constexpr (uses_memos<F>) {
    if (memo != nullptr && recall_corners<Count>(cell, octave, *memo)) {
      return blend([&](int corner, int draw)
                       CRATON_LAMBDA { return splat<F>(memo->numbers[draw][corner]); });
    }
  }
  const Vec<Bits<F>, N> keys = cell_keys(cell, octave);
  return blend([&](int corner, int draw)
                   CRATON_LAMBDA { return random_number<F>(corner_hash(keys, corner), draw); });
}

}  // namespace craton
