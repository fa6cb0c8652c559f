// Streams the instances of a window, for a file of their own or for a mesh's.
#pragma once

#include "host/formats/mesh/glb_instances.h"
#include "host/jobs/scatter/scatter_window.h"

namespace craton {

/// Some kinds of a terrain's scatter, with their models. It does not change, so tiles share one.
class ScatterPlan {
 public:
  /// Those named, or with none all that are exported. `detail` is that of the built-in models.
  /// Throws an input Error for an unknown name, or if that leaves no kind.
  ScatterPlan(const CompiledTerrain& terrain, const std::vector<std::string>& names, int detail);

  /// The places that would be tried. Throws an input Error, with `remedy`, if they are over
  /// `limit`.
  [[nodiscard]] uint64_t count_places(const ScatterWindow& window, double limit,
                                      std::string_view remedy) const;
  /// With `reports`, it is a stage of the job's progress. Either way the job can cancel it.
  void stream(Job& job, const ScatterWindow& window, bool reports,
              const InstanceCallback& take) const;
  /// The job and the window outlive it.
  [[nodiscard]] InstanceSource source(Job& job, const ScatterWindow& window, bool reports) const;

  [[nodiscard]] const std::vector<InstancedModel>& models() const { return models_; }
  /// No model reaches further from its origin, in metres.
  [[nodiscard]] double reach() const { return reach_; }
  /// For a tile job's settings: text that changes whenever the instances or their models would.
  [[nodiscard]] std::string settings(const CompiledTerrain& terrain) const;

 private:
  std::vector<size_t> kinds_;
  std::vector<PatchGrid> grids_;
  std::vector<InstancedModel> models_;
  double reach_ = 0;
};

/// The most places that one file of a mesh or of instances may try.
inline constexpr double most_places_in_mesh = 1e8;
inline constexpr double most_scatter_places = 2e10;

}  // namespace craton
