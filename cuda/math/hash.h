// Integer hashes of lattice points. They are part of every recipe's meaning, so they never change.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

/// A lattice point's key along an axis is `index * axis_multiplier(axis) + seed`. Each axis has a
/// seed of its own: with one shared seed, a third of all points would equal their mirror image.
CRATON_FN constexpr uint32_t axis_multiplier(int axis) {
  if (axis == 0) return 0x9e3779b1U;
  return axis == 1 ? 0x85ebca77U : 0xc2b2ae3dU;
}

/// Mixes one key from each axis. The high bits are the best.
template <class U, int N>
CRATON_FN U hash(const Vec<U, N>& keys) {
  U mixed = keys[0];
  CRATON_UNROLL
  for (int i = 1; i < N; ++i) mixed ^= keys[i];
  return mixed * 0x27d4eb2dU;
}

/// The size of the numbers that a hash yields. Callers fold it into a factor that they need anyway.
inline constexpr float hash_range = 0x1p31f;

/// Uniform within ±hash_range. Each `draw` from 0 to 3 gives an unrelated number.
template <class F>
CRATON_FN F random_number(Bits<F> hashed, int draw = 0) {
  return convert<F>(reinterpret<Ints<F>>(hashed << static_cast<uint32_t>(7 * draw)));
}

/// Uniform in a square or cube of ±hash_range.
template <class F, int N>
CRATON_FN Vec<F, N> random_vector(Bits<F> hashed) {
  return per_axis<N>([&](int i) CRATON_LAMBDA { return random_number<F>(hashed, i); });
}

}  // namespace craton
