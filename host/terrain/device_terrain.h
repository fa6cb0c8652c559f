// A compiled terrain where one processor can read it.
#pragma once

#include "craton/export.h"
#include "cuda/noise/stencil.h"
#include "host/compile/compiled_terrain.h"
#include "host/device/batch.h"

namespace craton {

/// On a GPU it holds a copy of the terrain's arrays. Any number of Devices may read it at once.
class DeviceTerrain {
 public:
  DeviceTerrain(const BackendOptions& resolved, TerrainPtr terrain);

  [[nodiscard]] const CompiledTerrain& host() const { return *terrain_; }
  [[nodiscard]] const TerrainPtr& shared_host() const { return terrain_; }
  [[nodiscard]] const DeviceProgram& program() const { return program_; }
  /// For other arrays that are to last as long.
  [[nodiscard]] Device& memory() { return *memory_; }

  /// How many octaves of noise a sample costs at most.
  [[nodiscard]] size_t octaves_per_sample() const {
    // Erosion reads the layers again at each point of its stencil.
    const bool erodes = terrain_->program.erosion.field.octave_count != 0;
    return program_.octaves * (erodes ? 1 + stencil_size : 1);
  }

 private:
  TerrainPtr terrain_;
  std::unique_ptr<Device> memory_;
  std::shared_ptr<const drainage::DrainageField> drainage_;
  DeviceProgram program_;
};

/// Solves a drained terrain's coarsest level now, with progress, rather than at its first sample.
void solve_drainage(const CompiledTerrain& terrain, int threads, const ProgressCallback& progress);

}  // namespace craton
