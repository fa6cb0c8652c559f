// The trees, shrubs and rocks of a recipe's scatter, in memory or in a file. See docs/scatter.md.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "craton/export.h"

namespace craton {

struct Instance {
  Point position{};  ///< World metres, on the ground.
  /// Degrees about the local vertical, anticlockwise from above. At 0 the model's +X points east.
  float yaw = 0;
  float scale = 1;
  uint32_t kind = 0;  ///< An index into the recipe's `scatter`.
};

struct ScatterOptions {
  /// `--region`. Planes only. It holds its west and north edges, and not the other two.
  std::optional<Region> region;
  std::vector<std::string>
      only;  ///< `--only`: the names of the kinds. Empty: all that are exported.
  BackendOptions backend;
  ProgressCallback progress;
};

/// Called on any thread but never twice at once, and in the same order on every run.
using InstanceCallback = std::function<void(std::span<const Instance>)>;

/// Hands over some instances at a time, kind by kind, in bounded memory. Throws Error: an input
/// Error for bad options, or for a recipe with no scatter.
void place_instances(const Terrain& terrain, const ScatterOptions& options,
                     const InstanceCallback& take);

/// The same, all at once.
std::vector<Instance> make_instances(const Terrain& terrain, const ScatterOptions& options);

struct ScatterCount {
  std::string name;
  int64_t instances = 0;
};

struct ScatterReport {
  WrittenFile file;
  std::vector<ScatterCount> kinds;
  int64_t instances = 0;
  std::string backend;
  double seconds = 0;
};

/// Writes a .csv or a .glb, as `export_terrain` writes its files.
ScatterReport export_scatter(const Terrain& terrain, const ScatterOptions& options,
                             const std::filesystem::path& output);

}  // namespace craton
