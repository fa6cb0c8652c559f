// What a backend makes of each block, and the interface behind which it does so.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "host/device/batch.h"
#include "host/mesh/block_plan.h"

namespace craton {

/// A view of one block's mesh. Its vertices come row by row, and its triangles patch by patch.
struct BlockMesh {
  mesh::Block block;
  std::span<const SampleSite> sites;  ///< In the window.
  std::span<const Vertex> vertices;   ///< Empty unless asked for.
  std::span<const Rgba8> colors;      ///< Likewise.
  std::span<const std::array<uint32_t, 3>> triangles;
  float error = 0;
  Range heights;
  /// The time that went into this block, on whichever thread or device.
  double generate_seconds = 0;
  double compact_seconds = 0;
};

/// Evaluates and compacts the blocks of one plan, and keeps its memory from one pass to the next.
class BlockCompactor {
 public:
  /// Called for each block in order, on any thread but never twice at once.
  using Consume = std::function<void(const BlockMesh&)>;

  virtual ~BlockCompactor() = default;

  /// An exception from `consume` ends the pass and is thrown on.
  virtual void run(const mesh::Rules& rules, const Outputs& outputs, const Consume& consume) = 0;
};

/// The plan must outlive the compactor.
std::unique_ptr<BlockCompactor> make_cpu_compactor(const BackendOptions& resolved,
                                                   TerrainPtr terrain, const BlockPlan& plan);
std::unique_ptr<BlockCompactor> make_cuda_compactor(const BackendOptions& resolved,
                                                    TerrainPtr terrain, const BlockPlan& plan);

}  // namespace craton
