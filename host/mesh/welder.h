// Joins the blocks of each window into one indexed mesh.
#pragma once

#include "host/mesh/block_compactor.h"

namespace craton {

class Welder {
 public:
  explicit Welder(const BlockPlan& plan);

  /// Takes the blocks in the plan's order. Throws an input Error past 32-bit indices.
  void add(const BlockMesh& mesh);

  /// Its seconds are left at 0.
  CompactMesh finish() && { return std::move(result_); }

 private:
  CompactMesh result_;
  /// The vertices on the last row of the blocks above, by column of the window.
  std::vector<uint32_t> above_;
  /// Those on the last column of the block to the left, by row of the block.
  std::vector<uint32_t> left_;
  std::vector<uint32_t> numbers_;
};

}  // namespace craton
