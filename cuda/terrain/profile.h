// Reshaping by height alone: a curve through given points, and terraces.
#pragma once

#include "cuda/noise/fractal.h"
#include "cuda/terrain/program.h"

namespace craton {

template <class F>
CRATON_FN Dual<F> apply_curve(const CurveProgram& curve, const Dual<F>& height) {
  F value{};
  F slope{};
  CRATON_NO_UNROLL
  for (int i = 0; i < curve.piece_count; ++i) {
    const CurvePiece& piece = curve.pieces[i];
    const auto is_past = height.value >= (i == 0 ? -1e30f : piece.start);
    const F t = (height.value - piece.start) * piece.scale;
    const float* c = piece.coefficients;
    value = select(is_past, polynomial(t, c[0], c[1], c[2], c[3]), value);
    slope = select(is_past, polynomial(t, c[1], 2 * c[2], 3 * c[3]) * piece.scale, slope);
  }
  return chain(height, value, slope);
}

/// Each stratum of rock wears into a tread and a cliff, some more than others. `dip` lifts the
/// strata, in metres, and `present` (0 to 1) fades the steps out as the footprint grows.
template <class F>
CRATON_FN Dual<F> apply_terraces(const TerraceProgram& terraces, const Dual<F>& height,
                                 const Dual<F>& dip, float present) {
  const Dual<F> level = (height - dip) * (1 / terraces.step);
  const F biased = clamped(level.value, -0x1p21f, 0x1p21f) + rounding_bias;
  const Dual<F> within =
      choose(magnitude(level.value) < 0x1p21f,
             Dual<F>{level.value - (biased - rounding_bias), level.gradient}, constant<F>(0.0f));

  const F random = spare_number<F>(bits_of(biased) * axis_multiplier(0) + terraces.seed);
  const F hardness = craton::fma(random, 0.5f * terraces.variation, 1 - 0.5f * terraces.variation);
  const Dual<F> stair = smooth_step(affine(within, terraces.steepness, 0.5f)) - 0.5f;
  return add_scaled(height, stair - within,
                    hardness * (terraces.step * terraces.strength * present));
}

}  // namespace craton
