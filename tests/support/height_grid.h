// Compacts a plain grid of heights, and measures the result with a rasteriser that shares no code
// with the compactor's.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "host/mesh/welder.h"

namespace craton::test {

struct HeightGrid {
  int width = 0;
  int height = 0;
  std::vector<float> samples;  ///< Row by row, a metre apart.

  [[nodiscard]] double at(SampleSite site) const {
    return samples[static_cast<size_t>(site.row) * width + site.column];
  }
};

/// All that the CPU compactor does on one thread, except for evaluating a terrain.
inline CompactMesh compact_heights(const HeightGrid& grid, const CompactionOptions& options,
                                   InstructionSet instruction_set) {
  const CompactionRequest request{{GridRect{}}, grid.width, grid.height, options};
  const BlockPlan plan(request, 0);
  mesh::Rules rules = plan.rules();
  rules.tolerance = static_cast<float>(options.max_error.value_or(0));
  const BatchShape shape = plan.shape(1);
  std::vector<float> heights(shape.entries());
  const std::unique_ptr<Device> device = make_cpu_device(instruction_set);
  Welder welder(plan);
  for (size_t number = 0; number < plan.size(); ++number) {
    const mesh::Block block = plan.block(number);
    const GridRect rect = plan.rect(block);
    for (int row = 0; row < shape.height; ++row) {
      std::copy_n(&grid.samples[(rect.first_row + row) * grid.width + rect.first_column],
                  shape.width, &heights[shape.index(0, row, 0)]);
    }
    device->begin_batch();
    CompactBlocks stage = prepare_compaction(*device, rules, shape, {&block, 1});
    stage.batch.rects = &rect;
    stage.batch.heights = heights.data();
    device->run(stage);
    const mesh::BlockSummary& summary = *stage.output.summaries;
    welder.add({.block = block,
                .sites = {stage.output.sites, summary.vertex_end},
                .triangles = {stage.output.triangles, summary.triangle_end},
                .error = summary.error});
  }
  return std::move(welder).finish();
}

/// Positive for a triangle that is anticlockwise from above.
inline int64_t doubled_area(SampleSite a, SampleSite b, SampleSite c) {
  return int64_t{c.column - a.column} * (b.row - a.row) -
         int64_t{c.row - a.row} * (b.column - a.column);
}

/// Calls `visit(site)` for each sample in the box around three.
template <class Visit>
void for_sites_around(SampleSite a, SampleSite b, SampleSite c, const Visit& visit) {
  const auto [top, bottom] = std::minmax({a.row, b.row, c.row});
  const auto [left, right] = std::minmax({a.column, b.column, c.column});
  for (int row = top; row <= bottom; ++row) {
    for (int column = left; column <= right; ++column) visit(SampleSite{column, row});
  }
}

/// The furthest that a sample lies above or below the mesh. Infinite if the mesh misses one.
inline double vertical_error(const HeightGrid& grid, const CompactWindow& window) {
  std::vector<bool> covered(grid.samples.size());
  double worst = 0;
  for (const auto& triangle : window.triangles) {
    const SampleSite a = window.sites[triangle[0]];
    const SampleSite b = window.sites[triangle[1]];
    const SampleSite c = window.sites[triangle[2]];
    for_sites_around(a, b, c, [&](SampleSite site) {
      const auto u = static_cast<double>(doubled_area(site, b, c));
      const auto v = static_cast<double>(doubled_area(a, site, c));
      const auto w = static_cast<double>(doubled_area(a, b, site));
      if (u < 0 || v < 0 || w < 0) return;
      const double level = (u * grid.at(a) + v * grid.at(b) + w * grid.at(c)) / (u + v + w);
      worst = std::max(worst, std::abs(level - grid.at(site)));
      covered[static_cast<size_t>(site.row) * grid.width + site.column] = true;
    });
  }
  return std::ranges::count(covered, false) == 0 ? worst : HUGE_VAL;
}

}  // namespace craton::test
