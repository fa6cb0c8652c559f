// Finds the instances of some patches on one Device.
#pragma once

#include "craton/scatter.h"
#include "host/scatter/patches.h"
#include "host/terrain/device_terrain.h"

namespace craton {

/// An instance before it is put into a file's axes.
struct PlacedInstance {
  Vec3<double> point;  ///< On the bare shape. That of a flattened planet is the sphere.
  float height;
  float yaw;
  float scale;
  Rgba8 ground_color;  ///< Only if it was asked for.
};

struct ScatterRequest {
  size_t kind;  ///< Among the terrain's `scatter`.
  const PatchGrid& grid;
  std::span<const LevelCell> patches;
  /// Whether an instance at this point is wanted. Empty takes all.
  std::function<bool(const Vec3<double>&)> holds;
  bool with_ground_color = false;
};

/// Replaces `instances` by those of the patches, in order. It waits for the Device.
void place_in_patches(Device& device, const DeviceTerrain& terrain, const ScatterRequest& request,
                      std::vector<PlacedInstance>& instances);

}  // namespace craton
