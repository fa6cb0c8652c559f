// Normals as a normal map stores them.
#pragma once

#include <limits>

#include "cuda/math/lanes.h"
#include "cuda/terrain/batch.h"

namespace craton {

inline Vec3<float> vector_of(const float* xyz) {
  return {xyz[0], xyz[1], xyz[2]};
}

inline Vec3<float> normal_at(const SampleBuffers& samples, size_t entry) {
  return per_axis<3>([&](int i) { return samples.normal[i][entry]; });
}

/// The components of `normal` to the image's right, to its top, and along the unit vector `up`.
/// `rightward` is the direction of increasing column index; it need not be perpendicular to `up`.
template <class F>
CRATON_FN Vec3<F> in_tangent_space(const Vec3<F>& normal, const Vec3<F>& up,
                                   const Vec3<F>& rightward) {
  const Vec3<F> top = normalized(cross(up, rightward));
  return {dot(normal, cross(top, up)), dot(normal, top), dot(normal, up)};
}

/// Maps 0 to 1 onto the whole range of the unsigned integer `Stored`.
template <class Stored, class F>
CRATON_FN Ints<F> to_unit_code(F share) {
  constexpr float top = std::numeric_limits<Stored>::max();
  return convert<Ints<F>>(clamped(share, 0.0F, 1.0F) * top + 0.5F);
}

}  // namespace craton
