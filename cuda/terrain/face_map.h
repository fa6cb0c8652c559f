// Two coordinates, u and v, for each point of the bare shape. On a plane they are X and Z in
// metres. On a sphere they run from -1 to 1 across each face of a cube, at nearly equal angles.
// Unlike a cube grid's exactly equal angles, they follow from a point with one division each.
#pragma once

#include "cuda/terrain/site.h"

namespace craton {

/// For a tangent t from the face's centre, u = (1 + k) t / (1 + k |t|). This k evens out the cells.
inline constexpr double face_bend = 0.41421356;
/// The longest arc that one unit of u or v spans, in radians.
inline constexpr double longest_face_unit = (1 + face_bend * face_bend) / (1 + face_bend);

template <class F>
struct FacePoint {
  F face;  ///< 1, 2 or 3 for +X, +Y or +Z, and the negative for the opposite face. 0 on a plane.
  Vec<Doubles<F>, 2> at;
};

/// Reorders a world vector as along u, along v, and along `axis`, which is a face's magnitude.
template <class T>
CRATON_FN Vec3<T> to_face_axes(const T& axis, const Vec3<T>& world) {
  return per_axis<3>([&](int i) CRATON_LAMBDA {
    return if_below(axis, 1.5f, world[(i + 1) % 3],
                    if_below(axis, 2.5f, world[(i + 2) % 3], world[i]));
  });
}

template <class T>
CRATON_FN Vec3<T> from_face_axes(const T& axis, const Vec3<T>& local) {
  return per_axis<3>([&](int i) CRATON_LAMBDA {
    return if_below(axis, 1.5f, local[(i + 2) % 3],
                    if_below(axis, 2.5f, local[(i + 1) % 3], local[i]));
  });
}

/// The axis, from 1 to 3, that a point lies furthest along. A tie goes to the earlier axis, so a
/// point on an edge of the cube has one face, whichever face's grid it came from.
template <class F>
CRATON_FN Doubles<F> nearest_axis(const Vec3<Doubles<F>>& point) {
  using D = Doubles<F>;
  const D x = magnitude(point[0]);
  const D y = magnitude(point[1]);
  return if_below(if_below(x, y, y, x), magnitude(point[2]), D::all(3),
                  if_below(x, y, D::all(2), D::all(1)));
}

/// A point of the sphere, on the nearer of the two faces of `axis`.
template <class F>
CRATON_FN FacePoint<F> onto_face(const Doubles<F>& axis, const Vec3<Doubles<F>>& point) {
  using D = Doubles<F>;
  const Vec3<D> local = to_face_axes(axis, point);
  return {narrow(if_below(local[2], 0.0f, axis * -1.0, axis)),
          per_axis<2>([&](int i) CRATON_LAMBDA {
            return local[i] * (1 + face_bend) /
                   magnitude(local[i]).times_plus(D::all(face_bend), magnitude(local[2]));
          })};
}

/// `radius` is 0 for a plane.
template <class F>
CRATON_FN FacePoint<F> face_point(double radius, const Vec3<Doubles<F>>& point) {
  if (radius == 0) return {F{}, {point[0], point[2]}};
  return onto_face(nearest_axis(point), point);
}

/// The inverse of `face_point`.
template <class F>
CRATON_FN Vec3<Doubles<F>> point_of(double radius, const FacePoint<F>& place) {
  using D = Doubles<F>;
  if (radius == 0) return {place.at[0], D::all(0), place.at[1]};
  // Each tangent is a coordinate over its divisor. Scaling by both divisors saves dividing.
  const auto divisors = per_axis<2>([&](int i) CRATON_LAMBDA {
    return magnitude(place.at[i]).times_plus(D::all(-face_bend), D::all(1 + face_bend));
  });
  const D face = widen(place.face);
  const D out = divisors[0] * divisors[1];
  const Vec3<D> local{place.at[0] * divisors[1], place.at[1] * divisors[0],
                      if_below(face, 0.0f, out * -1.0, out)};
  const D squared = out.times_plus(out, local[1].times_plus(local[1], local[0] * local[0]));
  return from_face_axes(magnitude(face), local * (inverse_sqrt(squared) * radius));
}

/// Converts gradients between world metres and a sphere's u and v, at one site.
template <class F>
struct FaceFrame {
  F axis;
  Vec3<F> up;  ///< In the face's axes.

  CRATON_FN static FaceFrame at(F face, const Vec3<F>& world_up) {
    return {magnitude(face), to_face_axes(magnitude(face), world_up)};
  }

  /// Metres a unit of coordinate `i`, before the tilt of the surface is counted.
  [[nodiscard]] CRATON_FN F stretch(int i, double radius) const {
    const F divisor = craton::fma(magnitude(up[i]), float{face_bend}, magnitude(up[2]));
    return divisor * divisor * static_cast<float>(radius * (1 / (1 + face_bend)));
  }

  /// The gradients of u and of v, in world axes.
  [[nodiscard]] CRATON_FN Vec<Vec3<F>, 2> gradients(double radius) const {
    return per_axis<2>([&](int i) CRATON_LAMBDA {
      const F scale = 1.0f / stretch(i, radius);
      const F along = magnitude(up[2]) * scale;
      const F out = if_below(up[2], 0.0f, up[i], -up[i]) * scale;
      return from_face_axes<F>(axis, {i == 0 ? along : F{}, i == 0 ? F{} : along, out});
    });
  }

  /// The derivatives along u and v of a function with this gradient in world axes.
  [[nodiscard]] CRATON_FN Vec<F, 2> derivatives(const Vec3<F>& gradient, double radius) const {
    const Vec3<F> level = level_part(to_face_axes(axis, gradient), up);
    const F inverse = 1.0f / magnitude(up[2]);
    return per_axis<2>([&](int i)
                           CRATON_LAMBDA { return level[i] * (stretch(i, radius) * inverse); });
  }
};

}  // namespace craton
