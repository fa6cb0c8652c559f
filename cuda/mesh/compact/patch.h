// A patch: the small rectangle of samples that is triangulated on its own.
#pragma once

#include "cuda/math/lanes.h"

namespace craton::mesh {

/// Cells along the side of the largest patch. Products of its coordinates are exact in float.
inline constexpr int max_patch_cells = 256;

/// On a sphere, grid lines lie at multiples of this, from 0 to `max_patch_cells`.
inline constexpr float place_quantum = 0x1p-15F;

/// A sample's column and row in its patch, in one word that sorts row by row. As two members,
/// packing and unpacking them took a tenth of the run time.
struct Point {
  uint32_t packed;

  [[nodiscard]] CRATON_FN constexpr int x() const { return static_cast<int>(packed & 0xffff); }
  [[nodiscard]] CRATON_FN constexpr int y() const { return static_cast<int>(packed >> 16); }
};

CRATON_FN constexpr Point point_at(int x, int y) {
  return {static_cast<uint32_t>(x) | static_cast<uint32_t>(y) << 16};
}

/// A sample's entry in the keep mask.
enum class Mark : uint8_t { dropped, kept };

/// The patch as a height field over a grid of straight, perhaps unevenly spaced, lines.
/// projection.h tells how a piece of a sphere becomes one.
struct Patch {
  int32_t cells_x = 0;
  int32_t cells_y = 0;
  int32_t pitch = 0;  ///< Entries from one row to the next, in every per-sample array.
  /// The bits needed for the column, or the row, of any interior sample.
  int32_t coordinate_bits = 0;
  const float* x = nullptr;  ///< Each column's position. Their differences are exact.
  const float* y = nullptr;
  const float* rise = nullptr;    ///< Per sample: what a triangle interpolates linearly.
  const float* depth = nullptr;   ///< Per sample, and null on a plane.
  const float* radius = nullptr;  ///< Likewise.
  Mark* marks = nullptr;          ///< Per sample.

  [[nodiscard]] CRATON_FN bool curved() const { return depth != nullptr; }
  [[nodiscard]] CRATON_FN int index(Point point) const { return point.y() * pitch + point.x(); }
  [[nodiscard]] CRATON_FN bool is_inner(Point point) const {
    return point.x() > 0 && point.x() < cells_x && point.y() > 0 && point.y() < cells_y;
  }
};

/// Twice a triangle's signed area, exactly. Positive if it faces up, like (0, 0), (0, 1), (1, 0).
CRATON_FN double orientation(const Patch& patch, Point a, Point b, Point c) {
  if (!patch.curved()) return (c.x() - a.x()) * (b.y() - a.y()) - (c.y() - a.y()) * (b.x() - a.x());
  const auto across = [&](Point p)
                          CRATON_LAMBDA { return double{patch.x[p.x()] - patch.x[a.x()]}; };
  const auto down = [&](Point p) CRATON_LAMBDA { return double{patch.y[p.y()] - patch.y[a.y()]}; };
  return across(c) * down(b) - down(c) * across(b);
}

}  // namespace craton::mesh
