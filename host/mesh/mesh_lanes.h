// The two parts of meshing that use SIMD lanes, compiled for each instruction set. The rest is
// scalar, and compiled once. Only the sets of this architecture are defined.
#pragma once

#include "cuda/mesh/compact/polygon_tables.h"

namespace craton {

struct MeshLanes {
  void (*scan)(const mesh::Patch&, const mesh::ScanJob&, mesh::ScanGroup&);
  mesh::TriangleSet (*screen)(const mesh::HoleCorners&);
};

namespace scalar {
extern const MeshLanes mesh_lanes;
}
namespace avx2 {
extern const MeshLanes mesh_lanes;
}
namespace avx512 {
extern const MeshLanes mesh_lanes;
}
namespace neon {
extern const MeshLanes mesh_lanes;
}

}  // namespace craton
