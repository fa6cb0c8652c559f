// Makes the world of each edit, off the drawing thread.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "viewer/document/world.h"

namespace craton::viewer {

class WorldBuilder {
 public:
  /// Call it every frame. Returns a world when one is ready to replace `shown`. Recipes that come
  /// and go during one build, as while a slider moves, are skipped. A drained surface that takes a
  /// while comes twice: first as a preview, then whole, unless a newer recipe has overtaken it.
  std::optional<World> follow(const Recipe& wanted, const World& shown,
                              const std::optional<VoxelRequest>& volume = {},
                              const BackendOptions& backend = {});

  [[nodiscard]] bool is_busy() const { return build_ != nullptr; }
  /// From 0 to 1, once the build under way has started to solve its drainage.
  [[nodiscard]] std::optional<double> drainage_progress() const;
  /// What is wrong with the last recipe tried, or empty.
  [[nodiscard]] const std::string& error() const { return error_; }

 private:
  class Build;

  std::optional<World> poll(bool is_overtaken);
  std::optional<World> start(const Recipe& wanted, const World& shown,
                             const std::optional<VoxelRequest>& volume,
                             const BackendOptions& backend);

  std::optional<Recipe> tried_;
  std::optional<VoxelRequest> tried_volume_;
  std::shared_ptr<Build> build_;
  std::shared_ptr<Build> cancelled_;  ///< Kept until its thread ends, so that no frame waits.
  std::string error_;
};

}  // namespace craton::viewer
