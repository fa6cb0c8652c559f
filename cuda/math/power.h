// Powers and logarithms from series, because libm's differ between CUDA and the CPU.
#pragma once

#include "cuda/math/dual.h"

namespace craton {

/// Horner's rule: `first + x * (second + x * (...))`.
template <class T, class... Rest>
CRATON_FN T polynomial(T x, float first, Rest... rest) {
  if constexpr (sizeof...(rest) == 0) {
    return splat<T>(first);
  } else {
    return craton::fma(polynomial(x, rest...), x, first);
  }
}

/// log2(x), for normal floats above 0.
template <class F>
CRATON_FN F binary_logarithm(F x) {
  // Split x into a power of two and a mantissa within a factor √2 of 1.
  constexpr uint32_t root_half = 0x3f3504f3;
  const Bits<F> shifted = bits_of(x) - root_half;
  const F exponent = convert<F>(reinterpret<Ints<F>>(shifted) >> 23);
  const F mantissa = reinterpret<F>((shifted & 0x007fffffU) + root_half);

  // ln m = 2 artanh((m - 1) / (m + 1))
  constexpr float scale = 2.885390082f;  // 2 / ln 2
  const F s = (mantissa - 1.0f) / (mantissa + 1.0f);
  return craton::fma(s, polynomial(s * s, scale, scale / 3, scale / 5, scale / 7, scale / 9),
                     exponent);
}

/// 2^x, clamped to [2^-100, 2^100] so that later arithmetic is neither denormal nor infinite.
template <class F>
CRATON_FN F power_of_two(F x) {
  const F bounded = clamped(x, -100.0f, 100.0f);
  const F biased = bounded + rounding_bias;
  const F y = (bounded - (biased - rounding_bias)) * 0.6931471806f;
  const F series =
      polynomial(y, 1.0f, 1.0f, 1.0f / 2, 1.0f / 6, 1.0f / 24, 1.0f / 120, 1.0f / 720, 1.0f / 5040);
  return reinterpret<F>(bits_of(series) + (bits_of(biased) << 23U));
}

/// |x|^exponent with the sign of x. Within a millionth of 0 it is a straight line, because an
/// exponent below 1 would make the slope infinite there.
template <class F, int N>
CRATON_FN Dual<F, N> signed_power(const Dual<F, N>& x, float exponent) {
  constexpr float linear_zone = 0x1p-20f;
  const F size = magnitude(x.value);
  const F ratio = power_of_two(binary_logarithm(greater(size, linear_zone)) * (exponent - 1.0f));
  return chain(x, x.value * ratio, select(size > linear_zone, ratio * exponent, ratio));
}

}  // namespace craton
