// Boxes of voxels for tests to look at.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "craton/recipe_io.h"
#include "craton/voxels.h"

namespace craton::test {

inline constexpr BackendOptions on_cpu{.kind = BackendKind::cpu};

inline constexpr std::string_view level_plane = "[surface]\nshape = 'plane'\n";

inline Terrain terrain_of(std::string_view first, std::string_view more = "") {
  return Terrain(parse_recipe(std::string(first).append(more)));
}

/// The caves preset, wrapped around a planet if there is a radius.
inline Recipe cave_recipe(double radius = 0) {
  Recipe recipe = load_source("caves");
  if (radius > 0) {
    recipe.surface.shape = Shape::sphere;
    recipe.surface.radius = radius;
  }
  return recipe;
}

struct Blocks {
  Blocks(const VoxelWorld& of, const VoxelRange& part, const BackendOptions& backend = on_cpu)
      : world(of), range(part), voxels(part.count()) {
    world.fill(range, voxels, backend);
  }

  /// By its place in the world's lattice.
  [[nodiscard]] uint8_t at(int64_t x, int64_t y, int64_t z) const {
    const auto [west, bottom, north] = range.first;
    return voxels.at(((z - north) * range.size[1] + (y - bottom)) * range.size[0] + (x - west));
  }
  [[nodiscard]] bool is_solid(int64_t x, int64_t y, int64_t z) const { return at(x, y, z) > 1; }
  [[nodiscard]] const std::string& name_at(int64_t x, int64_t y, int64_t z) const {
    return world.materials().at(at(x, y, z)).name;
  }

  /// The highest solid voxel of a column, which must have one.
  [[nodiscard]] int64_t top(int64_t x, int64_t z) const {
    int64_t y = range.first[1] + range.size[1] - 1;
    while (!is_solid(x, y, z)) --y;
    return y;
  }

  [[nodiscard]] double share_of(const std::string& name) const {
    const auto& materials = world.materials();
    const auto index = std::ranges::find(materials, name, &VoxelMaterial::name) - materials.begin();
    return static_cast<double>(std::ranges::count(voxels, index)) /
           static_cast<double>(voxels.size());
  }

  template <class Visit>
  void each_column(const Visit& visit) const {
    for (int64_t z = range.first[2]; z < range.first[2] + range.size[2]; ++z) {
      for (int64_t x = range.first[0]; x < range.first[0] + range.size[0]; ++x) visit(x, z);
    }
  }
  /// How many voxels `holds(x, y, z)` for, leaving out the highest layer.
  template <class Test>
  [[nodiscard]] int64_t count_if(const Test& holds) const {
    int64_t count = 0;
    each_column([&](int64_t x, int64_t z) {
      for (int64_t y = 0; y + 1 < range.size[1]; ++y) count += holds(x, range.first[1] + y, z);
    });
    return count;
  }

  VoxelWorld world;
  VoxelRange range;
  std::vector<uint8_t> voxels;
};

/// A mesh with an array for each attribute, which compares and prints well.
struct SplitMesh {
  explicit SplitMesh(const VoxelMesh& mesh) : materials(mesh.materials) {
    for (const MeshVertex& vertex : mesh.vertices) {
      positions.push_back(vertex.position);
      normals.push_back(vertex.normal);
      colors.push_back(vertex.color);
    }
    for (size_t i = 0; i < mesh.indices.size(); i += 3) {
      triangles.push_back({mesh.indices[i], mesh.indices[i + 1], mesh.indices[i + 2]});
    }
  }

  std::vector<std::array<float, 3>> positions;
  std::vector<std::array<float, 3>> normals;
  std::vector<std::array<uint8_t, 4>> colors;
  std::vector<uint8_t> materials;
  std::vector<std::array<uint32_t, 3>> triangles;
};

inline double centre_of(int64_t index, double voxel_size) {
  return (static_cast<double>(index) + 0.5) * voxel_size;
}

}  // namespace craton::test
