#include "viewer/document/voxel_box.h"

#include <algorithm>

#include "host/base/error.h"
#include "host/jobs/voxels/lattice.h"
#include "host/jobs/voxels/material_counter.h"

namespace craton::viewer {

VoxelBox::VoxelBox(const Terrain& terrain, const VoxelRequest& request,
                   const BackendOptions& backend) {
  const VoxelWorld world(terrain, request.voxel_size);
  range = choose_range(world, request.box, request.at);
  check_voxel_count(range, int64_t{1} << 28, "the viewer");
  constexpr int64_t longest_side = 2048;  // Of the 3D textures that every OpenGL 4.5 has.
  if (std::ranges::max(range.size) > longest_side) {
    fail_input("The box is {} x {} x {} voxels, and the viewer shows at most {} a side.",
               range.size[0], range.size[1], range.size[2], longest_side);
  }
  box = box_of(range, request.voxel_size);
  materials = world.materials();
  voxels.resize(range.count());
  world.fill(range, voxels, backend);
  MaterialCounter counter(materials.size());
  counter.add(voxels);
  counts = counter.counts();
}

}  // namespace craton::viewer
