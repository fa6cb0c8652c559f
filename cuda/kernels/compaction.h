// Compacts a batch of evaluated blocks, with no trip to the host between its stages.
#pragma once

#include "cuda/mesh/compact/block.h"
#include "cuda/runtime/buffer.h"
#include "cuda/runtime/scratch.h"
#include "cuda/runtime/stream.h"

namespace craton::gpu {

struct BlockSummary {
  uint32_t vertex_end;  ///< A block's vertices and triangles start where those before it end.
  uint32_t triangle_end;
  float error;
  float lowest;  ///< Of the heights in its rect.
  float highest;
};

/// Device pointers. Vertices come block by block and row by row, and triangles patch by patch.
struct CompactedBatch {
  BlockSummary* summaries = nullptr;
  Vec<int32_t, 2>* sites = nullptr;     ///< Column and row in the window.
  Vertex* vertices = nullptr;           ///< Null if the samples' are.
  Rgba8* colors = nullptr;              ///< Likewise.
  Vec3<uint32_t>* triangles = nullptr;  ///< Indices count from the block's first vertex.
};

/// Device memory for one batch at a time. It grows to the largest batch, then allocates no more.
class Compaction {
 public:
  /// Enqueues at most eight launches and returns. `blocks` is host memory, with one for each rect
  /// of `samples`. The result lasts until the next call. Always pass the same stream.
  CompactedBatch enqueue(const mesh::Rules& rules, const BatchView& samples,
                         const mesh::Block* blocks, const Stream& stream);

 private:
  mesh::BlockBatch prepare(const mesh::Rules& rules, const BatchView& samples);
  CompactedBatch reserve_output(const BatchView& samples);

  DeviceBuffer<mesh::Block> blocks_;
  DeviceBuffer<mesh::Mark> marks_;
  DeviceBuffer<double> along_;
  DeviceBuffer<float> place_;
  DeviceBuffer<float> sphere_fields_;
  DeviceBuffer<mesh::Triangle> workspaces_;
  DeviceBuffer<float> errors_;
  DeviceBuffer<uint32_t> vertex_starts_;
  DeviceBuffer<uint32_t> triangle_starts_;
  Scratch scratch_;

  DeviceBuffer<BlockSummary> summaries_;
  DeviceBuffer<Vec<int32_t, 2>> sites_;
  DeviceBuffer<Vertex> vertices_;
  DeviceBuffer<Rgba8> colors_;
  DeviceBuffer<Vec3<uint32_t>> triangles_;
};

}  // namespace craton::gpu
