// A slope-damped fractal, after Quilez ("Value noise derivatives", 2008): where the coarser octaves
// are steep, the finer ones are held back, so that slopes are smooth and tops and floors rough.
#pragma once

#include "cuda/noise/fractal.h"
#include "cuda/noise/stencil.h"

namespace craton {

template <bool Gradient, class F>
CRATON_OUTLINED Duals<F> damped_fractal(const NoiseField& field, const NoisePoints<F>& points,
                                        const NoiseContext<F>& context) {
  Duals<F> totals{};
  Strip<F, Vec3<Dual<F>>> slopes{};
  CRATON_NO_UNROLL
  for (int octave = 0; octave < field.octave_count; ++octave) {
    Strip<F, StencilSum<F>> around{};
    CRATON_NO_UNROLL
    for (int index = 0; index < stencil_size; ++index) {
      NoiseField single = field;
      single.first_octave += field.octave_count + octave * stencil_size + index;
      single.octave_count = 1;
      const Duals<F> values = fractal<Gradient>(single, points, context);
      for (const int i : context.strip) around[i].template add<Gradient>(index, values[i]);
    }

    const float amplitude = context.octaves[field.first_octave + octave].amplitude;
    for (const int i : context.strip) {
      Dual<F> steepness = constant<F>(0.0f);
      unrolled<3>([&](int axis) CRATON_LAMBDA {
        if (axis >= field.dimensions) return;
        steepness = steepness + squared(slopes[i][axis]);
        assign<Gradient>(slopes[i][axis],
                         add_scaled(slopes[i][axis], around[i].rise[axis], 1 / damping_step));
      });
      const Dual<F> kept = reciprocal(affine(steepness, field.damping, 1));
      assign<Gradient>(totals[i], add_scaled(totals[i], around[i].mean * kept, amplitude));
    }
  }
  return totals;
}

/// Evaluates a field, with slope damping if it has any.
template <bool Gradient, class F>
CRATON_FN Duals<F> layer_fractal(const NoiseField& field, const NoisePoints<F>& points,
                                 const NoiseContext<F>& context) {
  return field.damping == 0 ? fractal<Gradient>(field, points, context)
                            : damped_fractal<Gradient>(field, points, context);
}

}  // namespace craton
