// The part of a terrain whose instances a job takes. Windows that tile a region hold each of its
// instances exactly once.
#pragma once

#include "host/jobs/bands.h"
#include "host/scatter/scatterer.h"

namespace craton {

class ScatterWindow {
 public:
  /// Part of a plane or of a flattened planet, or else the whole planet.
  ScatterWindow(const CompiledTerrain& terrain, const Extent& region);
  /// The ground under the windows' meshes.
  ScatterWindow(const CompiledTerrain& terrain, const Windows& windows);

  [[nodiscard]] std::vector<PatchRange> patches(const PatchGrid& grid) const;
  /// `point` is as in PlacedInstance.
  [[nodiscard]] bool holds(const Vec3<double>& point) const;
  /// Where the instance stands in the job's own world, which for a flattened planet is flat.
  [[nodiscard]] Instance in_world(const PlacedInstance& placed, size_t kind) const;

 private:
  const CompiledTerrain& terrain_;
  int face_ = -1;  ///< On a sphere, -1 is all of them.
  /// X and Z in metres, or a face's coordinates. Each holds its lower end, and not its upper.
  std::array<Range, 2> spans_{};
};

}  // namespace craton
