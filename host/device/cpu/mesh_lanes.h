// The two parts of meshing that use SIMD lanes, compiled for each instruction set. The rest is
// scalar, and compiled once.
#pragma once

#include "cuda/mesh/compact/block.h"
#include "cuda/mesh/compact/polygon_tables.h"

namespace craton {

struct MeshLanes {
  void (*scan)(const mesh::Patch&, const mesh::ScanJob&, mesh::ScanGroup&);
  mesh::TriangleSet (*screen)(const mesh::HoleCorners&);
};

namespace scalar {
extern const MeshLanes mesh_lanes;
}

void compact_blocks(const CompactBlocks& stage, const MeshLanes& lanes);

}  // namespace craton
