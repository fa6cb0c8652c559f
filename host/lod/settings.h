// How a terrain's chunks are thinned. DetailSettings, which is public, says how finely it is shown.
#pragma once

#include "craton/chunks.h"

namespace craton {

struct CompactionSettings {
  enum class Criterion { none, tolerance, angle };

  Criterion criterion = Criterion::tolerance;
  /// How far a mesh may stray from its samples, as a share of their spacing: one number then
  /// means about the same on screen at every level.
  float tolerance = ChunkOptions{}.tolerance;
  /// By angle, a sample stays if its two opposite triangles differ by this many degrees,
  float flat_angle = 10;
  /// or if its column and its row are both multiples of this.
  int core_spacing = 8;

  bool operator==(const CompactionSettings&) const = default;
};

}  // namespace craton
