// A recipe made ready to evaluate: its Program, and the facts about it that jobs need.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "craton/recipe.h"
#include "cuda/terrain/program.h"

namespace craton {

/// Part of a plane in metres, from its north-west corner.
struct Extent {
  double west = 0;
  double north = 0;
  double width = 0;
  double depth = 0;
};

/// How far a heightmap layer strays from coarser copies of itself, in the file's metres.
struct HeightmapDetail {
  double spacing = 0;
  /// Entry `i` is for a copy that keeps one sample in 2^(i + 1) along each axis.
  std::vector<float> errors;
};

/// Immutable once compiled, so any number of threads and backends can share one.
struct CompiledTerrain {
  Recipe recipe;

  /// The three blocks that a device needs a copy of.
  Program program{};
  std::vector<Octave> octaves;
  std::vector<float> heightmap_samples;

  /// A plane's default export, centred on the origin.
  Extent extent;
  /// Where `extent` is a heightmap's: its own grid and its size in samples, else a size of 0.
  Grid native_grid;
  int64_t native_width = 0;
  int64_t native_height = 0;

  /// No height anywhere lies outside these. They are proved, and so loose.
  Range height_bounds;
  /// One for each of the Program's layers; empty for those of noise.
  std::vector<HeightmapDetail> heightmap_details;
  /// The names behind the splat channels, in order.
  std::vector<std::string> materials;
  std::vector<std::string> warnings;
  std::vector<std::string> marked_warnings;

  /// For the CPU. A device makes its own from its copies.
  [[nodiscard]] ProgramView view() const {
    return {&program, octaves.data(), heightmap_samples.data()};
  }
  [[nodiscard]] bool is_sphere() const { return recipe.surface.shape == Shape::sphere; }
};

using TerrainPtr = std::shared_ptr<const CompiledTerrain>;

}  // namespace craton
