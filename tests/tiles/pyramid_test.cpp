// Pyramids, read as the 3D Tiles specification says, with tinygltf for their content.
#include <optional>

#include <glm/geometric.hpp>
#include <glm/trigonometric.hpp>

#include "tests/tiles/tiles_fixture.h"
#include "tests/unit/io/mesh_file.h"

namespace craton::test {
namespace {

struct ReadTile {
  int parent = -1;
  int level = 0;
  bool is_leaf = true;
  std::vector<double> box;
  double error = 0;
  MeshFile mesh;  ///< In the tileset's frame, with Z up.
  size_t ground_triangles = 0;
  size_t ground_vertices = 0;

  [[nodiscard]] glm::dvec3 box_part(size_t i) const {
    return {box.at(3 * i), box.at(3 * i + 1), box.at(3 * i + 2)};
  }

  [[nodiscard]] bool holds(const glm::dvec3& point) const {
    return std::ranges::all_of(std::array{1, 2, 3}, [&](int axis) {
      return std::abs(glm::dot(point - box_part(0), box_part(axis))) <=
             glm::dot(box_part(axis), box_part(axis));
    });
  }

  /// How far along `up` from the point its ground lies, by Möller and Trumbore's ray test.
  [[nodiscard]] std::optional<double> ground_above(const glm::dvec3& point,
                                                   const glm::dvec3& up) const {
    for (size_t i = 0; i < ground_triangles; ++i) {
      const auto [a, b, c] = mesh.triangles[i];
      const glm::dvec3 side = mesh.positions[b] - mesh.positions[a];
      const glm::dvec3 other = mesh.positions[c] - mesh.positions[a];
      const glm::dvec3 from = point - mesh.positions[a];
      const glm::dvec3 across = glm::cross(up, other);
      const double scale = 1 / glm::dot(side, across);
      const double u = glm::dot(from, across) * scale;
      if (u < -1e-4 || u > 1 + 1e-4) continue;
      const double v = glm::dot(up, glm::cross(from, side)) * scale;
      if (v >= -1e-4 && u + v <= 1 + 1e-4) return glm::dot(other, glm::cross(from, side)) * scale;
    }
    return std::nullopt;
  }
};

class Pyramids : public TilesTest {
 protected:
  void make(const std::string& arguments) {
    const json report = tiles("--format 3dtiles -o t " + arguments);
    is_planet = read_json("t/tileset.json")["asset"]["extras"].contains("radius");
    read_tileset("t/tileset.json", -1);
    EXPECT_EQ(report["tiles"], meshes);
    EXPECT_EQ(count_files("t", "*.glb"), meshes);
  }

  [[nodiscard]] glm::dvec3 up_at(const glm::dvec3& point) const {
    return is_planet ? glm::normalize(point) : glm::dvec3(0, 0, 1);
  }

  void expect_boxes_hold_descendants() {
    for (const ReadTile& tile : tree) {
      for (const ReadTile* above = &tile; above != nullptr; above = parent_of(*above)) {
        EXPECT_TRUE(std::ranges::all_of(tile.mesh.positions,
                                        [&](const auto& point) { return above->holds(point); }));
        EXPECT_GE(above->error, tile.error);
      }
    }
  }

  /// Each error bounds the distance to the leaves' vertices, and a root's is not far above it.
  void expect_true_errors() {
    std::vector<double> found(tree.size());
    for (const ReadTile& leaf : tree) {
      for (size_t i = 0; leaf.is_leaf && i < leaf.ground_vertices; ++i) {
        const glm::dvec3& point = leaf.mesh.positions[i];
        for (int above = leaf.parent; above >= 0 && tree[above].ground_triangles > 0;
             above = tree[above].parent) {
          found[above] = std::max(found[above],
                                  std::abs(tree[above].ground_above(point, up_at(point)).value()));
        }
      }
    }
    for (size_t i = 0; i < tree.size(); ++i) {
      EXPECT_LE(found[i], tree[i].error);
      if (tree[i].level == 0 && tree[i].ground_triangles > 0) {
        EXPECT_GT(found[i], tree[i].error / 3);
      }
    }
  }

