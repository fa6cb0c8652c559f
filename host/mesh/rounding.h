// What float32 positions cost a mesh's accuracy.
#pragma once

#include "host/mesh/compactor.h"

namespace craton {

struct Rounding {
  /// Metres from one float32 to the next at the largest coordinate. No tolerance may be finer.
  double step = 0;
  /// Metres that rounding may add to a sample's error, so a tolerance sets this much aside.
  double allowance = 0;
};

/// Equal-sized windows get the same answer if each has its origin within it, or all at the world's.
/// Their tolerances, and so their borders, then agree.
Rounding position_rounding(const CompiledTerrain& terrain, const CompactionRequest& request);

}  // namespace craton
