// A recipe compiled for display, and a builder that keeps that work off the drawing thread.
#pragma once

#include <future>
#include <optional>
#include <string>

#include "craton/terrain.h"
#include "viewer/camera/ground.h"
#include "viewer/document/voxel_box.h"

namespace craton::viewer {

struct World {
  /// With `volume`, the backend makes those voxels, to be shown in place of the surface. Throws
  /// Error.
  explicit World(const Recipe& source, const std::optional<VoxelRequest>& volume = {},
                 const BackendOptions& backend = {});

  /// The recipe's opening view, or for a volume one that has the whole box in sight.
  [[nodiscard]] OpeningView opening() const;

  Recipe recipe;
  Terrain terrain;  ///< Its own recipe may differ in the keys that only change the look.
  Ground ground;    ///< For a volume, a plane at the bottom of its box.
  Range heights;    ///< An estimate.
  double side = 0;  ///< Of a plane's default extent, in metres.
  std::optional<VoxelRequest> request;
  std::shared_ptr<const VoxelBox> block;
};

class WorldBuilder {
 public:
  /// Call it every frame. Returns a world when one is ready to replace `shown`. Recipes that come
  /// and go during one build, as while a slider moves, are skipped.
  std::optional<World> follow(const Recipe& wanted, const World& shown,
                              const std::optional<VoxelRequest>& volume = {},
                              const BackendOptions& backend = {});

  [[nodiscard]] bool is_busy() const { return build_.valid(); }
  /// What is wrong with the last recipe tried, or empty.
  [[nodiscard]] const std::string& error() const { return error_; }

 private:
  std::optional<Recipe> tried_;
  std::optional<VoxelRequest> tried_volume_;
  std::future<World> build_;
  std::string error_;
};

}  // namespace craton::viewer
