// Chooses the vertices on a patch's side from that side's own samples, so that the patch, window or
// cube face next to it chooses the same ones.
// D. H. Douglas and T. K. Peucker, "Algorithms for the reduction of the number of points required
// to represent a digitized line or its caricature", The Canadian Cartographer 10(2), 1973.
// Methods that keep fewer points miss the ridges and valleys, which costs more inside the patch.
#pragma once

#include "cuda/mesh/compact/projection.h"

namespace craton::mesh {

inline constexpr int sides_per_patch = 4;

/// The samples along one side, in the same order and with the same values for both patches there.
class EdgeProfile {
 public:
  /// Sides 0 to 3 are the first row, the first column, the last row and the last column.
  CRATON_FN EdgeProfile(const BlockBatch& batch, const PatchPlace& place, int side)
      : rules_(batch.rules) {
    const bool across = side % 2 == 0;
    const bool backward = runs_backward(batch.rects[place.block].grid, across);
    const int column = place.column + ((across ? backward : side == 3) ? place.cells_x : 0);
    const int row = place.row + ((across ? side == 2 : backward) ? place.cells_y : 0);
    const double* x = batch.along + batch.column_line(place.block, column);
    const double* y = batch.along + batch.row_line(place.block, row);
    const size_t first = batch.shape.index(place.block, row, column);
    cells_ = across ? place.cells_x : place.cells_y;
    direction_ = backward ? -1 : 1;
    stride_ = direction_ * (across ? 1 : batch.shape.pitch());
    along_ = across ? x : y;
    fixed_ = across ? *y : *x;
    heights_ = batch.heights + first;
    marks_ = batch.marks + first;
  }

  /// Marks both ends, and splits each segment at its worst sample until all are within `tolerance`.
  /// Returns the error that is left, in metres.
  [[nodiscard]] CRATON_FN float simplify(double tolerance) const {
    keep(0);
    keep(cells_);
    double error = 0;
    for (int start = 0; start < cells_;) {
      int end = start + 1;
      while (marks_[end * stride_] == Mark::dropped) ++end;
      const Deviation worst = deviation(start, end);
      if (worst.metres > tolerance) {
        keep(worst.sample);
      } else {
        error = greater(error, worst.metres);
        start = end;
      }
    }
    return static_cast<float>(error);
  }

 private:
  struct Deviation {
    double metres = 0;
    int sample = 0;
  };

  [[nodiscard]] CRATON_FN Deviation deviation(int start, int end) const {
    const double base = level(start);
    const double climb = level(end) - base;
    const double run = place(end) - place(start);
    Deviation worst;
    for (int i = start + 1; i < end; ++i) {
      // Scaled by the run, so that on a plane a sample on the line comes out at exactly 0.
      const double line = base * run + climb * (place(i) - place(start));
      const double off = magnitude(rules_.curved() ? (radius(i) - ray(i) * run / line) * run
                                                   : height(i) * run - line);
      worst = {greater(off, worst.metres), off > worst.metres ? i : worst.sample};
    }
    return {worst.metres / run, worst.sample};
  }

  /// The quantity that is linear along a straight segment: height, or inverse depth on a sphere.
  [[nodiscard]] CRATON_FN double level(int i) const {
    return rules_.curved() ? ray(i) / radius(i) : height(i);
  }
  [[nodiscard]] CRATON_FN double place(int i) const {
    return rules_.curved() ? along_[i * direction_] : i;
  }
  [[nodiscard]] CRATON_FN float height(int i) const { return heights_[i * stride_]; }
  [[nodiscard]] CRATON_FN double radius(int i) const { return radius_at(rules_, height(i)); }
  [[nodiscard]] CRATON_FN double ray(int i) const { return ray_length(fixed_, place(i)); }
  CRATON_FN void keep(int i) const { marks_[i * stride_] = Mark::kept; }

  Rules rules_;
  int cells_;
  ptrdiff_t direction_;
  ptrdiff_t stride_;
  const double* along_;
  double fixed_;
  const float* heights_;
  Mark* marks_;
};

}  // namespace craton::mesh
