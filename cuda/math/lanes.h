// Lane types. The maths is written over `F`: a float on the GPU and the scalar path, else a
// compiler vector of floats. Every operation here rounds the same way on all of them.
#pragma once

#include <cmath>
#include <cstring>
#include <type_traits>
#include <utility>

#include "cuda/math/native.h"
#include "cuda/math/vec.h"

namespace craton {

template <class F>
inline constexpr int lane_count = static_cast<int>(sizeof(F) / sizeof(float));

template <class T>
concept Scalar = std::is_arithmetic_v<T>;

/// Each lane of `F` as an unsigned integer, and as a signed one.
template <class F>
using Bits = typename Register<uint32_t, lane_count<F>>::Type;
template <class F>
using Ints = typename Register<int32_t, lane_count<F>>::Type;

template <class To, class From>
CRATON_FN To reinterpret(From from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  memcpy(&to, &from, sizeof(To));
  return to;
}

template <class F>
CRATON_FN Bits<F> bits_of(F value) {
  return reinterpret<Bits<F>>(value);
}

/// Broadcasts a scalar to every lane. A vector passes through unchanged.
template <class T, class Value>
CRATON_FN T splat(Value value) {
  if constexpr (Scalar<T> || !Scalar<Value>) {
    return static_cast<T>(value);
  } else {
    return value - T{};  // Unlike adding zero, this keeps the sign of -0 and so compiles away.
  }
}

template <class T>
CRATON_FN auto lane(T lanes, [[maybe_unused]] int index) {
  if constexpr (Scalar<T>) {
    return lanes;
  } else {
    return lanes[index];
  }
}

template <class T, class Function, int... Index>
CRATON_FN T gather(const Function& value_of, std::integer_sequence<int, Index...> /*lanes*/) {
  return T{value_of(Index)...};
}

/// The lanes `value_of(0)`, `value_of(1)` and so on.
template <class T, class Function>
CRATON_FN T gather(const Function& value_of) {
  constexpr int count = sizeof(T) / sizeof(value_of(0));
  return gather<T>(value_of, std::make_integer_sequence<int, count>{});
}

/// Selects lanes by index from `a` followed by `b`. CPU only.
template <class Result, int... Lane, class T>
CRATON_FN Result shuffle([[maybe_unused]] T a, [[maybe_unused]] T b) {
#if defined(__CUDACC__)
  return {};
#else
  return __builtin_shufflevector(a, b, Lane...);
#endif
}

template <class T, class Half, int... Lane>
CRATON_FN T concatenate(Half low, Half high, std::integer_sequence<int, Lane...> /*lanes*/) {
  return shuffle<T, Lane...>(low, high);
}

template <class Result, int First, class T, int... Lane>
CRATON_FN Result slice(T lanes, std::integer_sequence<int, Lane...> /*lanes*/) {
  return shuffle<Result, (First + Lane)...>(lanes, lanes);
}

/// The low half of the lanes for `Which` 0, and the high half for 1.
template <int Which, class F>
CRATON_FN auto half_of(F lanes) {
  constexpr int count = lane_count<F> / 2;
  return slice<Floats<count>, Which * count>(lanes, std::make_integer_sequence<int, count>{});
}

/// Converts each lane's value, as `static_cast` does.
template <class To, class From>
CRATON_FN To convert(From from) {
  if constexpr (Scalar<From>) {
    return static_cast<To>(from);
  } else {
#if !defined(__CUDACC__)
    return __builtin_convertvector(from, To);
#endif
  }
}

/// The vector type among the operands, or a scalar type if all are scalars.
template <class A, class B, class C = A>
using Widest = std::conditional_t<!Scalar<A>, A, std::conditional_t<!Scalar<B>, B, C>>;

template <class Mask, class A, class B>
CRATON_FN Widest<A, B> select(Mask mask, A if_set, B otherwise) {
  using T = Widest<A, B>;
  return mask ? splat<T>(if_set) : splat<T>(otherwise);
}

/// `select(value < bound, ...)`, in a form that Doubles has too.
template <class F>
CRATON_FN F if_below(F value, float bound, F if_so, F otherwise) {
  return select(value < bound, if_so, otherwise);
}

/// Whether any lane is not zero.
template <class Mask>
CRATON_FN bool any(Mask mask) {
  if constexpr (Scalar<Mask>) {
    return mask;
  } else if constexpr (is_native<Mask>) {
    return native_any(reinterpret<Ints<Mask>>(mask));
  } else {
    decltype(lane(mask, 0)) found = 0;
    for (int i = 0; i < lane_count<Mask>; ++i) found |= mask[i];
    return found != 0;
  }
}

/// The index of the lowest set bit. There must be one.
CRATON_FN int lowest_bit(uint64_t bits) {
#if defined(__CUDA_ARCH__)
  return __ffsll(static_cast<long long>(bits)) - 1;
#else
  return __builtin_ctzll(bits);
#endif
}

/// `a * b + c`, rounded once.
template <class A, class B, class C>
CRATON_FN Widest<A, B, C> fma(A a, B b, C c) {
  using T = Widest<A, B, C>;
  const T x = splat<T>(a);
  const T y = splat<T>(b);
  const T z = splat<T>(c);
  if constexpr (std::is_same_v<T, float>) {
    return ::fmaf(x, y, z);
  } else if constexpr (Scalar<T>) {
    return ::fma(x, y, z);
  } else if constexpr (is_native<T>) {
    return native_fma(x, y, z);
  } else {
    return gather<T>([&](int i) CRATON_LAMBDA { return craton::fma(x[i], y[i], z[i]); });
  }
}

template <class T>
CRATON_FN T sqrt(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return ::sqrtf(value);
  } else if constexpr (Scalar<T>) {
    return ::sqrt(value);
  } else if constexpr (is_native<T>) {
    return native_sqrt(value);
  } else {
    return gather<T>([&](int i) CRATON_LAMBDA { return craton::sqrt(value[i]); });
  }
}

