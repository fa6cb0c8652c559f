// Integer hashes of lattice points. Never change them: every recipe's terrain depends on them.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

/// A lattice point's key along an axis is `index * axis_multiplier(axis) + seed`. Each axis has a
/// seed of its own: with one shared seed, a third of all points would equal their mirror image.
CRATON_FN constexpr uint32_t axis_multiplier(int axis) {
  if (axis == 0) return 0x9e3779b1U;
  return axis == 1 ? 0x85ebca77U : 0xc2b2ae3dU;
}

inline constexpr uint32_t mixing_multiplier = 0x27d4eb2dU;

/// Mixes one key per axis. Bit n depends only on the keys' lowest n bits, so use the high bits.
template <class U, int N>
CRATON_FN U hash(const Vec<U, N>& keys) {
  U mixed{};
  unrolled<N>([&](int i) CRATON_LAMBDA { mixed ^= keys[i]; });
  return mixed * mixing_multiplier;
}

/// The magnitude of `random_number`. Callers fold its inverse into a factor that they apply anyway.
inline constexpr float hash_range = 0x1p31f;

/// Uniform within ±hash_range. Each `draw` from 0 to 2 gives an unrelated number.
template <class F>
CRATON_FN F random_number(Bits<F> hashed, int draw = 0) {
  return convert<F>(reinterpret<Ints<F>>(hashed << static_cast<uint32_t>(7 * draw)));
}

/// A fourth number, from -1 to 1. It rehashes, as the bits below the three draws repeat too soon.
template <class F>
CRATON_FN F spare_number(Bits<F> hashed) {
  return random_number<F>((hashed ^ (hashed >> 16U)) * mixing_multiplier) * (1 / hash_range);
}

/// Uniform in a square or cube of ±hash_range.
template <class F, int N>
CRATON_FN Vec<F, N> random_vector(Bits<F> hashed) {
  return per_axis<N>([&](int i) CRATON_LAMBDA { return random_number<F>(hashed, i); });
}

}  // namespace craton
