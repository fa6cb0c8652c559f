// Adds models and their instances to a GLB, by EXT_mesh_gpu_instancing.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "craton/scatter.h"
#include "host/formats/model/model.h"

namespace craton {

struct InstancedModel {
  std::string name;
  std::shared_ptr<const Model> model;
  uint32_t kind;  ///< As in Instance.
};

/// What a writer has to know before the first instance, and where they come from.
struct InstanceSource {
  std::vector<InstancedModel> models;
  uint64_t most_instances = 0;
  bool on_sphere = false;  ///< Then each stands along its own position.
  Point origin{};          ///< The world's point that is the file's origin.
  /// From the world's axes to the file's, as a quaternion: x, y, z and w.
  std::array<double, 4> turn{0, 0, 0, 1};
  /// Gives them to the callback, kind by kind.
  std::function<void(const InstanceCallback&)> stream;
};

/// The most by which they can lengthen a GLB's JSON.
uint32_t instance_json_bytes(const InstanceSource& source);

/// Appends to a GLB's binary chunk, which starts at `start` and ends the sink, and returns the JSON
/// with all that they need. Throws an input
/// Error if the file passes 4 GiB.
std::string append_instances(Sink& sink, uint64_t start, const std::string& json,
                             const InstanceSource& source);

/// Writes the header and the JSON, once the binary chunk has been written after `json_room` bytes
/// of room for it.
void finish_glb(Sink& sink, std::string json, uint32_t json_room);

/// A GLB of the instances alone.
void write_instances_glb(Sink& sink, const InstanceSource& source);

}  // namespace craton
