#include "host/jobs/mesh/atlas.h"

#include <algorithm>

namespace craton {
namespace {

constexpr int64_t largest_texture_side = 16384;
/// Keeps neighbouring faces apart through the first three mipmap levels.
constexpr int cube_gutter = 4;

/// Maps grid lines `first` to `first + cells` to texels `start` to `start + span`, of `total`.
GridAxis texture_axis(int64_t first, int64_t cells, double start, int64_t span, int64_t total) {
  return {start * static_cast<double>(cells) - static_cast<double>(first * span),
          static_cast<double>(span), static_cast<double>(total * cells)};
}

}  // namespace

int64_t widest_atlas_chart(bool whole_cube) {
  return whole_cube ? largest_texture_side / 3 - 2 * cube_gutter : largest_texture_side;
}

Atlas make_atlas(const Windows& windows, int64_t chart_width) {
  if (windows.is_whole_cube()) return {3, 2, chart_width, chart_width, cube_gutter};
  const int64_t cells = windows.width - 1;
  const int64_t chart_height = ((chart_width - 1) * (windows.height - 1) + cells / 2) / cells + 1;
  return {1, 1, chart_width, std::clamp<int64_t>(chart_height, 2, largest_texture_side), 0};
}

void map_to_atlas(Windows& windows, const Atlas& atlas) {
  const auto first_centre = [&](size_t chart, int64_t chart_size) {
    return static_cast<double>(chart * (chart_size + 2 * atlas.gutter) + atlas.gutter) + 0.5;
  };
  for (size_t index = 0; index < windows.rects.size(); ++index) {
    GridRect& rect = windows.rects[index];
    rect.u = texture_axis(rect.first_column, windows.width - 1,
                          first_centre(index % atlas.columns, atlas.chart_width),
                          atlas.chart_width - 1, atlas.width());
    rect.v = texture_axis(rect.first_row, windows.height - 1,
                          first_centre(index / atlas.columns, atlas.chart_height),
                          atlas.chart_height - 1, atlas.height());
  }
}

void map_without_textures(Windows& windows) {
  if (windows.is_whole_cube()) {
    map_to_atlas(windows, make_atlas(windows, 1024 - 2 * cube_gutter));
    return;
  }
  GridRect& rect = windows.rects.front();
  rect.u = texture_axis(rect.first_column, windows.width - 1, 0, 1, 1);
  rect.v = texture_axis(rect.first_row, windows.height - 1, 0, 1, 1);
}

}  // namespace craton
