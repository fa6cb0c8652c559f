// Keeps a store filled with the chunks that a camera needs, while the terrain itself may change.
#pragma once

#include <memory>
#include <unordered_set>

#include "craton/terrain.h"
#include "host/lod/chunk_maker.h"
#include "host/lod/selector.h"

namespace craton::lod {

class Streamer {
 public:
  /// The maker's store has `slots` slots. The maker must outlive the streamer.
  Streamer(ChunkMaker& maker, size_t slots);

  /// The current terrain stays on screen until this one is nearly as detailed. If another is
  /// already loading, that is shown first, so a stream of edits keeps showing progress.
  void set_terrain(const Terrain& terrain, const CompactionSettings& compaction);

  /// Collects finished chunks, selects, and requests the missing ones. Never blocks.
  void update(const Camera& camera, const DetailSettings& detail, double seconds);
  /// Whether the newest terrain, if any, was shown and settled after the last update.
  [[nodiscard]] bool complete() const;
  /// Updates, with no morphing, and waits until complete.
  void finish(const Camera& camera, DetailSettings detail);

  /// Both are null until there is something to show, and valid until the next update.
  [[nodiscard]] const Terrain* terrain() const { return shown_ ? &shown_->terrain : nullptr; }
  [[nodiscard]] const Selector* selector() const { return shown_ ? &shown_->selector : nullptr; }

  /// For the store: the key of the chunk that is being made in a slot.
  [[nodiscard]] NodeKey key_under_way(uint32_t slot) const { return pending_[slot].key; }

  [[nodiscard]] size_t slots_in_use() const { return pending_.size() - free_.size(); }
  [[nodiscard]] size_t chunks_missing() const;
  [[nodiscard]] size_t chunks_made() const { return chunks_made_; }
  /// The time that the last update spent on selecting and requesting chunks.
  [[nodiscard]] double selection_seconds() const { return selection_seconds_; }

 private:
  /// One terrain and its chunks.
  struct Scene {
    Terrain terrain;
    CompactionSettings compaction;
    Selector selector;
    std::unordered_set<NodeKey, NodeKeyHash> ordered;
  };
  /// The chunk that is being made in a slot, and the scene that requested it.
  struct PendingChunk {
    Scene* scene = nullptr;
    NodeKey key;
  };

  void receive(const FinishedChunk& chunk);
  void prepare_incoming(const Camera& camera, DetailSettings detail);
  void order(Scene& scene);
  void free_unused(Scene& scene);
  void drop_shown();

  ChunkMaker& maker_;
  /// The unused slots. Low ones are taken first, so a small scene touches little memory.
  std::vector<uint32_t> free_;
  std::vector<PendingChunk> pending_;
  std::unique_ptr<Scene> shown_;
  std::unique_ptr<Scene> incoming_;
  std::unique_ptr<Scene> waiting_;
  std::vector<ChunkRequest> orders_;
  size_t chunks_under_way_ = 0;
  size_t chunks_made_ = 0;
  double selection_seconds_ = 0;
};

}  // namespace craton::lod
