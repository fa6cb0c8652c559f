// A small vector over any scalar or lane type.
#pragma once

#include "cuda/math/portable.h"

namespace craton {

template <class T, int N>
struct Vec {
  T axis[N];

  CRATON_FN constexpr T& operator[](int index) { return axis[index]; }
  CRATON_FN constexpr const T& operator[](int index) const { return axis[index]; }
};

template <class T>
using Vec3 = Vec<T, 3>;

/// The vector whose components are `component(0)`, `component(1)` and so on.
template <int N, class Function>
CRATON_FN auto per_axis(const Function& component) {
  static_assert(N == 2 || N == 3);
  using T = decltype(component(0));
  if constexpr (N == 2) {
    return Vec<T, 2>{component(0), component(1)};
  } else {
    return Vec<T, 3>{component(0), component(1), component(2)};
  }
}

/// Calls `step(0)` to `step(N - 1)`. Unlike an unrolled loop, it lets g++ see early enough that the
/// vectors it indexes can live in registers.
template <int N, class Function>
CRATON_FN void unrolled(const Function& step) {
  if constexpr (N > 1) unrolled<N - 1>(step);
  step(N - 1);
}

template <class T, int N>
CRATON_FN Vec<T, N> operator+(const Vec<T, N>& a, const Vec<T, N>& b) {
  return per_axis<N>([&](int i) CRATON_LAMBDA { return a[i] + b[i]; });
}

template <class T, int N>
CRATON_FN Vec<T, N> operator-(const Vec<T, N>& a, const Vec<T, N>& b) {
  return per_axis<N>([&](int i) CRATON_LAMBDA { return a[i] - b[i]; });
}

template <class T, int N, class Scale>
CRATON_FN Vec<T, N> operator*(const Vec<T, N>& a, Scale scale) {
  return per_axis<N>([&](int i) CRATON_LAMBDA { return a[i] * scale; });
}

template <class T>
CRATON_FN Vec3<T> cross(const Vec3<T>& a, const Vec3<T>& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

}  // namespace craton
