// How much work a GPU's launch may hold before a display's watchdog ends it.
#pragma once

#include <algorithm>

#include "cuda/noise/stencil.h"
#include "host/compile/compiled_terrain.h"

namespace craton {

/// At 1,000 instructions an octave, which only Voronoi nears, a GPU that manages 10^12 of them a
/// second takes a quarter of a second for this many samples. A watchdog waits for two.
inline size_t safe_launch_samples(size_t octaves) {
  constexpr size_t octaves_per_launch = size_t{1} << 28;
  constexpr size_t fewest_octaves = 16;  // What the rest of a sample's work is worth.
  return octaves_per_launch / std::max(octaves, fewest_octaves);
}

inline size_t safe_launch_samples(const CompiledTerrain& terrain) {
  // Erosion reads the layers again at each point of its stencil.
  const size_t readings = terrain.program.erosion.field.octave_count == 0 ? 1 : 1 + stencil_size;
  return safe_launch_samples(readings * terrain.octaves.size());
}

}  // namespace craton
