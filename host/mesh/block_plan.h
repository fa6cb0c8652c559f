// Cuts a request's windows into blocks. The cuts decide the output's bytes, so they follow from the
// request alone, and never from the backend.
#pragma once

#include "cuda/mesh/compact/block.h"
#include "host/mesh/compactor.h"

namespace craton {

/// Small enough to stay in a core's cache, and to give a GPU a patch for each warp.
inline constexpr int usual_patch_cells = 64;

/// Blocks are numbered window by window, and in a window row by row.
class BlockPlan {
 public:
  /// `sphere_radius` is 0 for a plane. The request must outlive the plan.
  BlockPlan(const CompactionRequest& request, double sphere_radius);

  [[nodiscard]] const CompactionRequest& request() const { return *request_; }
  /// Their tolerance is not set.
  [[nodiscard]] const mesh::Rules& rules() const { return rules_; }
  [[nodiscard]] size_t size() const { return request_->windows.size() * across_ * down_; }
  [[nodiscard]] int64_t patch_count() const;

  [[nodiscard]] mesh::Block block(size_t number) const;
  /// The samples that a block needs, which never leave its window. All rects have one size.
  [[nodiscard]] GridRect rect(const mesh::Block& block) const;
  [[nodiscard]] BatchShape shape(int blocks) const { return {blocks, rect_width_, rect_height_}; }

 private:
  [[nodiscard]] mesh::Span span(const Grid& grid, bool columns, int64_t number) const;

  const CompactionRequest* request_;
  mesh::Rules rules_;
  int64_t across_;  ///< Blocks in a window.
  int64_t down_;
  int32_t rect_width_;
  int32_t rect_height_;
};

}  // namespace craton
