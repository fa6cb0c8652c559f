// A recipe made ready to evaluate: its Program, and the facts about it that jobs need.
#pragma once

#include <cstring>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "craton/terrain.h"
#include "cuda/terrain/program.h"
#include "host/base/seed.h"

namespace craton {

namespace drainage {
class DrainageField;
}
struct DeviceProgram;
struct Model;

/// Part of a plane in metres, from its north-west corner.
struct Extent {
  double west = 0;
  double north = 0;
  double width = 0;
  double depth = 0;
};

/// Filled on first use, by `halving_errors`. Only the viewer and pyramids need them.
struct HalvingErrors {
  std::once_flag measured;
  std::vector<float> errors;
};

struct HeightmapDetail {
  double spacing = 0;  ///< Metres.
  std::shared_ptr<HalvingErrors> halvings;
};

/// One enabled entry of the recipe's scatter. Its ScatterProgram has the same index.
struct ScatterKind {
  size_t entry = 0;  ///< In the recipe.
  std::string name;  ///< Never empty.
  Seed seed;
  std::shared_ptr<const Model> file_model;  ///< Null for a built-in model.
  double height = 0;                        ///< Of the model, at a scale of 1.
  double radius = 0;                        ///< Of the sphere about its origin that holds it.
};

/// Immutable once compiled, so any number of threads and backends can share one.
struct CompiledTerrain {
  Recipe recipe;

  /// The four buffers that a device needs a copy of.
  Program program{};
  std::vector<Octave> octaves;
  std::vector<float> heightmap_samples;
  std::vector<TableUnit> tables;

  /// A plane's default export, centred on the origin.
  Extent extent;
  /// Set for a planet that is laid flat. Only its recipe and its Program are then a sphere's.
  std::optional<Area> area;
  /// If `extent` is a heightmap's, that map's grid and size in samples. Otherwise the size is 0.
  Grid native_grid;
  int64_t native_width = 0;
  int64_t native_height = 0;
  bool is_bare_heightmap = false;  ///< That map's heights are the terrain's.

  /// Conservative bounds on every height, and so loose.
  Range height_bounds;
  /// One for each of the Program's layers; empty for those of noise.
  std::vector<HeightmapDetail> heightmap_details;
  /// The names behind the splat channels, in order.
  std::vector<std::string> materials;
  std::vector<std::string> warnings;
  /// Null without drainage. It holds the cache that all of the CPU's work shares.
  std::shared_ptr<const drainage::DrainageField> drainage;
  std::vector<std::string> marked_warnings;
  /// The names of the Program's layers.
  std::vector<std::string> layer_names;
  std::vector<ScatterKind> scatter;
  Range sculpted_rise;                        ///< Bounds on what sculpts add to the layers.
  std::vector<Vec3<double>> sculpted_places;  ///< The vertices of those that change heights.

  /// Appends an array to `tables`, which ends the life of any view or pointer into them.
  template <class T>
  TableOffset add_table(std::span<const T> values) {
    const size_t first = tables.size();
    tables.resize(first + values.size_bytes() / sizeof(TableUnit) + 1);
    if (!values.empty()) std::memcpy(&tables[first], values.data(), values.size_bytes());
    return static_cast<TableOffset>(first);
  }
  template <class T>
  T* table(TableOffset offset) {
    return reinterpret_cast<T*>(&tables[offset]);
  }

  /// Host pointers. A GPU builds its own view from its copies.
  [[nodiscard]] ProgramView view() const {
    return {&program, octaves.data(), heightmap_samples.data(), tables.data()};
  }
  /// The same, with its drainage.
  [[nodiscard]] DeviceProgram on_cpu() const;
  [[nodiscard]] bool is_sphere() const { return recipe.surface.shape == Shape::sphere && !area; }
  /// Of the shape that grids, meshes and voxels lie on: 0 unless `is_sphere`.
  [[nodiscard]] double shape_radius() const { return is_sphere() ? program.radius : 0; }
};

using TerrainPtr = std::shared_ptr<const CompiledTerrain>;

}  // namespace craton
