// Evaluates and compacts the blocks of a plan, on the CPU, a GPU or both.
#pragma once

#include <optional>
#include <span>

#include "host/mesh/block_plan.h"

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

  /// The sampler and the plan must outlive the compactor.
  BlockCompactor(Sampler& sampler, const BlockPlan& plan);
  BlockCompactor(const BlockCompactor&) = delete;
  BlockCompactor& operator=(const BlockCompactor&) = delete;

  /// Whether the CPU's threads mesh each batch of heights while the GPU samples the next.
  [[nodiscard]] bool meshes_beside_gpu() const { return cpu_.has_value(); }

  /// `channels` may hold vertices and colours, unless it meshes beside a GPU. An exception from
  /// `consume` ends the pass and is rethrown.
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

  /// Some consecutive blocks of the plan.
  struct Work {
    const mesh::Rules& rules;
    ChannelSet channels;
    size_t first;
    size_t count;
    const float* heights;  ///< Of those blocks, or null if they are yet to be sampled.
  };

  [[nodiscard]] size_t batch_blocks() const;
  void run_blocks(const Work& work, const Consume& consume);
  void enqueue(const BatchSlot& batch, const Work& work);
  BatchView sample_blocks(Device& device, const Batch& batch, const float* heights) const;
  void evaluate_kept(Device& device, ChannelSet channels, Slot& slot) const;
  void read_back(const BatchSlot& batch);

  const BlockPlan* plan_;
  Sampler* sampler_;
  const DeviceTerrain* terrain_;
  std::optional<DevicePool> cpu_;
  DevicePool* devices_;  ///< Those that mesh: `cpu_`, or else the sampler's.
  std::vector<Slot> slots_;
  double waiting_seconds_ = 0;  ///< For a GPU's heights, times the threads that waited.
};

}  // namespace craton