  /// Returns the widest gap between two leaves.
  double expect_skirts_close_gaps() {
    double widest = 0;
    for (const ReadTile& tile : tree) {
      for (size_t i = tile.ground_triangles; tile.is_leaf && i < tile.mesh.triangles.size();
           i += 2) {
        const glm::dvec3& top = tile.mesh.positions[tile.mesh.triangles[i][1]];
        const glm::dvec3& foot = tile.mesh.positions[tile.mesh.triangles[i][2]];
        EXPECT_GT(glm::dot(tile.mesh.facing(i), top - tile.box_part(0)), 0);
        for (const ReadTile& other : tree) {
          if (!other.is_leaf || other.level >= tile.level || !other.holds(top)) continue;
          const double gap = other.ground_above(top, up_at(top)).value_or(0);
          EXPECT_LT(std::abs(gap), glm::dot(top - foot, up_at(top)));
          widest = std::max(widest, std::abs(gap));
        }
      }
    }
    return widest;
  }

  /// Asks `craton sample` for the ground under one vertex of each tile. Needs `--detail 0`.
  void expect_on_the_ground(const std::string& source, double radius, double within) {
    std::string points;
    std::vector<double> heights;
    for (const ReadTile& tile : tree) {
      if (tile.ground_vertices == 0) continue;
      const glm::dvec3& p = tile.mesh.positions[tile.ground_vertices / 2];
      const json place = is_planet ? json{glm::degrees(std::atan2(p.z, std::hypot(p.x, p.y))),
                                          glm::degrees(std::atan2(p.y, p.x))}
                                   : json{p.x, -p.y};
      points += place[0].dump() + ',' + place[1].dump() + '\n';
      heights.push_back(is_planet ? glm::length(p) - radius : p.z);
      EXPECT_GT(glm::dot(tile.mesh.facing(0), up_at(p)), 0);
      EXPECT_GT(glm::dot(tile.mesh.normals[tile.ground_vertices / 2], up_at(p)), 0.2);
    }
    const json sampled = json::parse(output_of("craton sample --json " + source, points))["rows"];
    ASSERT_EQ(sampled.size(), heights.size());
    for (size_t i = 0; i < heights.size(); ++i)
      EXPECT_NEAR(heights[i], sampled[i][2].get<double>(), within);
  }

  std::vector<ReadTile> tree;
  bool is_planet = false;
  int meshes = 0;
  int tilesets = 0;

 private:
  [[nodiscard]] const ReadTile* parent_of(const ReadTile& tile) const {
    return tile.parent < 0 ? nullptr : &tree[tile.parent];
  }

  void read_tileset(const std::filesystem::path& name, int parent) {
    const json tileset = read_json(name);
    ++tilesets;
    EXPECT_EQ(tileset.at("asset").at("version"), "1.1");
    EXPECT_EQ(tileset.at("root").at("refine"), "REPLACE");
    EXPECT_GE(tileset.at("geometricError"), tileset["root"].at("geometricError"));
    read_tile(tileset["root"], name.parent_path(), parent);
  }

  void read_tile(const json& entry, const std::filesystem::path& folder, int parent) {
    ReadTile tile{.parent = parent,
                  .box = entry.at("boundingVolume").at("box"),
                  .error = entry.at("geometricError")};
    if (parent >= 0) {
      tree[parent].is_leaf = false;
      tile.level = tree[parent].level + (tree[parent].ground_triangles > 0);
    }
    const std::filesystem::path content =
        entry.contains("content") ? folder / entry["content"].at("uri").get<std::string>() : "";
    if (content.extension() == ".glb") read_content(content, tile);
    const auto index = static_cast<int>(tree.size());
    tree.push_back(std::move(tile));
    if (content.extension() == ".json") {
      EXPECT_FALSE(entry.contains("children"));
      read_tileset(content, index);
    }
    const json children = entry.value("children", json::array());
    EXPECT_TRUE(children.empty() || children.size() == (content.empty() ? 6U : 4U));
    for (const json& child : children) read_tile(child, folder, index);
  }

