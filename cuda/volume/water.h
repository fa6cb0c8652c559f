// How high the water stands over a column of voxels: the sea's, and with drainage a lake's or a
// river's.
#pragma once

#include "cuda/terrain/drained.h"
#include "cuda/volume/program.h"

namespace craton {

/// Altitudes in metres.
template <class F>
struct WaterLevels {
  F open;    ///< Open air below this is water.
  F caves;   ///< And so are caves below this.
  F roofed;  ///< Below this, caves keep a roof of ground, so that no water rests on their air.
};

/// Only a lake floods the caves under it. A river would hang a curtain of water in each one.
template <class F>
CRATON_FN WaterLevels<F> water_levels(const VolumeProgram& program, const LaneSamples<F>& ground,
                                      F height) {
  const F none = splat<F>(-endless_metres);
  const F sea = splat<F>(program.sea_level);
  const WaterLevels<F> of_sea{sea, program.floods_caves ? sea : none, splat<F>(program.dry_level)};
  if (ground.batch.drained == nullptr) return of_sea;

  const Drained<F> drained = load_drained(ground);
  const F inland = select(drained.level > sea, drained.level, none);
  const F deepest_river = program.river_depth * craton::sqrt(craton::sqrt(drained.flow));
  const F flooded =
      program.floods_caves ? select(inland - height > deepest_river, inland, none) : none;
  // A stream's level ends at its banks. Its flow reaches further, and so roofs the banks too.
  const F roofed =
      select(drained.flow > program.bank_flow && height > sea, splat<F>(endless_metres), inland);
  return {greater(sea, inland), greater(of_sea.caves, flooded),
          select(flooded > none, none, greater(of_sea.roofed, roofed))};
}

}  // namespace craton
