// Normals as a normal map stores them.
#pragma once

#include <algorithm>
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
inline Vec3<float> in_tangent_space(const Vec3<float>& normal, const Vec3<float>& up,
                                    const Vec3<float>& rightward) {
  const Vec3<float> top = normalized(cross(up, rightward));
  return {dot(normal, cross(top, up)), dot(normal, top), dot(normal, up)};
}

/// Maps 0 to 1 onto the whole range of an unsigned integer.
template <class Stored>
Stored to_unit_code(float share) {
  constexpr float top = std::numeric_limits<Stored>::max();
  const float half_up = std::max(0.0F, std::min(share, 1.0F)) * top + 0.5F;
  return static_cast<Stored>(half_up);
}

}  // namespace craton
