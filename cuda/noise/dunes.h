// Dunes: stripes across the wind, each with a long windward rise and a short slip face.
#pragma once

#include "cuda/math/trigonometry.h"
#include "cuda/noise/stripes.h"

namespace craton {

template <int N>
struct Dunes {
  static constexpr float scale = 1;

  template <class F>
  CRATON_FN static Dual<F, N> at(const Cell<F, N>& cell, const Octave& octave,
                                 const NoiseField& field, CellMemo* /*memo*/) {
    const Phasor<F, N> wave =
        stripes(cell, octave,
                per_axis<N>([&](int i) CRATON_LAMBDA { return constant<F, N>(field.wind[i]); }));

    // The phase runs from 0 in one trough to 1 in the next.
    const Dual<F, N> strength = wave.length_squared();
    const F rate = 0.15915494f / greater(strength.value, 1e-12f);
    const Dual<F, N> phase{
        craton::fma(angle_degrees(wave.sine.value, wave.cosine.value), 1.0f / 360, 0.5f),
        (wave.sine.gradient * wave.cosine.value - wave.cosine.gradient * wave.sine.value) * rate};

    // Both faces have zero slope at the trough, and meet in a sharp brink.
    constexpr float brink = 0.72f;
    const Dual<F, N> windward = smooth_step(phase * (0.85f / brink)) * (1 / smooth_step(0.85f));
    const Dual<F, N> drop = (1.0f - phase) * (1 / (1 - brink));
    const Dual<F, N> profile =
        choose(phase.value < brink, windward, squared(drop) * affine(drop, -0.7f, 1.7f));

    // Where stripes fork the phase is undefined, so the dune fades out there.
    return affine(profile * strength * reciprocal(strength + 0.3f), 2.6f, -1);
  }
};

}  // namespace craton
