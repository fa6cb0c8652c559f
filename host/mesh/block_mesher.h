// Runs the algorithms of cuda/mesh over one block of heights, on the calling thread.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "cuda/mesh/compact/triangulation.h"
#include "host/mesh/block_plan.h"
#include "host/mesh/mesh_lanes.h"

namespace craton {

/// As the fields of the same names in a BlockMesh.
struct BlockTopology {
  std::vector<SampleSite> sites;
  std::vector<std::array<uint32_t, 3>> triangles;
  float error = 0;
};

class BlockMesher {
 public:
  /// `instruction_set` is one that this CPU has. The plan must outlive the mesher.
  BlockMesher(const BlockPlan& plan, InstructionSet instruction_set);

  /// `heights` are those of the block's rect, laid out as a batch of one.
  void mesh(const mesh::Rules& rules, const mesh::Block& block, const float* heights,
            BlockTopology& result);

 private:
  void project(const mesh::BlockBatch& batch);
  void number_vertices(const mesh::Block& block, BlockTopology& result);

  mesh::ScanGroup scan_group_{};
  const BlockPlan* plan_;
  BatchShape shape_;
  mesh::Workspace workspace_;
  const MeshLanes* lanes_;
  std::vector<mesh::Mark> marks_;
  std::vector<uint32_t> vertex_numbers_;
  std::vector<double> along_;
  std::vector<float> place_;
  std::vector<float> sphere_fields_;
  std::unique_ptr<mesh::Triangle[]> memory_;
};

}  // namespace craton
