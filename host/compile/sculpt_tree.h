// Builds the nodes that cuda/terrain/sculpt_shape.h walks.
#pragma once

#include <vector>

#include "cuda/terrain/sculpt_shape.h"

namespace craton {

struct SculptVertex {
  Vec3<double> point;  ///< On the bare shape.
  double height;
};

/// An area's paths end where they start.
struct SculptShape {
  std::vector<std::vector<SculptVertex>> paths;
  bool is_area;
};

/// The centre of the box around a shape, on the bare shape. `radius` is 0 for a plane.
Vec3<double> centre_of(const SculptShape& shape, double radius);

/// On a sphere, segments are short enough to be parabolas, and each area lies within 60° of its
/// centre.
std::vector<SculptNode> build_sculpt_tree(const std::vector<SculptShape>& shapes, double radius);

}  // namespace craton
