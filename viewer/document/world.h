// A recipe made ready to show, and a builder that keeps that work off the drawing thread.
#pragma once

#include <future>
#include <optional>
#include <string>

#include "craton/terrain.h"
#include "viewer/camera/ground.h"

namespace craton::viewer {

struct World {
  /// Throws Error.
  explicit World(const Recipe& source);

  Recipe recipe;
  Terrain terrain;  ///< Its own recipe may differ in the keys that only change the look.
  Ground ground;
  Range heights;    ///< An estimate.
  double side = 0;  ///< Of a plane's default extent, in metres.
};

class WorldBuilder {
 public:
  /// Call it every frame. Returns a world when one is ready to take the place of `shown`. While a
  /// slider moves, the recipes that pass during one build are skipped.
  std::optional<World> follow(const Recipe& wanted, const World& shown);

  [[nodiscard]] bool is_busy() const { return build_.valid(); }
  /// What is wrong with the last recipe tried, or empty.
  [[nodiscard]] const std::string& error() const { return error_; }

 private:
  std::optional<Recipe> tried_;
  std::future<World> build_;
  std::string error_;
};

}  // namespace craton::viewer
