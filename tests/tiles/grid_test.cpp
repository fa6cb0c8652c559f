// Grids of tiles, put together from what their manifests say and compared with single exports.
#include <map>

#include <glm/geometric.hpp>

#include "tests/tiles/tiles_fixture.h"
#include "tests/unit/io/mesh_file.h"

namespace craton::test {
namespace {

class TileGrids : public TilesTest {
 protected:
  /// Of headerless tiles. A sample that two tiles share must be the same in both.
  std::string assemble(const std::string& folder, const std::string& face = "") {
    const json manifest = read_json(folder + "/manifest.json");
    const size_t pixel =
        manifest["channels"].get<size_t>() * (manifest["sample_type"] == "uint16" ? 2 : 4);
    const size_t width = manifest["width"];
    const size_t height = manifest["height"];
    const size_t row_bytes = manifest["tile_size"][0].get<size_t>() * pixel;
    const size_t rows = manifest["tile_size"][1];
    const bool south_first = manifest["first_row"] == "south";
    std::string whole(width * height * pixel, 0);
    for (const bool checks : {false, true}) {
      for (const json& tile : manifest["tiles"]) {
        if (tile.value("face", "") != face) continue;
        const std::string bytes = read(folder + '/' + tile["file"].get<std::string>());
        EXPECT_EQ(bytes.size(), rows * row_bytes);
        for (size_t row = 0; row < rows; ++row) {
          const size_t in_whole = tile["row"].get<size_t>() + (south_first ? rows - 1 - row : row);
          const size_t at = (in_whole * width + tile["column"].get<size_t>()) * pixel;
          if (checks) {
            EXPECT_EQ(whole.compare(at, row_bytes, bytes, row * row_bytes, row_bytes), 0);
          }
          whole.replace(at, row_bytes, bytes, row * row_bytes, row_bytes);
        }
      }
    }
    return whole;
  }

  void expect_as_one_export(const std::string& common, const std::string& format,
                            const std::string& tiling, const std::string& resolution) {
    output_of("rm -rf t; craton tiles " + common + " -o t --format " + format + ' ' + tiling);
    output_of("craton export " + common + " -o one." + format + " --resolution " + resolution);
    EXPECT_TRUE(assemble("t") == read("one." + format)) << common << ' ' << tiling;
  }

