// Keeps the patches of scatter that a camera needs, and makes the missing ones on the CPU.
#pragma once

#include <future>
#include <map>

#include <glm/ext/vector_uint4_sized.hpp>

#include "host/lod/camera.h"
#include "host/lod/tiling.h"
#include "host/scatter/scatterer.h"
#include "viewer/camera/ground.h"
#include "viewer/gl/objects.h"

namespace craton::viewer {

/// The attributes of shaders/instance.glsl.
struct DrawnInstance {
  glm::vec3 offset;
  float yaw;
  float scale;
  glm::u8vec4 tint_and_chance;
};

struct DrawnPatch {
  lod::BoundingSphere bounds;            ///< Its centre is the instances' anchor.
  std::vector<DrawnInstance> instances;  ///< In falling order of chance.
  gl::Buffer buffer;                     ///< The same, once it has been drawn.
};

class ScatterStreamer {
 public:
  struct Kind {
    size_t index;  ///< Among the terrain's `scatter`.
    PatchGrid grid;
    glm::vec3 own_color;  ///< The model's mean.
    /// How far its colour follows the ground's, as that of grass and rocks does.
    float ground_share;
    double reach = 0;  ///< Metres within which it is drawn. Set it before each update.
    std::map<std::array<int32_t, 3>, DrawnPatch> patches;
  };

  /// A kind whose spacing does not suit the planet is left out, with a warning.
  explicit ScatterStreamer(TerrainPtr terrain);

  /// Collects finished patches, drops far ones, and starts on some missing ones. It never blocks.
  void update(const Camera& camera, const Ground& ground);
  /// Makes all that the camera sees, or whose shadows it may.
  void finish(const Camera& camera, const Ground& ground);
  [[nodiscard]] bool complete() const { return !pending_.valid(); }

  [[nodiscard]] const CompiledTerrain& terrain() const { return terrain_.host(); }
  [[nodiscard]] std::vector<Kind>& kinds() { return kinds_; }
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  struct Order {
    size_t kind;
    LevelCell cell;
    double distance;
    bool is_seen;
    DrawnPatch patch;
  };

  /// Nearest first, and those in view before the rest.
  [[nodiscard]] std::vector<Order> find_missing(const Camera& camera, const Ground& ground);
  void make(Order& order) const;
  void keep(std::vector<Order> orders);

  DeviceTerrain terrain_;
  std::vector<Kind> kinds_;
  std::vector<std::string> warnings_;
  std::future<std::vector<Order>>
      pending_;  ///< Last, so that its thread ends before the rest goes.
};

}  // namespace craton::viewer
