// A chunk maker that makes nothing, so that selection can be tested by the thousand frames.
#pragma once

#include <random>

#include "host/lod/chunk_maker.h"

namespace craton::lod {

/// Reports chunks of random roughness, late and out of order.
class PretendMaker final : public ChunkMaker {
 public:
  explicit PretendMaker(unsigned seed = 1) : random_(seed) {}

  [[nodiscard]] size_t room() const override { return 96 - pending_.size(); }
  void submit(const TerrainPtr& /*terrain*/, std::span<const ChunkRequest> orders) override {
    for (const ChunkRequest& order : orders) {
      const GridRect& chunk = order.job.rect;
      const auto roughness = static_cast<float>((chunk.first_column * 7 + chunk.first_row) % 5);
      const float relief = std::min(400.0F, roughness * roughness * chunk.footprint);
      pending_.push_back({order.slot, {.lowest = -relief, .highest = relief}});
    }
  }
  std::vector<FinishedChunk> collect() override {
    std::vector<FinishedChunk> made;
    std::erase_if(pending_, [&](const FinishedChunk& chunk) {
      const bool done = !stalled && random_() % 3 != 0;
      if (done) made.push_back(chunk);
      return done;
    });
    return made;
  }
  void wait() override {}
  [[nodiscard]] std::string description() const override { return "pretend"; }

  [[nodiscard]] const std::vector<FinishedChunk>& pending() const { return pending_; }

  bool stalled = false;

 private:
  std::minstd_rand random_;
  std::vector<FinishedChunk> pending_;
};

}  // namespace craton::lod
