// Value noise: a random height at each lattice point, smoothly interpolated.
#pragma once

#include "cuda/noise/cell_memo.h"
#include "cuda/noise/interpolation.h"

namespace craton {

template <int N>
struct ValueNoise {
  static constexpr float scale = 1 / hash_range;

  template <class F>
  CRATON_FN static Dual<F, N> at(const Cell<F, N>& cell, const Octave& octave,
                                 const NoiseField& /*field*/, CellMemo* memo) {
    return with_corners<1>(cell, octave, memo, [&](const auto& number) CRATON_LAMBDA {
      return blend(fades_of(cell.offset), number);
    });
  }

  /// As `Perlin::blend`.
  template <class F, class Number>
  CRATON_FN static Dual<F, N> blend(const Vec<Fade<F>, N>& fades, const Number& number) {
    return blend_corners<true, N - 1>(
        fades, [&](int corner) CRATON_LAMBDA { return constant<F, N>(number(corner, 0)); }, 0);
  }
};

}  // namespace craton
