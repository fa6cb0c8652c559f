// Evaluates and compacts the blocks of a plan, on the CPU or a GPU.
#pragma once

#include <span>

#include "host/device/device_pool.h"
#include "host/mesh/block_plan.h"
#include "host/terrain/device_terrain.h"

namespace craton {

/// A view of one block's mesh. Its vertices come row by row, and its triangles patch by patch.
struct BlockMesh {
  mesh::Block block;
  std::span<const Vec<int32_t, 2>> sites;  ///< Column and row in the window.
  std::span<const Vertex> vertices;        ///< Empty unless asked for.
  std::span<const Rgba8> colors;           ///< Likewise.
  std::span<const Vec3<uint32_t>> triangles;
  float error = 0;
  Range heights;
};

/// Allocates all that the stage needs, but for the samples, their rects, and the output's vertices
/// and colours.
CompactBlocks prepare_compaction(Device& device, const mesh::Rules& rules, const BatchShape& shape,
                                 std::span<const mesh::Block> blocks);

/// Keeps its memory from one pass over the blocks to the next.
class BlockCompactor {
 public:
  /// Called for each block in order, on any thread but never twice at once.
  using Consume = std::function<void(const BlockMesh&)>;

  /// The plan must outlive the compactor.
  BlockCompactor(const BackendOptions& resolved, TerrainPtr terrain, const BlockPlan& plan);

  /// `channels` may hold vertices and colours. An exception from `consume` ends the pass and is
  /// rethrown.
  void run(const mesh::Rules& rules, ChannelSet channels, const Consume& consume);

  /// The share of all passes' time that went into evaluating the terrain.
  [[nodiscard]] double generating_share() const;

 private:
  struct Slot {
    std::vector<mesh::Block> blocks;
    mesh::CompactedBlocks output{};  ///< In device memory, and after `read_back` in host memory.
    Device::Mark sampled = 0;
    Device::Mark compacted = 0;
    bool kept_few = true;  ///< Of its last block's samples.
    double generate_seconds = 0;
    double compact_seconds = 0;
  };

  [[nodiscard]] size_t batch_blocks() const;
  void enqueue(const BatchSlot& batch, const mesh::Rules& rules, ChannelSet channels);
  BatchView sample_blocks(Device& device, const Batch& batch) const;
  void evaluate_kept(Device& device, ChannelSet channels, Slot& slot) const;
  void read_back(const BatchSlot& batch);

  const BlockPlan* plan_;
  DeviceTerrain terrain_;
  DevicePool devices_;
  std::vector<Slot> slots_;
};

}  // namespace craton
