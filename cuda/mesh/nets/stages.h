// The stages that turn voxels into a surface net, in the order in which they run.
#pragma once

#include "cuda/mesh/nets/surface_nets.h"

namespace craton {

struct CountCells : VolumeStage {
  template <class F>
  CRATON_FN void run(const VoxelAddress& cell) const {
    count_cell(batch, cell);
  }
};

/// An exclusive prefix sum of the counts, in place. The totals go in one more entry.
struct NumberCells {
  uint64_t* starts;
  size_t cells;
};

struct PlaceVertices : VolumeStage {
  template <class F>
  CRATON_FN void run(const VoxelAddress& cell) const {
    place_vertices(*volume.program, batch, cell);
  }
};

struct ConnectVertices : VolumeStage {
  template <class F>
  CRATON_FN void run(const VoxelAddress& cell) const {
    connect_vertices(batch, cell);
  }
};

}  // namespace craton
