// Wide coordinates: a position held as the sum of two floats, 48 bits in all. That is a tenth of a
// micrometre at Earth's radius, with no FP64 in the octave loop.
#pragma once

#include "cuda/math/doubles.h"

namespace craton {

template <class F>
struct Wide {
  F high;
  F low;
};

/// Not inlined, or the compiler would convert every value and then select.
CRATON_OUTLINED float narrow_rarely(double value) {
  return static_cast<float>(value);
}

/// `narrow` for a value that has only 24 leading bits. A GeForce converts at 1/64 of its integer
/// rate, so a lone value's bits are moved by hand, if it is in the range of normal floats.
template <class F>
CRATON_FN F narrow_exactly(const Doubles<F>& value) {
  if constexpr (Scalar<F>) {
    const auto bits = reinterpret<uint64_t>(value[0]);
    const auto top = static_cast<uint32_t>(bits >> 32U);
    constexpr uint32_t bias_change = 1023 - 127;
    if ((top >> 20U & 0x7ffU) - (bias_change + 1) < 254) {
      const uint32_t rest = static_cast<uint32_t>(bits >> 29U) - (bias_change << 23U);
      return reinterpret<float>((top & 0x80000000U) | rest);
    }
    return narrow_rarely(value[0]);
  } else {
    return narrow(value);
  }
}

template <class F>
CRATON_FN Wide<F> split(const Doubles<F>& value) {
  const Doubles<F> high = value.leading_bits();
  return {narrow_exactly(high), narrow(value - high)};
}

/// Knuth's two-sum: the addition's rounding error goes into `low`.
template <class F>
CRATON_FN Wide<F> operator+(const Wide<F>& a, F b) {
  const F sum = a.high + b;
  const F b_kept = sum - a.high;
  return {sum, a.low + ((a.high - (sum - b_kept)) + (b - b_kept))};
}

/// A coordinate in lattice cells.
template <class F>
struct CellCoordinate {
  Bits<F> index;  ///< Of the nearest cell centre, plus the bits of `rounding_bias`, modulo 2^32.
  F offset;       ///< From that centre: within ±0.5, give or take 1/256.
};

/// The ranges of `near_cell` and `far_cell`, in cells from the origin.
inline constexpr float near_cell_limit = 0x1p16f;
inline constexpr float far_cell_limit = 0x1p34f;

/// Splits `x * frequency + shift` into cell and offset. A float chooses the cell. A point left just
/// outside is extrapolated, and the noises' fades are so flat there that the error is under 1e-6.
template <class F>
CRATON_FN CellCoordinate<F> near_cell(const Wide<F>& x, float frequency, float shift) {
  const F small = craton::fma(x.low, frequency, shift);
  const F biased = craton::fma(x.high, frequency, small) + rounding_bias;
  return {bits_of(biased), craton::fma(x.high, frequency, rounding_bias - biased) + small};
}

/// `near_cell` for far points: splits off a multiple of 4096 cells, and keeps the product's error.
template <class F>
CRATON_FN CellCoordinate<F> far_cell(const Wide<F>& x, float frequency, float shift) {
  constexpr float coarse_bias = rounding_bias * 4096;
  const F product = x.high * frequency;
  const F small = craton::fma(x.low, frequency, craton::fma(x.high, frequency, -product)) + shift;
  const F coarse = product + coarse_bias;
  const F rest = product - (coarse - coarse_bias);
  const F biased = (rest + small) + rounding_bias;
  return {(bits_of(coarse) << 12U) + bits_of(biased), (rest - (biased - rounding_bias)) + small};
}

}  // namespace craton
