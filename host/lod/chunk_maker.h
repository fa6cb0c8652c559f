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
  /// The GPU has written a slot's mesh, and left its texels at that index of their buffer.
  virtual void adopt_texels(uint32_t /*slot*/, size_t /*index*/) {}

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

  /// How many requests it would take now.
  [[nodiscard]] virtual size_t room() const = 0;
  /// Starts on them, in order, and returns at once. Give it no more than `room()`.
  virtual void submit(const TerrainPtr& terrain, std::span<const ChunkRequest> requests) = 0;
  /// Puts what is finished into the store, and lists it. It never waits.
  virtual std::vector<FinishedChunk> collect() = 0;
  /// Blocks until there is something to collect, or nothing under way.
  virtual void wait() = 0;

  /// The backend, and for a GPU whether it shares buffers with OpenGL.
  [[nodiscard]] virtual std::string description() const = 0;
};

/// The store outlives the maker. With `any_device`, an OpenGL store's own GPU is taken.
std::unique_ptr<ChunkMaker> make_chunk_maker(BackendOptions options, ChunkStore& store);

}  // namespace craton::lod
