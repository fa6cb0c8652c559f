// A store of chunks in host memory, for tests with no OpenGL.
#pragma once

#include <map>

#include "host/lod/chunk_maker.h"

namespace craton::testing {

class HostChunkStore final : public lod::ChunkStore {
 public:
  struct Entry {
    lod::ChunkSummary summary;
    lod::ChunkData data;
  };

  void upload(const lod::FinishedChunk& chunk, const lod::ChunkData& data) override {
    Entry& entry = slots_[chunk.slot];
    entry.summary = chunk.summary;
    entry.data = data;
  }

  /// Has `maker`, whose store this is, make one chunk into a new slot.
  const Entry& make(lod::ChunkMaker& maker, const TerrainPtr& terrain, const lod::ChunkSpec& job) {
    const lod::ChunkRequest order{job, static_cast<uint32_t>(slots_.size())};
    maker.submit(terrain, {&order, 1});
    maker.wait();
    maker.collect();
    return at(order.slot);
  }

  [[nodiscard]] const Entry& at(uint32_t slot) const { return slots_.at(slot); }

 private:
  std::map<uint32_t, Entry> slots_;
};

}  // namespace craton::testing
