// Exported rasters, read back by GDAL and by Craton.
#include <cmath>
#include <map>

#include <gmock/gmock.h>

#include "host/formats/heightmap.h"
#include "tests/unit/io/export_fixture.h"
#include "tests/unit/io/raster_file.h"

namespace craton::test {
namespace {

using RasterExport = ExportTest;
using testing::DoubleNear;
using testing::Pointwise;

const std::vector<std::string> raster_endings{".png", ".r16", ".raw", ".f32", ".tif", ".exr"};

std::vector<double> metres_in(const RasterFile& raster, const ExportReport& report) {
  std::vector<double> metres = raster.values;
  if (const auto& range = report.height_range) {
    for (double& value : metres) value = range->min + value / 65535 * (range->max - range->min);
  }
  return metres;
}

/// The terrain at a raster's samples, for a plane.
std::vector<Sample> samples_under(const Terrain& terrain, const ExportReport& report) {
  std::vector<Point> points;
  for (int row = 0; row < report.height; ++row) {
    for (int column = 0; column < report.width; ++column) {
      points.push_back({report.origin[0] + column * report.spacing[0], 0,
                        report.origin[2] + row * report.spacing[1]});
    }
  }
  return terrain.sample(points, report.detail);
}

TEST_F(RasterExport, FourCornersSurviveEveryWriter) {
  const Terrain terrain = corners();
  for (const std::string& ending : raster_endings) {
    const ExportReport report = save(terrain, "a" + ending);
    const RasterFile raster = read_raster(path("a" + ending));
    EXPECT_EQ(raster.width, 3);
    EXPECT_THAT(metres_in(raster, report),
                Pointwise(DoubleNear(report.height_step.value_or(0) * 0.501),
                          std::vector<double>{10, 20, 30, 170, 200, 250}))
        << ending;
  }
  // Samples are points, so GDAL's corner is half a cell outside the first.
  EXPECT_EQ(read_raster(path("a.tif")).transform, (std::array<double, 6>{-15, 10, 0, 10, 0, -10}));
}

TEST_F(RasterExport, ManyStripsGiveTheSameHeightsAsAPlainFile) {
  const Terrain terrain = hills();
  const ExportOptions options{.resolution = Resolution{1501, 803}};
  for (const auto& [packed, plain] :
       {std::pair{"a.png", "b.r16"}, {"a.tif", "c.f32"}, {"a.exr", "c.f32"}}) {
    save(terrain, packed, options);
    save(terrain, plain, options);
    EXPECT_TRUE(read_raster(path(packed)).values == read_raster(path(plain)).values) << packed;
  }
}

TEST_F(RasterExport, OwnRastersComeBackWithNoFlags) {
  const Terrain terrain = hills();
  const Region region{100, -50, 320, 96};
  const Resolution size{33, 17};
  std::vector<std::pair<std::string, ExportOptions>> cases{
      {"rgb.png", {.resolution = size, .region = region, .encoding = HeightEncoding::terrain_rgb}},
      {"ter.png", {.resolution = size, .region = region, .encoding = HeightEncoding::terrarium}},
      {"unity.raw", {.resolution = Resolution{33}, .region = region, .engine = Engine::unity}},
      {"godot.exr", {.resolution = size, .region = region, .engine = Engine::godot}}};
  for (const std::string& ending : raster_endings) {
    cases.push_back({"a" + ending, {.resolution = size, .region = region}});
  }
  for (const auto& [name, options] : cases) {
    const ExportReport report = save(terrain, name, options);
    const Heightmap map = read_heightmap({.path = path(name)});
    EXPECT_EQ(all_of(map.warnings), "");
    EXPECT_EQ((std::array{map.spacing_x, map.spacing_z}), report.spacing) << name;
    const std::vector<Sample> truth = samples_under(terrain, report);
    double worst = 0;
    for (size_t i = 0; i < truth.size(); ++i) {
      worst = std::max<double>(worst, std::abs(map.samples.at(i) - truth[i].height));
    }
    EXPECT_NEAR(worst, *report.measured_error, report.height_step ? 1e-5 : 0) << name;
    EXPECT_LE(*report.measured_error, report.height_step.value_or(0) * 0.501) << name;
  }
}

TEST_F(RasterExport, AHeightmapPassesThroughExactly) {
  RasterFile source{61, 43, 1, "Float32", {}, {{0, 6.7213, 0, 0, 0, -6.0599}}};
  for (int i = 0; i < 61 * 43; ++i) source.values.push_back(static_cast<float>(std::sin(i) * 1234));
  write_with_gdal(path("in.tif"), "GTiff", source);
  save(Terrain(load_source(path("in.tif").string())), "out.f32");
  EXPECT_EQ(read_raster(path("out.f32")).values, source.values);

  save(hills(), "first.png", {.resolution = Resolution{50}, .height_range = Range{-70, 70}});
  save(Terrain(load_source(path("first.png").string())), "second.png",
       {.height_range = Range{-70, 70}});
  EXPECT_TRUE(read("first.png") == read("second.png"));
}

TEST_F(RasterExport, EveryMapInEveryFormat) {
  const Terrain terrain = hills();
  for (const Map map : {Map::normal, Map::slope, Map::color, Map::splat, Map::biome}) {
    for (const std::string& ending : raster_endings) {
      const ExportReport report =
          save(terrain, "a" + ending, {.resolution = Resolution{9, 5}, .map = map});
      const RasterFile raster = read_raster(path("a" + ending));
      const double top = raster.type == "Byte" ? 255 : raster.type == "UInt16" ? 65535 : 0;
      std::vector<double> expected;
      const auto add = [&](double value, double low, double high) {
        expected.push_back(top == 0 ? value : (value - low) / (high - low) * top);
      };
      for (const Sample& sample : samples_under(terrain, report)) {
        const auto [x, y, z] = sample.normal;
        if (map == Map::normal) {
          for (const double part : {x, -z, y}) add(part, -1, 1);
        } else if (map == Map::slope) {
          add(sample.slope, 0, 90);
        } else if (map == Map::color) {
          for (const double srgb : sample.color) {
            add(top == 0 ? std::pow((srgb / 255 + 0.055) / 1.055, 2.4) : srgb / 255, 0, 1);
          }
        } else if (map == Map::splat) {
          for (const double weight : sample.material_weights) add(weight / 255, 0, 1);
        } else {
          expected.push_back(sample.biome);
        }
      }
      EXPECT_THAT(raster.values, Pointwise(DoubleNear(top == 0 ? 1e-5 : 0.51), expected))
          << ending << " map " << static_cast<int>(map);
    }
  }
}

TEST_F(RasterExport, APlanetAsOneEquirectangularMap) {
  const Terrain terrain = globe();
  const ExportOptions options{.resolution = Resolution{13}, .detail = 0};
  save(terrain, "height.tif", options);
  ExportOptions normal_options = options;
  normal_options.map = Map::normal;
  save(terrain, "normal.tif", normal_options);
  const RasterFile heights = read_raster(path("height.tif"));
  const RasterFile normals = read_raster(path("normal.tif"));
  ASSERT_EQ(heights.height, 7);
  EXPECT_EQ(heights.transform, (std::array<double, 6>{-195, 30, 0, 105, 0, -30}));
  EXPECT_TRUE(mentions(heights.projection, {"GEOGCS", ",1000,"}));
  for (int row = 0; row < 7; ++row) {
    for (int column = 0; column < 13; ++column) {
      const double latitude = 90 - 30 * row;
      const double longitude = 30 * column - 180;
      const Point up = direction_at(latitude, longitude);
      const Sample truth = terrain.sample(std::span(&up, 1))[0];
      EXPECT_NEAR(heights.at(column, row), truth.height, 1e-3);
      const std::array axes{direction_at(0, longitude + 90),
                            latitude > 0 ? direction_at(90 - latitude, longitude + 180)
                                         : direction_at(latitude + 90, longitude),
                            up};
      for (int band = 0; band < 3; ++band) {
        const auto [x, y, z] = axes[band];
        EXPECT_NEAR(normals.at(column, row, band),
                    x * truth.normal[0] + y * truth.normal[1] + z * truth.normal[2], 1e-4);
      }
    }
  }
}

TEST_F(RasterExport, CubeFacesShareTheBitsOfTheirEdges) {
  const Terrain terrain = globe();
  const ExportReport report =
      save(terrain, "a.f32", {.resolution = Resolution{11}, .cube_faces = true});
  EXPECT_EQ(report.files.size(), 12);
  std::map<std::string, RasterFile> faces;
  for (const std::string name : {"px", "nx", "py", "ny", "pz", "nz"}) {
    faces[name] = read_raster(path("a_" + name + ".f32"));
  }
  for (int i = 0; i <= 10; ++i) {
    for (const auto& [left, right] :
         {std::pair{"pz", "px"}, {"px", "nz"}, {"nz", "nx"}, {"nx", "pz"}}) {
      EXPECT_EQ(faces[left].at(10, i), faces[right].at(0, i));
    }
    EXPECT_EQ(faces["py"].at(i, 10), faces["pz"].at(i, 0));
    EXPECT_EQ(faces["ny"].at(i, 0), faces["pz"].at(i, 10));
  }
  const Point east{1, 0, 0};
  EXPECT_EQ(faces["px"].at(5, 5), terrain.sample(std::span(&east, 1), report.detail)[0].height);
}

TEST_F(RasterExport, EachImportersFormulaRecoversTheMetres) {
  const Terrain terrain = hills();
  ExportReport report;
  RasterFile raster;
  const auto typed = [&](const std::string& name) {
    return std::stod(std::ranges::find(report.import_values, name, &ImportValue::name)->value);
  };
  const auto export_for = [&](Engine engine, const std::string& name, int side) {
    report = save(
        terrain, name,
        {.resolution = Resolution{side}, .region = Region{100, 200, 500, 500}, .engine = engine});
    raster = read_raster(path(name));
  };
  const auto expect_metres = [&](const auto& metres_at) {
    const std::vector<Sample> truth = samples_under(terrain, report);
    for (int i = 0; i < static_cast<int>(truth.size()); ++i) {
      ASSERT_NEAR(metres_at(i % raster.width, i / raster.width), truth[i].height,
                  report.height_step.value_or(0) * 0.501);
    }
  };

  export_for(Engine::unity, "a.raw", 33);
  expect_metres([&](int x, int y) {
    return typed("Position Y") + raster.at(x, 32 - y) / 65536 * typed("Terrain Size Y");
  });
  EXPECT_EQ(typed("Position Z") + typed("Terrain Size Z"), -200);

  export_for(Engine::unreal, "b.png", 127);
  expect_metres([&](int x, int y) {
    return (typed("Location Z") + (raster.at(x, y) - 32768) / 128 * typed("Scale Z")) / 100;
  });
  EXPECT_NEAR(typed("Scale X") * 126, 50000, 1e-3);

  export_for(Engine::godot, "c.r16", 64);
  expect_metres([&](int x, int y) {
    return std::lerp(typed("R16 Range X"), typed("R16 Range Y"), raster.at(x, y) / 65535);
  });
  export_for(Engine::godot, "d.exr", 64);
  EXPECT_EQ(raster.bands, 3);
  expect_metres([&](int x, int y) { return raster.at(x, y, x % 3); });
  EXPECT_NEAR(typed("Vertex Spacing") * 63, 500, 1e-6);
}

TEST_F(RasterExport, EnginesGetTheirSizesAndConventions) {
  EXPECT_EQ(save(corners(), "a.raw", {.engine = Engine::unity}).height, 33);
  EXPECT_EQ(save(corners(), "a.png", {.engine = Engine::unreal}).height, 127);

  ExportOptions options{.resolution = Resolution{15}, .map = Map::normal};
  save(hills(), "opengl.png", options);
  options.engine = Engine::unreal;
  save(hills(), "directx.png", options);
  EXPECT_NEAR(
      read_raster(path("opengl.png")).at(3, 4, 1) + read_raster(path("directx.png")).at(3, 4, 1),
      65535, 1);

  options.map = Map::splat;
  EXPECT_EQ(save(hills(), "paint.png", options).files.size(), 4);
  const RasterFile grass = read_raster(path("paint_layer0.png"));
  const RasterFile sand = read_raster(path("paint_layer1.png"));
  for (size_t i = 0; i < size_t{15} * 15; ++i) ASSERT_EQ(grass.values[i] + sand.values[i], 255);
  EXPECT_TRUE(mentions(read("paint_layer1.png.json"), {R"("../\"sand\"")"}));
}

TEST_F(RasterExport, ClippingAndTerracesAreWarnedOf) {
  const Terrain terrain = corners();
  EXPECT_EQ(all_of(save(terrain, "a.r16").warnings), "");
  const ExportReport clipped = save(terrain, "a.r16", {.height_range = Range{15, 200}});
  EXPECT_EQ(clipped.clipped_samples, 2);
  EXPECT_EQ(clipped.measured_error, 50);
  EXPECT_TRUE(mentions(all_of(clipped.warnings), {"clipped", "`height_range` 10,250"}));
  EXPECT_EQ(read_raster(path("a.r16")).at(2, 1), 65535);
  const ExportReport coarse = save(terrain, "a.png", {.height_range = Range{0, 65535}});
  EXPECT_EQ(coarse.height_step, 1);
  EXPECT_TRUE(mentions(all_of(coarse.warnings), {"terraces"}));
}

}  // namespace
}  // namespace craton::test
