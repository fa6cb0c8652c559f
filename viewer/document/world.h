// A recipe compiled for display.
#pragma once

#include <optional>

#include "craton/export.h"
#include "craton/terrain.h"
#include "viewer/camera/ground.h"
#include "viewer/document/voxel_box.h"

namespace craton::viewer {

struct World {
  /// With `volume`, the backend makes those voxels, to be shown in place of the surface. It
  /// waits for the drainage to be solved, which `progress` may cancel. Throws Error.
  explicit World(const Recipe& source, const std::optional<VoxelRequest>& volume = {},
                 const BackendOptions& backend = {}, const ProgressCallback& progress = {});
  /// The surface with its drainage left out, which is quick to make.
  static World preview(const Recipe& source);

  /// The recipe's opening view, or for a volume one that has the whole box in sight.
  [[nodiscard]] OpeningView opening() const;

  Recipe recipe;
  Terrain terrain;  ///< Its own recipe may differ in the keys that only change the look.
  Ground ground;    ///< For a volume, a plane at the bottom of its box.
  Range heights;    ///< An estimate.
  double side = 0;  ///< Of a plane's default extent, in metres.
  std::optional<VoxelRequest> request;
  std::shared_ptr<const VoxelBox> block;
  bool is_preview = false;  ///< The recipe has drainage, and the terrain lacks it.
};

/// Whether the recipe has rivers and lakes.
inline bool drains(const Recipe& recipe) {
  return recipe.drainage && recipe.drainage->enabled;
}

}  // namespace craton::viewer