// min and max. Unlike fminf and fmaxf, these treat signed zeros alike on every device.
template <class A, class B>
CRATON_FN Widest<A, B> lesser(A a, B b) {
  using T = Widest<A, B>;
  if constexpr (is_native<T>) {
    return native_lesser(splat<T>(a), splat<T>(b));
  } else {
    return select(a < b, a, b);
  }
}

template <class A, class B>
CRATON_FN Widest<A, B> greater(A a, B b) {
  using T = Widest<A, B>;
  if constexpr (is_native<T>) {
    return native_greater(splat<T>(a), splat<T>(b));
  } else {
    return select(a > b, a, b);
  }
}

/// The horizontal maximum of the lanes.
template <class F>
CRATON_FN float greatest(F lanes) {
  if constexpr (Scalar<F>) {
    return lanes;
  } else if constexpr (lane_count<F> == 2) {
    return greater(lanes[0], lanes[1]);
  } else {
    return greatest(greater(half_of<0>(lanes), half_of<1>(lanes)));
  }
}

template <class T, class Bound>
CRATON_FN T clamped(T value, Bound low, Bound high) {
  return lesser(greater(value, low), high);
}

template <class T>
CRATON_FN T magnitude(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return ::fabsf(value);
  } else if constexpr (Scalar<T>) {
    return ::fabs(value);
  } else {
    return reinterpret<T>(bits_of(value) & 0x7fffffffU);
  }
}

template <class A, class B, class C>
CRATON_FN Widest<A, B, C> mix(A from, B to, C share) {
  return craton::fma(to - from, share, from);
}

template <class A, class B, int N>
CRATON_FN Widest<A, B> dot(const Vec<A, N>& a, const Vec<B, N>& b) {
  const Widest<A, B> sum = craton::fma(a[1], b[1], a[0] * b[0]);
  if constexpr (N == 2) {
    return sum;
  } else {
    return craton::fma(a[2], b[2], sum);
  }
}

/// 1 / sqrt(value) for normal floats above 0, within one rounding and exact for 1. Newton's method
/// from a bit-trick guess is faster than a square root and a division, and unlike hardware rsqrt it
/// gives the same bits everywhere.
template <class F>
CRATON_FN F inverse_sqrt(F value) {
  const F minus_half = value * -0.5f;
  const auto refined = [&](F guess) CRATON_LAMBDA {
    return craton::fma(guess, craton::fma(minus_half * guess, guess, 0.5f), guess);
  };
  return refined(refined(refined(reinterpret<F>(0x5f3759dfU - (bits_of(value) >> 1U)))));
}

template <class F, int N>
CRATON_FN Vec<F, N> normalized(const Vec<F, N>& vector) {
  return vector * inverse_sqrt(dot(vector, vector));
}

/// Adding this to a float below 2^22 rounds it to a whole number, which is left in the low bits of
/// the sum. That takes the place of `floor` and a conversion, which GPUs run at a quarter rate.
inline constexpr float rounding_bias = 0x1.8p23f;

/// The nearest whole number, for values below 2^22.
template <class F>
CRATON_FN F rounded(F value) {
  return (value + rounding_bias) - rounding_bias;
}

}  // namespace craton
