#include "host/lod/streamer.h"

#include <cassert>
#include <numeric>
#include <utility>

#include "host/base/stopwatch.h"

namespace craton::lod {
namespace {

/// The share of the slots that the quadtrees may fill. The rest hold chunks that are being made or
/// await eviction, and the first chunks of the next terrain.
constexpr double tree_share = 0.85;
/// A new terrain is shown once no leaf is more than this many times too coarse.
constexpr float presentable_shortfall = 3;

}  // namespace

Streamer::Streamer(ChunkMaker& maker, size_t slots) : maker_(maker), free_(slots), pending_(slots) {
  assert(slots >= fewest_slots);
  std::iota(free_.rbegin(), free_.rend(), 0U);
}

void Streamer::set_terrain(const Terrain& terrain, const CompactionSettings& compaction) {
  const auto most_nodes = static_cast<size_t>(tree_share * static_cast<double>(pending_.size()));
  waiting_ = std::make_unique<Scene>(
      Scene{terrain, compaction, Selector(*terrain.compiled(), most_nodes)});
}

void Streamer::update(const Camera& camera, const DetailSettings& detail, double seconds) {
  const std::vector<FinishedChunk> made = maker_.collect();
  const Stopwatch watch;
  for (const FinishedChunk& chunk : made) receive(chunk);

  if (shown_) shown_->selector.select(camera, detail, seconds);
  if (!incoming_) incoming_ = std::move(waiting_);
  if (incoming_) prepare_incoming(camera, detail);
  Scene* const newest = incoming_ ? incoming_.get() : shown_.get();
  if (newest == nullptr) return;
  order(*newest);
  selection_seconds_ = watch.seconds();
  maker_.submit(newest->terrain.compiled(), orders_);
}

bool Streamer::complete() const {
  return !waiting_ && !incoming_ && (!shown_ || shown_->selector.selection().settled);
}

void Streamer::finish(const Camera& camera, DetailSettings detail) {
  detail.morph_seconds = 0;
  for (update(camera, detail, 0); !complete(); update(camera, detail, 0)) maker_.wait();
}

size_t Streamer::chunks_missing() const {
  const Scene* const newest = incoming_ ? incoming_.get() : shown_.get();
  return newest != nullptr ? newest->selector.selection().missing.size() : 0;
}

void Streamer::receive(const FinishedChunk& chunk) {
  --chunks_under_way_;
  ++chunks_made_;
  const PendingChunk pending = std::exchange(pending_[chunk.slot], {});
  if (pending.scene == nullptr) {
    free_.push_back(chunk.slot);
    return;
  }
  pending.scene->ordered.erase(pending.key);
  pending.scene->selector.add(pending.key, chunk.slot, chunk.summary);
}

void Streamer::prepare_incoming(const Camera& camera, DetailSettings detail) {
  detail.morph_seconds = 0;
  const float shortfall = incoming_->selector.select(camera, detail, 0).shortfall;
  bool presentable = std::isfinite(shortfall);
  if (shown_) {
    free_unused(*shown_);
    // The shown terrain gets no more chunks, so under a moving camera it falls behind.
    const float to_beat = std::max(presentable_shortfall, shown_->selector.selection().shortfall);
    const bool out_of_slots = free_.empty() && chunks_under_way_ == 0;
    presentable = (presentable && shortfall <= to_beat) || out_of_slots;
  }
  if (!presentable) return;
  drop_shown();
  shown_ = std::move(incoming_);
}

void Streamer::order(Scene& scene) {
  orders_.clear();
  const size_t room = maker_.room();
  for (const Request& request : scene.selector.selection().missing) {
    if (orders_.size() == room) break;
    if (scene.ordered.contains(request.key)) continue;
    const std::optional<uint32_t> slot =
        free_.empty() ? scene.selector.cache().evict() : free_.back();
    if (!slot) break;
    if (!free_.empty()) free_.pop_back();

    const ChunkSummary* parent =
        request.parent != nullptr ? request.parent->summary.get() : nullptr;
    orders_.push_back({scene.selector.tiling().job(request.key, parent, scene.compaction), *slot});
    scene.ordered.insert(request.key);
    pending_[*slot] = {&scene, request.key};
  }
  chunks_under_way_ += orders_.size();
}

void Streamer::free_unused(Scene& scene) {
  while (const auto slot = scene.selector.cache().evict()) free_.push_back(*slot);
}

void Streamer::drop_shown() {
  if (!shown_) return;
  shown_->selector.cache().begin_frame();
  free_unused(*shown_);
  for (PendingChunk& pending : pending_) {
    if (pending.scene == shown_.get()) pending = {};
  }
  shown_.reset();
}

}  // namespace craton::lod
