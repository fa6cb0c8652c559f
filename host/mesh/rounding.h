// The error that storing positions as float32 adds to a mesh.
#pragma once

#include "host/mesh/compactor.h"

namespace craton {

struct Rounding {
  /// Metres from one float32 to the next at the largest coordinate. No tolerance may be finer.
  double step = 0;
  /// Metres that rounding may add to a sample's error. It is subtracted from the tolerance.
  double allowance = 0;
};

/// Equal-sized windows get the same result if each contains its own origin, or all use the world's.
/// Their tolerances, and so their borders, then agree.
Rounding position_rounding(const CompiledTerrain& terrain, const CompactionRequest& request);

}  // namespace craton
