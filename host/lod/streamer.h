// Keeps a store filled with the chunks that a camera needs, while the terrain itself may change.
#pragma once

#include <memory>
#include <optional>
#include <unordered_set>

#include "craton/terrain.h"
#include "host/lod/chunk_maker.h"
#include "host/lod/selector.h"

namespace craton::lod {

class Streamer {
 public:
  /// The maker's store has `slots` slots, and the maker outlives the streamer.
  Streamer(ChunkMaker& maker, size_t slots);

  /// The terrain on show stays until this one is nearly as detailed. If another is already on its
  /// way, that is shown first, so a stream of edits keeps showing progress.
  void set_terrain(const Terrain& terrain, const CompactionSettings& compaction);

  /// Takes in finished chunks, selects, and orders what is missing. It never waits.
  void update(const Camera& camera, const DetailSettings& detail, double seconds);
  /// Whether the last update left the newest terrain on show and settled, or there is none.
  [[nodiscard]] bool complete() const;
  /// Updates, with no morphing, and waits until complete.
  void finish(const Camera& camera, DetailSettings detail);

  /// Both are null until there is something to show, and last until the next update.
  [[nodiscard]] const Terrain* terrain() const { return shown_ ? &shown_->terrain : nullptr; }
  [[nodiscard]] const Selector* selector() const { return shown_ ? &shown_->selector : nullptr; }

  /// For the store: the chunk that is being put in a slot.
  [[nodiscard]] NodeKey key_under_way(uint32_t slot) const { return tickets_[slot].key; }

  [[nodiscard]] size_t slots_in_use() const { return tickets_.size() - free_.size(); }
  [[nodiscard]] size_t chunks_missing() const;
  [[nodiscard]] size_t chunks_made() const { return chunks_made_; }
  /// What the last update spent on selecting and ordering.
  [[nodiscard]] double selection_seconds() const { return selection_seconds_; }

 private:
  /// One terrain and its chunks.
  struct Scene {
    Terrain terrain;
    CompactionSettings compaction;
    Selector selector;
    std::unordered_set<NodeKey, NodeKeyHash> ordered;
  };
  /// Whom the chunk that is being made in a slot is for.
  struct Ticket {
    Scene* scene = nullptr;
    NodeKey key;
  };

  void receive(const FinishedChunk& chunk);
  void prepare_incoming(const Camera& camera, DetailSettings detail);
  void order(Scene& scene);
  void free_unused(Scene& scene);
  void drop_shown();

  ChunkMaker& maker_;
  FreeSlots free_;
  std::vector<Ticket> tickets_;
  std::unique_ptr<Scene> shown_;
  std::unique_ptr<Scene> incoming_;
  std::unique_ptr<Scene> waiting_;
  std::vector<ChunkRequest> orders_;
  size_t chunks_under_way_ = 0;
  size_t chunks_made_ = 0;
  double selection_seconds_ = 0;
};

}  // namespace craton::lod
