// Smooth interpolation between a cell's corners, which Perlin and value noise share.
#pragma once

#include "cuda/math/dual.h"

namespace craton {

/// Perlin's 6t⁵ - 15t⁴ + 10t³ ("Improving Noise", 2002) and its derivative, written about the
/// cell's centre, where they take fewer steps.
template <class F>
struct Fade {
  F share;
  F rate;
  F from_low;  ///< The offset from the cell's low side, and from its high side.
  F from_high;
};

template <class F>
CRATON_FN Fade<F> fade(F offset) {
  constexpr float root_30 = 5.477225575f;
  const F square = offset * offset;
  const F odd = craton::fma(craton::fma(square, 6.0f, -5.0f), square, 1.875f);
  const F root_rate = craton::fma(square, root_30, -root_30 / 4);
  return {craton::fma(odd, offset, 0.5f), root_rate * root_rate, offset + 0.5f, offset - 0.5f};
}

/// Blends `corner(0)` to `corner(2^N - 1)`, one axis after another. `Level` says that the corners'
/// gradients are zero, so they are not read.
template <bool Level, int Axis, class F, int N, class Corner>
CRATON_FN Dual<F, N> blend_corners(const Vec<Fade<F>, N>& fades, const Corner& corner, int first) {
  if constexpr (Axis < 0) {
    return corner(first);
  } else {
    const Dual<F, N> low = blend_corners<Level, Axis - 1>(fades, corner, first);
    const Dual<F, N> high = blend_corners<Level, Axis - 1>(fades, corner, first + (1 << Axis));
    const F share = fades[Axis].share;
    const F rate = fades[Axis].rate;
    const F rise = high.value - low.value;
    return {craton::fma(rise, share, low.value), per_axis<N>([&](int i) CRATON_LAMBDA {
              if (Level && i >= Axis) return i == Axis ? rise * rate : F{};
              const F blended = mix(low.gradient[i], high.gradient[i], share);
              return i == Axis ? craton::fma(rise, rate, blended) : blended;
            })};
  }
}

template <class F, int N>
CRATON_FN Vec<Fade<F>, N> fades_of(const Vec<F, N>& offset) {
  return per_axis<N>([&](int i) CRATON_LAMBDA { return fade(offset[i]); });
}

}  // namespace craton
