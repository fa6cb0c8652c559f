#include "host/mesh/block_plan.h"

#include <algorithm>

#include "cuda/math/trigonometry.h"

namespace craton {
namespace {

constexpr int default_core_spacing = 32;

int64_t divide_up(int64_t dividend, int64_t divisor) {
  return (dividend + divisor - 1) / divisor;
}

mesh::Rules rules_for(const CompactionOptions& options, double sphere_radius) {
  mesh::Rules rules;
  rules.sphere_radius = sphere_radius;
  rules.patch_cells = usual_patch_cells;
  if (options.flat_angle) {
    rules.method = mesh::Method::flat_angle;
    rules.flat_cosine = sine_cosine(*options.flat_angle).cosine;
    rules.patch_cells = options.core_spacing.value_or(default_core_spacing);
    rules.patches_across = std::max(1, usual_patch_cells / rules.patch_cells);
  } else if (options.effort == Effort::fast) {
    rules.method = mesh::Method::insertion;
  } else if (options.effort == Effort::best) {
    rules.method = mesh::Method::local_search;
    rules.patch_cells = mesh::max_patch_cells;  // A quarter as many seams.
  }
  return rules;
}

int64_t block_cells(const mesh::Rules& rules) {
  return int64_t{rules.patch_cells} * rules.patches_across;
}

/// Samples beyond a block that its method reads.
int64_t apron(const mesh::Rules& rules) {
  return rules.method == mesh::Method::flat_angle ? 1 : 0;
}

int32_t rect_samples(const mesh::Rules& rules, int64_t samples, int64_t blocks) {
  const int64_t cells = rules.method == mesh::Method::flat_angle ? block_cells(rules)
                                                                 : divide_up(samples - 1, blocks);
  return static_cast<int32_t>(std::min(samples, cells + 1 + 2 * apron(rules)));
}

}  // namespace

BlockPlan::BlockPlan(const CompactionRequest& request, double sphere_radius)
    : request_(&request),
      rules_(rules_for(request.options, sphere_radius)),
      across_(divide_up(request.width - 1, block_cells(rules_))),
      down_(divide_up(request.height - 1, block_cells(rules_))),
      rect_width_(rect_samples(rules_, request.width, across_)),
      rect_height_(rect_samples(rules_, request.height, down_)) {}

int64_t BlockPlan::patch_count() const {
  return std::ssize(request_->windows) * divide_up(request_->width - 1, rules_.patch_cells) *
         divide_up(request_->height - 1, rules_.patch_cells);
}

mesh::Span BlockPlan::span(const Grid& grid, bool columns, int64_t number) const {
  const int64_t cells = (columns ? request_->width : request_->height) - 1;
  const int64_t count = columns ? across_ : down_;
  const auto cut = [&](int64_t i) {
    if (rules_.method == mesh::Method::flat_angle) return std::min(i * block_cells(rules_), cells);
    // Even cuts leave no sliver at the far side. Two faces must make the same ones along an edge.
    return mesh::runs_backward(grid, columns) ? cells - (count - i) * cells / count
                                              : i * cells / count;
  };
  const int64_t first = cut(number);
  const int64_t last_rect_start = cells + 1 - (columns ? rect_width_ : rect_height_);
  const int64_t rect_start = std::clamp<int64_t>(first - apron(rules_), 0, last_rect_start);
  return {static_cast<int32_t>(first), static_cast<int32_t>(first - rect_start),
          static_cast<int32_t>(cut(number + 1) - first)};
}

mesh::Block BlockPlan::block(size_t number) const {
  const auto index = static_cast<int64_t>(number);
  const int64_t window = index / (across_ * down_);
  const Grid& grid = request_->windows[window].grid;
  return {static_cast<int32_t>(window), span(grid, true, index % across_),
          span(grid, false, index / across_ % down_)};
}

GridRect BlockPlan::rect(const mesh::Block& block) const {
  GridRect rect = request_->windows[block.window];
  rect.first_column += block.columns.rect_start();
  rect.first_row += block.rows.rect_start();
  return rect;
}

}  // namespace craton
