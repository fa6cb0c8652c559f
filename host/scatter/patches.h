// The patches of one kind of scatter (cuda/scatter/placement.h), and those that a place needs.
#pragma once

#include <vector>

#include "cuda/levels/lattice.h"
#include "cuda/scatter/placement.h"
#include "host/compile/compiled_terrain.h"

namespace craton {

/// Made on first use, with the same bits on every machine.
const ScatterPattern& scatter_pattern();

/// A rectangle of one face's patches.
struct PatchRange {
  LevelCell first;
  int64_t columns;
  int64_t rows;

  [[nodiscard]] int64_t count() const { return columns * rows; }
  /// In bands of 16 rows, column by column, so that patches in a run share their level tiles.
  [[nodiscard]] LevelCell at(int64_t number) const;
};

class PatchGrid {
 public:
  /// Throws an input Error if the spacing does not suit the planet.
  PatchGrid(const CompiledTerrain& terrain, const ScatterKind& kind);

  /// Slightly more than the recipe's, which leaves room for rounding.
  [[nodiscard]] double spacing() const { return spacing_; }
  /// No side of a patch is longer, in metres.
  [[nodiscard]] double side() const { return lattice_.cell; }
  /// On the bare shape. `x` and `y` run from 0 to 1 across the patch.
  [[nodiscard]] Vec3<double> point(const LevelCell& patch, double x, double y) const {
    return lattice_.point(0, patch.face, patch.x + x, patch.y + y);
  }

  /// The patch and its eight neighbours, as `PlaceInstances` takes them.
  void append_with_neighbours(const LevelCell& patch, std::vector<ScatterPatch>& patches) const;

  /// Those that meet a box: in metres on a plane, and from -1 to 1 on a face. Throws an input Error
  /// if they lie too far out to be numbered.
  [[nodiscard]] PatchRange in_box(int face, Range across, Range down) const;
  /// Those within `reach` metres of a point of the bare shape, and some more.
  [[nodiscard]] std::vector<PatchRange> around(const Vec3<double>& centre, double reach) const;

 private:
  [[nodiscard]] ScatterPatch patch_at(const LevelCell& cell) const;

  double spacing_;
  Lattice lattice_{};
  Seed seed_;
};

}  // namespace craton
