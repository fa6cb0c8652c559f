// Slopes from four points around a sample: a tetrahedron's corners, which seen from above are a
// square's. Unlike the analytic gradient, such a slope does not jump at a crest, and its own
// gradient follows from the four points' gradients. So a height can depend on it and still have
// exact normals, with no second derivatives.
#pragma once

#include "cuda/math/dual.h"

namespace craton {

inline constexpr int stencil_size = 4;

/// Which way point `index` lies along `axis`: 1 or -1.
CRATON_FN constexpr float stencil_step(int index, int axis) {
  return index == 0 || index == axis + 1 ? 1.0f : -1.0f;
}

template <class F>
struct StencilSum {
  Dual<F> mean;
  Vec3<Dual<F>> rise;  ///< The change in value over one step along each axis.

  template <bool Gradient>
  CRATON_FN void add(int index, const Dual<F>& value) {
    constexpr float share = 1.0f / stencil_size;
    assign<Gradient>(mean, add_scaled(mean, value, share));
    unrolled<3>([&](int axis) CRATON_LAMBDA {
      assign<Gradient>(rise[axis],
                       add_scaled(rise[axis], value, share * stencil_step(index, axis)));
    });
  }
};

}  // namespace craton
