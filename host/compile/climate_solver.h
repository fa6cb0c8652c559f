// The climate of a coarse grid of ground. docs/climate.md describes the method.
#pragma once

#include <vector>

#include "craton/recipe.h"
#include "cuda/terrain/climate.h"

namespace craton {

/// A planet's cells run east from 180° W and south from 90° N. A plane's columns run downwind.
struct ClimateGrid {
  bool is_sphere = false;
  int columns = 0;
  int rows = 0;
  /// Metres. A planet is taken to be as large as the Earth, so that a small one has deserts too.
  double cell = 0;
  std::vector<float> latitudes;  ///< Of each cell, in degrees north.
  std::vector<float> altitudes;  ///< Metres above the base level.
  bool has_sea = false;          ///< Then a cell below the base level is sea.
};

/// The height at which air has cooled as it would have 1 m up on Earth.
inline double climate_height_unit(const Climate& climate) {
  return 6.5 / std::max(climate.lapse_rate, 0.1);
}

/// Row by row, with no apron. The bits are the same on every machine.
std::vector<ClimateCell> solve_climate(const ClimateGrid& grid, const Climate& climate);

}  // namespace craton
