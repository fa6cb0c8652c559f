// Streams a box of voxels into a file, brick by brick.
#pragma once

#include <memory>

#include "craton/voxels.h"
#include "host/base/sink.h"

namespace craton {

struct VoxelLayout {
  std::array<int64_t, 3> size{};  ///< Of the whole box, in voxels.
  std::vector<VoxelMaterial> materials;
};

class VoxelWriter {
 public:
  virtual ~VoxelWriter() = default;

  /// The box is cut into bricks of this size from its lowest corner. Those at its far sides may
  /// be smaller.
  [[nodiscard]] virtual std::array<int64_t, 3> brick_size() const = 0;
  /// `brick` counts from the box's corner, and `voxels` is indexed [z][y][x].
  virtual void write_brick(const VoxelRange& brick, std::span<const uint8_t> voxels) = 0;
  virtual void finish() = 0;
};

/// FILE.json, which says where the voxels lie and what their numbers mean.
std::string voxel_sidecar_text(const VoxelReport& report, const std::optional<Area>& area);

}  // namespace craton
