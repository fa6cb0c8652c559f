// Trigonometry in degrees, from series, because libm's differs between CUDA and the CPU.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

inline constexpr double radians_per_degree = 0.017453292519943295;

struct SineCosine {
  double sine;
  double cosine;
};

/// 1 - x²/(n(n+1)) · (1 - x²/((n+2)(n+3)) · (...)): cos x from n = 1, and sin x / x from n = 2.
template <int N>
CRATON_FN double alternating_series(double x_squared) {
  if constexpr (N > 18) {
    return 1;
  } else {
    constexpr double factor = -1.0 / (N * (N + 1));
    return craton::fma(x_squared * factor, alternating_series<N + 2>(x_squared), 1.0);
  }
}

/// Exact at every multiple of 90°, and never -0.
CRATON_FN SineCosine sine_cosine(double degrees) {
  const double quarters = ::floor(degrees / 90 + 0.5);
  const double x = (degrees - quarters * 90) * radians_per_degree;
  const double sine = x * alternating_series<2>(x * x);
  const double cosine = alternating_series<1>(x * x);

  const double quadrant = quarters - 4 * ::floor(quarters / 4);
  if (quadrant == 0) return {sine + 0.0, cosine};
  if (quadrant == 1) return {cosine, 0.0 - sine};
  if (quadrant == 2) return {0.0 - sine, -cosine};
  return {-cosine, sine + 0.0};
}

/// 1/n - t²/(n+2) + t⁴/(n+4) - ..., which from n = 1 is atan t / t.
template <class Element, int N, class T>
CRATON_FN T arctangent_series(T t_squared) {
  constexpr Element term = Element{1} / N;
  if constexpr (N > (sizeof(Element) == sizeof(double) ? 40 : 14)) {
    return splat<T>(term);
  } else {
    return craton::fma(-t_squared, arctangent_series<Element, N + 2>(t_squared), term);
  }
}

/// atan2(y, x) in degrees, from -180 to 180, for float lanes or one double.
template <class T>
CRATON_FN T angle_degrees(T y, T x) {
  using Element = decltype(lane(x, 0));
  const T across = magnitude(x);
  const T up = magnitude(y);
  const T near = lesser(across, up);
  const T far = greater(greater(across, up), Element{1e-18f});

  // Tangent of half the angle to the nearer axis: at most 0.42, so the series converges fast.
  const T t = near / (far + craton::sqrt(craton::fma(near, near, far * far)));
  T angle = t * arctangent_series<Element, 1>(t * t) * static_cast<Element>(2 / radians_per_degree);
  angle = select(up > across, Element{90} - angle, angle);
  angle = select(x < Element{0}, Element{180} - angle, angle);
  return select(y < Element{0}, -angle, angle);
}

}  // namespace craton
