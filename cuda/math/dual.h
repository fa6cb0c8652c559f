// A value together with its gradient. The operators apply the product and chain rules, so no step
// can forget one. Where only the value is used, the compiler drops the rest.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

template <class F, int N = 3>
struct Dual {
  F value;
  Vec<F, N> gradient;
};

template <class F, int N = 3, class Value>
CRATON_FN Dual<F, N> constant(Value value) {
  return {splat<F>(value), per_axis<N>([](int) CRATON_LAMBDA { return F{}; })};
}

/// Stores `result`. Without `Gradient` it stores only the value, so the gradient's code is dropped.
template <bool Gradient, class F, int N>
CRATON_FN void assign(Dual<F, N>& target, const Dual<F, N>& result) {
  target.value = result.value;
  if constexpr (Gradient) {
    unrolled<N>([&](int i) CRATON_LAMBDA { target.gradient[i] = result.gradient[i]; });
  }
}

/// f(x), given its value and its derivative at x.
template <class F, int N, class Derivative>
CRATON_FN Dual<F, N> chain(const Dual<F, N>& x, F value, Derivative derivative) {
  return {value, x.gradient * derivative};
}

template <class F, int N>
CRATON_FN Dual<F, N> operator+(const Dual<F, N>& a, const Dual<F, N>& b) {
  return {a.value + b.value, a.gradient + b.gradient};
}

template <class F, int N>
CRATON_FN Dual<F, N> operator-(const Dual<F, N>& a, const Dual<F, N>& b) {
  return {a.value - b.value, a.gradient - b.gradient};
}

template <class F, int N>
CRATON_FN Dual<F, N> operator*(const Dual<F, N>& a, const Dual<F, N>& b) {
  return {a.value * b.value, per_axis<N>([&](int i) CRATON_LAMBDA {
            return craton::fma(a.gradient[i], b.value, a.value * b.gradient[i]);
          })};
}

template <class F, int N>
CRATON_FN Dual<F, N> operator+(const Dual<F, N>& a, float b) {
  return {a.value + b, a.gradient};
}

template <class F, int N>
CRATON_FN Dual<F, N> operator-(const Dual<F, N>& a, float b) {
  return {a.value - b, a.gradient};
}

template <class F, int N>
CRATON_FN Dual<F, N> operator-(float a, const Dual<F, N>& b) {
  return chain(b, a - b.value, -1.0f);
}

template <class F, int N>
CRATON_FN Dual<F, N> operator*(const Dual<F, N>& a, float b) {
  return chain(a, a.value * b, b);
}

/// `x * scale + shift`.
template <class F, int N>
CRATON_FN Dual<F, N> affine(const Dual<F, N>& x, float scale, float shift) {
  return chain(x, craton::fma(x.value, scale, shift), scale);
}

/// `sum + x * scale`.
template <class F, int N, class Scale>
CRATON_FN Dual<F, N> add_scaled(const Dual<F, N>& sum, const Dual<F, N>& x, Scale scale) {
  return {craton::fma(x.value, scale, sum.value), per_axis<N>([&](int i) CRATON_LAMBDA {
            return craton::fma(x.gradient[i], scale, sum.gradient[i]);
          })};
}

template <class Mask, class F, int N>
CRATON_FN Dual<F, N> choose(Mask mask, const Dual<F, N>& if_set, const Dual<F, N>& otherwise) {
  return {select(mask, if_set.value, otherwise.value), per_axis<N>([&](int i) CRATON_LAMBDA {
            return select(mask, if_set.gradient[i], otherwise.gradient[i]);
          })};
}

template <class F, int N>
CRATON_FN Dual<F, N> squared(const Dual<F, N>& x) {
  return chain(x, x.value * x.value, x.value + x.value);
}

template <class F, int N>
CRATON_FN Dual<F, N> sum_of_squares(const Vec<Dual<F, N>, N>& vector) {
  Dual<F, N> sum = squared(vector[0]);
  unrolled<N - 1>([&](int i) CRATON_LAMBDA { sum = sum + squared(vector[i + 1]); });
  return sum;
}

template <class F, int N>
CRATON_FN Dual<F, N> inverse_sqrt(const Dual<F, N>& x) {
  const F root = inverse_sqrt(x.value);
  return chain(x, root, root * root * root * -0.5f);
}

template <class F, int N>
CRATON_FN Dual<F, N> reciprocal(const Dual<F, N>& x) {
  const F inverse = 1.0f / x.value;
  return chain(x, inverse, -inverse * inverse);
}

template <class F, int N>
CRATON_FN Dual<F, N> magnitude(const Dual<F, N>& x) {
  return chain(x, magnitude(x.value), select(x.value < 0.0f, splat<F>(-1.0f), 1.0f));
}

/// max(x, bound). The gradient is 0 where the bound applies.
template <class F, int N>
CRATON_FN Dual<F, N> at_least(const Dual<F, N>& x, float bound) {
  return choose(x.value > bound, x, constant<F, N>(bound));
}

template <class F, int N>
CRATON_FN Dual<F, N> at_most(const Dual<F, N>& x, float bound) {
  return choose(x.value < bound, x, constant<F, N>(bound));
}

template <class F, int N>
CRATON_FN Dual<F, N> saturated(const Dual<F, N>& x) {
  return at_most(at_least(x, 0.0f), 1.0f);
}

/// GLSL's smoothstep(0, 1, x).
template <class F>
CRATON_FN F smooth_step(F x) {
  const F t = clamped(x, 0.0f, 1.0f);
  return t * t * craton::fma(t, -2.0f, 3.0f);
}

template <class F, int N>
CRATON_FN Dual<F, N> smooth_step(const Dual<F, N>& x) {
  const F t = clamped(x.value, 0.0f, 1.0f);
  return chain(x, smooth_step(t), 6.0f * t * (1.0f - t));
}

}  // namespace craton
