// Measures how fast a backend evaluates a terrain.
#pragma once

#include <array>

#include "host/diagnostics/parity.h"

namespace craton {

/// The cells along a plane's extent or a cube's face in the grid that is timed.
inline constexpr int throughput_cells = 4096;

struct Throughput {
  std::string backend;
  /// In wall time and into host memory, for each of `stage_names` with the stages that it needs.
  std::array<double, stage_names.size()> samples_per_second{};
};

/// Times each stage for at least `seconds`, on chunks from all over the terrain.
Throughput measure_throughput(const TerrainPtr& terrain, const BackendOptions& options,
                              double seconds);

}  // namespace craton
