// Makes chunks for drawing, in the background, on either backend.
#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "craton/backend.h"
#include "cuda/mesh/lod/chunk.h"
#include "cuda/runtime/stream.h"
#include "host/compile/compiled_terrain.h"
#include "host/device/batch.h"

namespace craton::lod {

struct FinishedChunk {
  uint32_t slot = 0;
  ChunkSummary summary;
};

/// The most chunks that one launch on a GPU makes.
inline constexpr size_t chunks_per_launch = 128;

/// The names of OpenGL buffers that a GPU may write into.
struct SharedBuffers {
  unsigned vertices = 0;  ///< `most_vertices` for each slot.
  unsigned indices = 0;   ///< `most_indices` for each slot.
  unsigned texels = 0;    ///< `chunks_per_launch` ChunkTexels, on their way to textures.
};

/// Where finished chunks go. They arrive only within `ChunkMaker::collect`.
class ChunkStore {
 public:
  virtual ~ChunkStore() = default;

  virtual void upload(const FinishedChunk& chunk, const ChunkData& data) = 0;

  /// All 0 if the store is not in OpenGL.
  [[nodiscard]] virtual SharedBuffers shared_buffers() const { return {}; }
  /// The GPU has written a slot's mesh, and left its texels at that place in their buffer.
  virtual void adopt_texels(uint32_t /*slot*/, size_t /*place*/) {}

  /// A store in the GPU's own memory gets `adopt` in place of `upload`.
  [[nodiscard]] virtual bool is_on_device() const { return false; }
  /// The chunks are whole, in device memory, until later work on `maker` overwrites them. The
  /// device is current.
  virtual void adopt(std::span<const FinishedChunk> /*made*/, const ChunkData* /*chunks*/,
                     const gpu::Stream& /*maker*/) {}
};

/// Use it from one thread: the one with the store's OpenGL context, if there is one.
class ChunkMaker {
 public:
  virtual ~ChunkMaker() = default;

  /// How many orders it would take now.
  [[nodiscard]] virtual size_t room() const = 0;
  /// Starts on them, the first first, and returns at once.
  virtual void submit(const TerrainPtr& terrain, std::span<const ChunkRequest> orders) = 0;
  /// Puts what is finished into the store, and lists it. It never waits.
  virtual std::vector<FinishedChunk> collect() = 0;
  /// Blocks until there is something to collect, or nothing under way.
  virtual void wait() = 0;

  /// The backend, and the way from it to the store if there is a choice.
  [[nodiscard]] virtual std::string description() const = 0;
};

/// The store outlives the maker.
std::unique_ptr<ChunkMaker> make_chunk_maker(const BackendOptions& options, ChunkStore& store);
std::unique_ptr<ChunkMaker> make_cpu_chunk_maker(const BackendOptions& resolved, ChunkStore& store);
std::unique_ptr<ChunkMaker> make_cuda_chunk_maker(const BackendOptions& resolved,
                                                  ChunkStore& store);

/// The two batches whose samples those chunks are made from.
struct ChunkBatches {
  explicit ChunkBatches(std::span<const ChunkRequest> orders);

  Batch own{.width = chunk_side, .height = chunk_side, .outputs = {.colors = true}};
  Batch quarters{.width = quarter_side, .height = quarter_side};
};

}  // namespace craton::lod
