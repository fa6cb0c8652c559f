// How a terrain's chunks are simplified. The public DetailSettings says which levels are shown.
#pragma once

#include "craton/chunks.h"

namespace craton {

struct CompactionSettings {
  enum class Criterion { none, tolerance, angle };

  Criterion criterion = Criterion::tolerance;
  /// A mesh's largest error from its samples, as a fraction of their spacing, so that one number
  /// means about the same on screen at every level.
  float tolerance = ChunkOptions{}.tolerance;
  /// By angle, a sample stays if its two opposite triangles differ by this many degrees,
  float flat_angle = 10;
  /// or if its column and its row are both multiples of this.
  int core_spacing = 8;

  bool operator==(const CompactionSettings&) const = default;
};

}  // namespace craton
