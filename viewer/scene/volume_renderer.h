// Draws a box of voxels as cubes, with a part of it cut away.
#pragma once

#include "host/lod/camera.h"
#include "viewer/document/voxel_box.h"
#include "viewer/gl/program.h"

namespace craton::viewer {

enum class Axis { x, y, z };

/// Hides all of the box that lies beyond `share` of its length along the axis.
struct ClipPlane {
  Axis axis = Axis::z;
  float share = 1;

  bool operator==(const ClipPlane&) const = default;
};

class VolumeRenderer {
 public:
  /// `samples` rays along each side of a pixel.
  explicit VolumeRenderer(int samples);

  /// Uploads the voxels, unless they are uploaded already.
  void set_block(const std::shared_ptr<const VoxelBox>& block);
  /// Into the bound framebuffer. `exposure` is in stops.
  void draw(const Camera& camera, glm::dvec3 to_sun, const ClipPlane& cut, double exposure) const;

 private:
  gl::ScreenPass pass_;
  std::shared_ptr<const VoxelBox> block_;
  gl::Texture voxels_;
  gl::Texture palette_;
};

}  // namespace craton::viewer
