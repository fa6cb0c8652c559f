// How finely a terrain is shown, and how its chunks are thinned.
#pragma once

namespace craton {

struct DetailSettings {
  /// A chunk splits when its error spans more pixels than this, until its cells are this small.
  float pixel_error = 3;
  /// However flat, a chunk splits when the cells that hold its shading span more pixels than this.
  float texel_pixels = 4;
  /// The share of that detail kept outside the view, for shadows and for turning round.
  float unseen_detail = 0.25F;
  /// How long a split or a merge takes. With 0 it is instant, as a screenshot wants.
  float morph_seconds = 0.3F;

  bool operator==(const DetailSettings&) const = default;
};

struct CompactionSettings {
  enum class Criterion { none, tolerance, angle };

  Criterion criterion = Criterion::tolerance;
  /// How far a mesh may stray from its samples, as a share of their spacing: one number then
  /// means about the same on screen at every level.
  float tolerance = 0.5F;
  /// By angle, a sample stays if its two opposite triangles differ by this many degrees,
  float flat_angle = 10;
  /// or if its column and its row are both multiples of this.
  int core_spacing = 8;

  bool operator==(const CompactionSettings&) const = default;
};

}  // namespace craton
