// A strip is up to eight SIMD registers that a CPU takes through each step together. That amortises
// Program reads and branches, and gives the core independent work to overlap. On a GPU the warp
// does the same, so there a strip is a single value and its loops compile away.
#pragma once

#include "cuda/math/lanes.h"

namespace craton {

template <class F>
inline constexpr int max_strip_length = Scalar<F> ? 1 : 8;

/// A `T` for each register of a strip.
template <class F, class T>
using Strip = Vec<T, max_strip_length<F>>;

/// The registers that are in use: `for (const int i : range)`.
template <class F>
struct StripRange {
  struct Iterator {
    int index;

    CRATON_FN int operator*() const { return index; }
    CRATON_FN void operator++() { ++index; }
    CRATON_FN bool operator!=(Iterator end) const { return index < end.index; }
  };

  int length = 1;

  [[nodiscard]] CRATON_FN Iterator begin() const { return {0}; }
  [[nodiscard]] CRATON_FN Iterator end() const { return {Scalar<F> ? 1 : length}; }
};

}  // namespace craton
