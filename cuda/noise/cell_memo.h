// Neighbouring blocks of samples mostly lie in one cell of a coarse octave, so a CPU remembers the
// random numbers of each octave's last cell. The results are the same with or without.
#pragma once

#include "cuda/noise/lattice.h"

namespace craton {

/// Single lanes, and so GPUs, go without.
template <class F>
inline constexpr bool uses_memos = !Scalar<F>;

/// Returns `blend(numbers_at)`, where `numbers_at(corner)` is `Count` random numbers.
template <int Count, class F, int N, class Blend>
CRATON_FN auto with_corners(const Cell<F, N>& cell, const Octave& octave,
                            [[maybe_unused]] CellMemo* memo, const Blend& blend) {
  if constexpr (uses_memos<F>) {
    Bits<F> difference = cell.index[0] ^ memo->index[0];
    CRATON_UNROLL
    for (int i = 1; i < N; ++i) difference |= cell.index[i] ^ memo->index[i];

    if (!any(difference != 0U) && memo->filled) {
      return blend([&](int corner) CRATON_LAMBDA {
        Vec<F, Count> numbers;
        CRATON_UNROLL
        for (int i = 0; i < Count; ++i) numbers[i] = splat<F>(memo->numbers[corner][i]);
        return numbers;
      });
    }
    memo->filled = true;
    CRATON_UNROLL
    for (int i = 0; i < N; ++i) memo->index[i] = cell.index[i][0];
  }

  const Vec<Bits<F>, N> keys = cell_keys(cell, octave);
  return blend([&](int corner) CRATON_LAMBDA {
    const Bits<F> hashed = corner_hash(keys, corner);
    Vec<F, Count> numbers;
    CRATON_UNROLL
    for (int i = 0; i < Count; ++i) {
      numbers[i] = random_number<F>(hashed, i);
      if constexpr (uses_memos<F>) memo->numbers[corner][i] = numbers[i][0];
    }
    return numbers;
  });
}

}  // namespace craton