  /// Vertices within `step` of each other become one, and must have the same normal.
  MeshFile joined_meshes(const std::string& folder, double step) {
    MeshFile all;
    const json manifest = read_json(folder + "/manifest.json");
    for (const json& tile : manifest["tiles"]) {
      const MeshFile mesh = read_valid_glb(path(folder) / tile["file"].get<std::string>());
      const json& stated = tile["mesh_origin"];
      const glm::dvec3 origin(stated[0].get<double>(), stated[1].get<double>(),
                              stated[2].get<double>());
      const size_t first = all.positions.size();
      for (size_t i = 0; i < mesh.positions.size(); ++i) {
        glm::dvec3 position = origin + mesh.positions[i];
        for (size_t other = 0; other < first; ++other) {
          if (std::abs(all.positions[other].x - position.x) > step ||
              glm::distance(all.positions[other], position) > step)
            continue;
          position = all.positions[other];
          EXPECT_EQ(all.normals[other], mesh.normals[i]);
        }
        all.positions.push_back(position);
        all.normals.push_back(mesh.normals[i]);
      }
      for (const auto [a, b, c] : mesh.triangles)
        all.triangles.push_back({first + a, first + b, first + c});
    }
    return all;
  }
};

constexpr const char* odd_region = "hills.toml --region -123.4,56.7,1000.1,777.7";

TEST_F(TileGrids, RastersEqualOneExportInBothEdgeModes) {
  for (const char* format : {"r16", "f32"}) {
    expect_as_one_export(odd_region, format, "--grid 3x2 --resolution 24x31", "70x61");
    expect_as_one_export(odd_region, format, "--grid 3x2 --resolution 24x31 --edges butted",
                         "72x62");
  }
  expect_as_one_export("hills.toml --map normal --detail 3", "f32", "--grid 2x3 --resolution 9",
                       "17x25");
  expect_as_one_export("globe.toml", "r16", "--grid 4x2 --resolution 9", "33x17");
}

TEST_F(TileGrids, CubeFacesEqualOneExport) {
  output_of("craton tiles globe.toml -o t --format r16 --cube-faces --grid 2 --resolution 10");
  output_of("craton export globe.toml -o one.r16 --cube-faces --resolution 19");
  for (const std::string face : {"px", "nx", "py", "ny", "pz", "nz"}) {
    EXPECT_TRUE(assemble("t", face) == read("one_" + face + ".r16")) << face;
  }
}

TEST_F(TileGrids, ImagesHoldTheSameSamplesAndGeoTiffsTheirOwnPlaces) {
  const std::string job = std::string(odd_region) + " --grid 2x2 --resolution 12 -o ";
  for (const std::string format : {"png", "r16", "tif", "f32", "exr"}) {
    tiles((job + format).append(" --format ").append(format));
  }
  output_of(R"(set -e
    gdal_translate -q -of ENVI png/tile_x1_y0.png a.bin && cmp a.bin r16/tile_x1_y0.r16
    gdalbuildvrt -q all.vrt tif/*.tif && gdal_translate -q -of ENVI all.vrt b.bin
    craton export exr/tile_x0_y1.exr -o c.f32 && cmp c.f32 f32/tile_x0_y1.f32)");
  EXPECT_TRUE(read("b.bin") == assemble("f32"));
}

TEST_F(TileGrids, ShardsShareTheHeightRangeOfOneExport) {
  const json one = json::parse(
      output_of("craton export --json -o one.r16 --resolution 41 " + std::string(odd_region)));
  const std::string job = std::string(odd_region) + " -o t --format r16 --grid 2x2 --resolution 21";
  for (const char* shard : {"0/3", "1/3", "2/3"}) {
    EXPECT_EQ(tiles(job + " --shard " + shard)["height_range"], one["height_range"]);
  }
  EXPECT_EQ(tiles(job)["made"], 0);
  EXPECT_EQ(read_json("t/manifest.json")["height_range"], one["height_range"]);
  EXPECT_TRUE(assemble("t") == read("one.r16"));
}

TEST_F(TileGrids, AHeightmapKeepsItsOwnSamples) {
  output_of("craton export hills.toml -o map.f32 --resolution 25x13");
  tiles("map.f32 -o t --format f32 --grid 4x3");
  EXPECT_TRUE(assemble("t") == read("map.f32"));
}

TEST_F(TileGrids, TheManifestPlacesEachTileInTheWorld) {
  tiles(std::string(odd_region) +
        " -o t --format f32 --grid 3x2 --resolution 5 --edges butted --detail 0");
  const json manifest = read_json("t/manifest.json");
  ASSERT_EQ(manifest["tiles"].size(), 6U);
  for (const json& tile : manifest["tiles"]) {
    const std::string name = "tile_x" + tile["x"].dump() + "_y" + tile["y"].dump() + ".f32";
    EXPECT_EQ(tile["file"], name);
    const std::string bytes = read("t/" + name);
    for (const auto& [corner, offset] : {std::pair{"north_west", 0}, {"south_east", 96}}) {
      const std::string point = tile[corner][0].dump() + ',' + tile[corner][1].dump();
      float stored = 0;
      bytes.copy(reinterpret_cast<char*>(&stored), sizeof(stored), offset);
      EXPECT_EQ(std::stof(output_of("craton sample hills.toml | tail -1 | cut -d, -f3", point)),
                stored);
    }
  }
}

TEST_F(TileGrids, CompactedMeshesShareBorderVerticesAndNormals) {
  // Only the rim of the whole is left open.
  for (const std::string compaction : {"--max-error 4", "--flat-angle 25 --core-spacing 8"}) {
    const json report =
        tiles(std::string(odd_region) + " -o t --force --grid 3x2 --resolution 17 " + compaction);
    EXPECT_LT(report["triangles"], 6 * 2 * 16 * 16 * 0.9);
    const MeshFile all = joined_meshes("t", 0);
    const auto [low, high] = all.bounds();
    std::set<std::array<double, 2>> rim;
    for (const glm::dvec3& p : all.positions) {
      if (p.x == low.x || p.x == high.x || p.z == low.z || p.z == high.z) rim.insert({p.x, p.z});
    }
    EXPECT_EQ(all.unpaired_edges(), rim.size()) << compaction;
  }
}

TEST_F(TileGrids, APlanetsMeshesCloseUp) {
  tiles("globe.toml -o t --grid 2 --resolution 9 --max-error 15");
  EXPECT_EQ(joined_meshes("t", 0).unpaired_edges(), 0U);
  // So fine a tolerance gives each tile an origin of its own.
  tiles("globe.toml -o own --grid 2 --resolution 5 --max-error 0.001");
  EXPECT_NE(read_json("own/manifest.json")["tiles"][0]["mesh_origin"][0], 0);
  EXPECT_EQ(joined_meshes("own", 1e-3).unpaired_edges(), 0U);
}

TEST_F(TileGrids, UnityGetsSharedEdgesAndRowsFromTheSouth) {
  tiles("hills.toml -o t --for unity --grid 2x3 --resolution 33 --region 0,0,200,300");
  output_of("craton export hills.toml -o one.raw --resolution 65x97 --region 0,0,200,300");
  EXPECT_TRUE(assemble("t") == read("one.raw"));
  const json manifest = read_json("t/manifest.json");
  EXPECT_EQ(manifest["import"]["Terrain Size Z"], "100");
  const json& north_east = manifest["tiles"][1];
  EXPECT_EQ(north_east["file"], "tile_1_2.raw");
  EXPECT_EQ(north_east["import"], json({{"Position X", "100"}, {"Position Z", "-100"}}));
  expect_refused("craton tiles hills.toml -o u --for unity --resolution 100", {"Unity", "129"});
  expect_refused("craton tiles hills.toml -o u --for unity --edges butted", {"--edges", "Unity"});
}

TEST_F(TileGrids, UnrealGetsButtedTilesThatAddUpToWholeComponents) {
  const json fitted = tiles("hills.toml -o t --for unreal --grid 2x2 --dry-run");
  const int quads = std::stoi(fitted["import"]["Section Size"].get<std::string>());
  EXPECT_EQ((2 * fitted["width"].get<int>() - 1) % quads, 0);
  EXPECT_TRUE(
      mentions(tiles("hills.toml -o t --for unreal --grid 2x2 --resolution 30")["warnings"].dump(),
               {"pad", "--resolution 32"}));
  EXPECT_EQ(read_json("t/manifest.json")["edges"], "butted");
  EXPECT_EQ(count_files("t", "tile_x?_y?.png"), 4);
  tiles("hills.toml -o paint --for unreal --grid 2x2 --resolution 32 --map splat");
  EXPECT_EQ(count_files("paint", "tile_layer[01]_x?_y?.png"), 8);
  EXPECT_EQ(read_json("paint/manifest.json")["names"], json::array({"grass", "../\"sand\""}));
  expect_refused("craton tiles hills.toml -o u --for unreal --edges shared --resolution 30",
                 {"Unreal"});
}

TEST_F(TileGrids, GodotGetsWholeRegionsAroundItsOrigin) {
  tiles("hills.toml -o t --for godot --grid 2x2 --resolution 64 --region 0,0,254,254");
  const json manifest = read_json("t/manifest.json");
  EXPECT_EQ(manifest["import"]["Region Size"], "64");
  EXPECT_EQ(manifest["import"]["Vertex Spacing"], "2");
  EXPECT_EQ(manifest["tiles"][1]["file"], "tile_x1_y0.exr");
  EXPECT_EQ(manifest["tiles"][1]["import"],
            json({{"Import Position X", "0"}, {"Import Position Z", "-128"}}));
  expect_refused("craton tiles hills.toml -o u --for godot --resolution 65", {"--resolution 64"});
}

TEST_F(TileGrids, ResamplingAHeightmapIsWarnedOf) {
  output_of("craton export hills.toml -o dem.tif --resolution 20");
  EXPECT_TRUE(
      mentions(tiles("dem.tif -o a --format f32")["warnings"].dump(), {"20 x 20 to 21 x 21"}));
  EXPECT_TRUE(tiles("dem.tif -o b --format f32 --edges butted")["warnings"].empty());
}

TEST_F(TileGrids, OptionsOutOfPlaceAreRefusedBeforeAnyFile) {
  const std::map<std::string, std::string_view> cases{
      {"hills.toml --format glb --edges butted", "gaps"},
      {"hills.toml --format f32 --depth 2", "--depth"},
      {"hills.toml --format f32 --max-error 1", "--max-error"},
      {"hills.toml --depth 1 --grid 2x2", "--grid"},
      {"hills.toml --depth 1 --map slope", "--map"},
      {"hills.toml --depth 2 --area 9000,0,10", "outside"},
      {"hills.toml --grid 0x2", "--grid"},
      {"hills.toml --grid 2000000x2", "--grid"},
      {"hills.toml --shard 3/3", "less than N"},
      {"hills.toml --shard 3", "I/N"},
      {"hills.toml --format f32 --grid 100000x100000", "disk"},
      {"globe.toml --depth 16", "disk"},
      {"globe.toml --depth 2 --area 91,0,10", "latitude"},
      {"globe.toml --depth 1 --max-error 1e-9", "float32"},
      {"globe.toml --depth 24 --area 0,0,0", "Lower --depth"},
      {"globe.toml --format glb --grid 2x3", "square"},
  };
  for (const auto& [arguments, cause] : cases)
    expect_refused("craton tiles -o t " + arguments, {cause});
  expect_refused("craton tiles hills.toml -o globe.toml", {"not a folder"});
  EXPECT_EQ(files().size(), 2U);
}

}  // namespace
}  // namespace craton::test