  void read_content(const std::filesystem::path& name, ReadTile& tile) {
    ++meshes;
    MeshFile& mesh = tile.mesh = read_valid_glb(path(name));
    EXPECT_GT(mesh.color_texture.width, 1);
    EXPECT_GT(mesh.normal_texture.width, 1);
    const auto z_up = [](const glm::dvec3& v) { return glm::dvec3(v.x, -v.z, v.y); };
    for (glm::dvec3& position : mesh.positions) position = z_up(mesh.translation + position);
    for (glm::dvec3& normal : mesh.normals) normal = z_up(normal);
    const std::string bytes = read(name);
    const std::string_view key = "\"ground_triangles\":";
    tile.ground_triangles = std::stoul(bytes.substr(bytes.find(key) + key.size(), 10));
    ASSERT_LT(tile.ground_triangles, mesh.triangles.size());
    tile.ground_vertices =
        mesh.positions.size() - (mesh.triangles.size() - tile.ground_triangles) / 2;
  }
};

TEST_F(Pyramids, APlanesBoxesAndErrorsAreTrue) {
  make("hills.toml --depth 2 --resolution 9 --region 5000,-300,900,700");
  EXPECT_EQ(meshes, 21);
  expect_boxes_hold_descendants();
  expect_true_errors();
}

TEST_F(Pyramids, APlanetsBoxesAndErrorsAreTrue) {
  make("globe.toml --depth 2 --resolution 5");
  EXPECT_EQ(meshes, 6 * 21);
  expect_boxes_hold_descendants();
  expect_true_errors();
}

TEST_F(Pyramids, AHeightmapGoesAsDeepAsItsSamples) {
  output_of("craton export hills.toml -o map.f32 --resolution 33x17 --region 0,0,800,400");
  make("map.f32 --resolution 9x5 --max-error 2");
  EXPECT_EQ(meshes, 21);
  for (const ReadTile& tile : tree) EXPECT_TRUE(!tile.is_leaf || tile.error <= 2);
  expect_true_errors();
  expect_on_the_ground("map.f32", 0, 1e-3);
}

TEST_F(Pyramids, FlatGroundHasNoErrorButItsTexels) {
  make("hills.toml --depth 1 --resolution 9 --set surface.elevation=0");
  EXPECT_EQ(tree.front().error, 0);
  EXPECT_EQ(tree.front().ground_triangles, 2U);
  tiles("hills.toml -o paint --depth 1 --set surface.elevation=0 --texel-error --texture-size 11");
  EXPECT_DOUBLE_EQ(read_json("paint/tileset.json")["root"]["geometricError"].get<double>(), 100);
}

TEST_F(Pyramids, AnAreaIsDeepOnlyThereAndSkirtsCloseTheSteps) {
  make("hills.toml --depth 6 --resolution 5 --area 130,-210,5");
  EXPECT_LT(meshes, 100);
  EXPECT_GT(tilesets, 1);
  for (const ReadTile& tile : tree) {
    const double away = std::hypot(tile.box[0] - 130, tile.box[1] - 210);
    EXPECT_TRUE(tile.level < 6 || away < 60);
    EXPECT_TRUE(tile.level == 6 || !tile.is_leaf || !tile.holds({130, 210, tile.box[2]}));
  }
  expect_boxes_hold_descendants();
  EXPECT_GT(expect_skirts_close_gaps(), 1);
}

TEST_F(Pyramids, AnEarthKeepsMillimetresInNestedTilesetsAcrossACubesCorner) {
  const std::string earth = "globe.toml --set surface.radius=6371000";
  make(earth + " --depth 14 --resolution 3 --detail 0 --area 35.264,-135,200");
  EXPECT_GT(tilesets, 8);
  EXPECT_EQ(count_files("t", "tileset.json"), tilesets);
  for (const std::string face : {"nx", "py", "nz"})
    EXPECT_GT(count_files("t", "tile_" + face + "_l14_*"), 0) << face;
  std::erase_if(tree, [](const ReadTile& tile) { return tile.level < 13; });
  expect_on_the_ground(earth, 6371000, 1e-3);
}

TEST_F(Pyramids, APlanetsAreaHasItsBoxesAndSkirtsToo) {
  make("globe.toml --depth 5 --resolution 4 --area 90,0,1");
  EXPECT_EQ(count_files("t", "tile_py_l5_*"), 16);
  EXPECT_EQ(count_files("t", "tile_ny_*"), 1);
  expect_boxes_hold_descendants();
  EXPECT_GT(expect_skirts_close_gaps(), 1);
}

}  // namespace
}  // namespace craton::test
