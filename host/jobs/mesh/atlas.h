// Where each window of a mesh lies in its textures.
#pragma once

#include "host/jobs/bands.h"

namespace craton {

/// One chart (a window's texels) for a plane, or a cube's six in 3 columns and 2 rows. A chart's
/// outer texels are centred on its window's edges, and repeated outward through the gutter.
struct Atlas {
  int columns = 1;
  int rows = 1;
  int64_t chart_width = 0;
  int64_t chart_height = 0;
  int gutter = 0;

  [[nodiscard]] int64_t width() const { return columns * (chart_width + 2 * gutter); }
  [[nodiscard]] int64_t height() const { return rows * (chart_height + 2 * gutter); }
};

/// The widest chart whose atlas still fits the textures of most GPUs.
int64_t widest_atlas_chart(bool whole_cube);

/// A plane's chart keeps the proportions of its grid, within that same limit.
Atlas make_atlas(const Windows& windows, int64_t chart_width);

void map_to_atlas(Windows& windows, const Atlas& atlas);

/// For a mesh with no textures: a plane's UVs run from 0 to 1, and a planet's suit 3072 x 2048.
void map_without_textures(Windows& windows);

}  // namespace craton
