// Gradient noise (Perlin, "An Image Synthesizer", 1985). Its gradients fill a square or cube evenly
// rather than coming from a short list, so no direction stands out and no table is needed.
#pragma once

#include "cuda/noise/cell_memo.h"
#include "cuda/noise/interpolation.h"

namespace craton {

template <int N>
struct Perlin {
  /// Scales 99.99% of values to within ±1.
  static constexpr float scale = (N == 2 ? 1.5f : 1.4f) / hash_range;

  template <class F>
  CRATON_FN static Dual<F, N> at(const Cell<F, N>& cell, const Octave& octave,
                                 const NoiseField& /*field*/, CellMemo* memo) {
    return with_corners<N>(cell, octave, memo, [&](const auto& number) CRATON_LAMBDA {
      return blend(fades_of(cell.offset), number);
    });
  }

  /// `number(corner, draw)` is one of a corner's random numbers.
  template <class F, class Number>
  CRATON_FN static Dual<F, N> blend(const Vec<Fade<F>, N>& fades, const Number& number) {
    const auto ramp = [&](int corner) CRATON_LAMBDA {
      const auto gradient = [&](int i) CRATON_LAMBDA { return number(corner, i); };
      const Vec<F, N> from_corner = per_axis<N>([&](int i) CRATON_LAMBDA {
        return is_high(corner, i) ? fades[i].from_high : fades[i].from_low;
      });
      return Dual<F, N>{dot(per_axis<N>(gradient), from_corner), per_axis<N>(gradient)};
    };
    return blend_corners<false, N - 1>(fades, ramp, 0);
  }
};

}  // namespace craton
