// Cascaded shadow maps: divides the view among maps of growing size.
#pragma once

#include <vector>

#include <glm/mat3x3.hpp>

#include "craton/recipe.h"
#include "host/lod/camera.h"
#include "viewer/camera/ground.h"

namespace craton::viewer {

/// A cube in the sun's axes, whose +Z points at the sun. Metres from the camera.
struct Cascade {
  glm::dvec3 centre{0};
  double radius = 0;
};

struct Cascades {
  glm::dmat3 to_sun_axes{1};
  std::vector<Cascade> boxes;  ///< The finest first. None if shadows would be too small to see.

  /// From metres relative to the camera, in world axes, to clip space. Depth grows toward the sun.
  [[nodiscard]] glm::dmat4 relative_to_clip(const Cascade& box) const;
};

/// At most `count` maps, `texels` a side, for a terrain that spans `heights`. They move by whole
/// texels and grow in steps, so that shadow edges stay still while the camera moves.
Cascades fit_cascades(const Camera& camera, const Ground& ground, Range heights, glm::dvec3 to_sun,
                      int count, int texels);

}  // namespace craton::viewer
