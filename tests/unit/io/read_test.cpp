// Heightmaps as other programs write them.
#include <cmath>
#include <fstream>

#include <gmock/gmock.h>

#include "host/formats/heightmap.h"
#include "tests/unit/io/export_fixture.h"
#include "tests/unit/io/raster_file.h"

namespace craton::test {
namespace {

using testing::ElementsAre;
using testing::ElementsAreArray;

/// Whole numbers under 128, which every type holds, and no symmetry.
RasterFile uneven_raster(int width, int height, const std::string& type) {
  RasterFile raster{width, height, 1, type};
  for (int i = 0; i < width * height; ++i) raster.values.push_back((i * 7 + i / width * 3) % 127);
  return raster;
}

class HeightmapRead : public ExportTest {
 protected:
  Heightmap load(const std::string& name, HeightmapSource source = {}) {
    source.path = path(name);
    return read_heightmap(source);
  }
  Heightmap through(const std::string& name, const RasterFile& raster,
                    const std::vector<const char*>& options = {}, HeightmapSource source = {}) {
    const std::string ending = path(name).extension();
    write_with_gdal(path(name),
                    ending == ".png"   ? "PNG"
                    : ending == ".asc" ? "AAIGrid"
                                       : "GTiff",
                    raster, options);
    return load(name, std::move(source));
  }
};

TEST_F(HeightmapRead, EveryKindOfGreyPng) {
  const RasterFile gray = uneven_raster(5, 4, "Byte");
  for (const char* type : {"Byte", "UInt16"}) {
    for (const int bands : {1, 2, 3, 4}) {
      RasterFile image{5, 4, bands, type};
      for (const double value : gray.values) {
        image.values.insert(image.values.end(), bands, value);
        if (bands % 2 == 0) image.values.back() = 200;
      }
      EXPECT_THAT(through("a.png", image).samples, ElementsAreArray(gray.values)) << type << bands;
    }
  }
  EXPECT_THAT(through("b.png", {.width = 2,
                                .height = 2,
                                .type = "Byte",
                                .values = {0, 1, 2, 1},
                                .gray_palette = {9, 200, 50}})
                  .samples,
              ElementsAre(9, 200, 50, 200));
}

TEST_F(HeightmapRead, CodesSpanTheHeightRange) {
  const HeightmapSource range{.height_range = Range{-100, 410}};
  EXPECT_THAT(through("a.png", {2, 2, 1, "Byte", {0, 1, 50, 255}}, {}, range).samples,
              ElementsAre(-100, -98, 0, 410));
  const RasterFile deep{2, 2, 1, "UInt16", {0, 257, 12850, 65535}};
  EXPECT_THAT(through("b.png", deep, {}, range).samples, ElementsAre(-100, -98, 0, 410));
  EXPECT_THAT(through("c.tif", deep, {}, range).samples, ElementsAre(-100, -98, 0, 410));
  EXPECT_TRUE(mentions(all_of(load("b.png").warnings), {"height_range", "spacing"}));
}

TEST_F(HeightmapRead, TerrainRgbAndTerrarium) {
  const RasterFile image{2, 2, 3, "Byte", {1, 134, 160, 1, 134, 171, 128, 0, 0, 137, 219, 68}};
  for (const char* name : {"a.png", "a.tif"}) {
    const auto mapbox = through(name, image, {}, {.encoding = HeightEncoding::terrain_rgb}).samples;
    EXPECT_EQ(mapbox[0], 0);
    EXPECT_EQ(mapbox[1], 1.1F);
    const auto terrarium = load(name, {.encoding = HeightEncoding::terrarium}).samples;
    EXPECT_EQ(terrarium[2], 0);
    EXPECT_EQ(terrarium[3], 2523.265625F);
    EXPECT_TRUE(mentions(refusal_of([&] { load(name); }), {name, "encoding"}));
  }
}

TEST_F(HeightmapRead, EveryLayoutOfTiff) {
  const std::vector<std::vector<const char*>> layouts{
      {},
      {"COMPRESS=LZW", "PREDICTOR=2", "BLOCKYSIZE=5"},
      {"COMPRESS=DEFLATE", "TILED=YES", "BLOCKXSIZE=16", "BLOCKYSIZE=16", "ENDIANNESS=BIG"},
      {"COMPRESS=ZSTD", "BIGTIFF=YES"},
      {"COMPRESS=PACKBITS", "BIGTIFF=YES", "ENDIANNESS=BIG"}};
  for (const char* type : {"Byte", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float64"}) {
    RasterFile raster = uneven_raster(37, 21, type);
    if (type[0] == 'I' || type[0] == 'F') raster.values[3] = -77;
    for (size_t i = 0; i < layouts.size(); ++i) {
      const Heightmap map = through("A.TIFF", raster, layouts[i]);
      EXPECT_EQ(map.width, 37);
      EXPECT_THAT(map.samples, ElementsAreArray(raster.values)) << type << " layout " << i;
    }
  }
  const RasterFile halves = uneven_raster(9, 5, "Float32");
  EXPECT_THAT(through("h.tif", halves, {"NBITS=16"}).samples, ElementsAreArray(halves.values));
  for (const char* order : {"INTERLEAVE=BAND", "INTERLEAVE=PIXEL"}) {
    EXPECT_THAT(through("two.tif", {2, 2, 2, "Int16", {1, 9, 2, 9, 3, 9, 4, 9}}, {order}).samples,
                ElementsAre(1, 2, 3, 4));
  }
}

TEST_F(HeightmapRead, CellSizeAndRowOrderComeFromTheFile) {
  RasterFile raster{2, 2, 1, "Int16", {1, 2, 3, 4}, {{500000, 30, 0, 4e6, 0, -20}}, "EPSG:32610"};
  for (const char* name : {"oblong.tif", "oblong.asc"}) {
    const Heightmap map = through(name, raster);
    EXPECT_THAT((std::array{map.spacing_x, map.spacing_z}), ElementsAre(30, 20)) << name;
    EXPECT_EQ(all_of(map.warnings), "");
  }
  EXPECT_EQ(load("oblong.tif", {.spacing = 7}).spacing_z, 7);

  raster.transform = {500000, 30, 0, 4e6, 0, 20};
  EXPECT_THAT(through("south.tif", raster).samples, ElementsAre(3, 4, 1, 2));
  raster.transform = {500000, -30, 0, 4e6, 0, -20};
  EXPECT_THAT(through("east.tif", raster).samples, ElementsAre(2, 1, 4, 3));

  // At 60° a degree of longitude is 55.800 km, and one of latitude 111.412 km.
  raster.transform = {10, 0.001, 0, 60.001, 0, -0.001};
  raster.projection = "EPSG:4326";
  for (const char* name : {"degrees.tif", "degrees.asc"}) {
    const Heightmap map = through(name, raster);
    EXPECT_NEAR(map.spacing_x, 55.800, 1e-3) << name;
    EXPECT_NEAR(map.spacing_z, 111.412, 1e-3) << name;
  }

  raster.transform = {6e6, 10, 0, 2e6, 0, -10};
  raster.projection = "EPSG:2227";  // US survey feet.
  EXPECT_NEAR(through("feet.asc", raster).spacing_x, 3.048006, 1e-6);
  raster.scale = 0.5;
  raster.offset = 100;
  const Heightmap scaled = through("feet.tif", raster);
  EXPECT_NEAR(scaled.spacing_x, 3.048006, 1e-6);
  EXPECT_THAT(scaled.samples, ElementsAre(100.5, 101, 101.5, 102));
}

TEST_F(HeightmapRead, TheUnitOfHeightsIsNotTakenForThatOfCells) {
  write("a.asc", "ncols 2\nnrows 2\nxllcorner 10\nyllcorner 59.999\ncellsize 0.001\n1 2\n3 4\n");
  const auto spacing_with = [&](const std::string& projection) {
    write("a.prj", projection);
    return load("a.asc").spacing_x;
  };
  EXPECT_EQ(
      spacing_with(R"(PROJCS["a",GEOGCS["b"],UNIT["Meter",1]],VERTCS["c",UNIT["Foot_US",0.3]])"),
      0.001);
  EXPECT_EQ(spacing_with("Projection UTM\nZunits FEET\nUnits METERS\n"), 0.001);
  EXPECT_NEAR(spacing_with(R"(COMPD_CS["a",GEOGCS["b"],VERT_CS["c",UNIT["foot",0.3]]])"), 55.8,
              1e-3);
}

TEST_F(HeightmapRead, ATiffThatLeavesOutItsUnitGetsAWarning) {
  RasterFile raster{2, 2, 1, "Int16", {1, 2, 3, 4}, {{10, 0.001, 0, 60.001, 0, -0.001}}};
  const Heightmap bare = through("bare.tif", raster);
  EXPECT_NEAR(bare.spacing_x, 55.8, 1e-3);
  EXPECT_TRUE(mentions(all_of(bare.warnings), {"taken as degrees"}));

  raster.transform = {6e6, 10, 0, 2e6, 0, -10};
  raster.projection = "EPSG:2227";
  EXPECT_TRUE(mentions(all_of(through("code.tif", raster, {"GEOTIFF_VERSION=1.1"}).warnings),
                       {"read as metres", "spacing"}));
}

TEST_F(HeightmapRead, VoidsAreFilledFromTheirSurroundings) {
  struct Mark {
    double value;
    std::optional<double> declared;
  };
  for (const auto [value, declared] : {Mark{-1, -1}, Mark{-3.4e38, -3.4e38}, Mark{NAN}, Mark{-9999},
                                       Mark{-32768}, Mark{INFINITY}}) {
    RasterFile ramp{.width = 40, .height = 40, .nodata = declared};
    for (int i = 0; i < 1600; ++i) {
      const bool in_hole = i % 40 >= 10 && i % 40 < 30 && i / 40 >= 15 && i / 40 < 25;
      ramp.values.push_back(in_hole ? value : 500 + i % 40);
    }
    const Heightmap map = through("holes.tif", ramp);
    EXPECT_TRUE(mentions(all_of(map.warnings), {"filled 200 "})) << value;
    for (int i = 0; i < 1600; ++i) ASSERT_NEAR(map.samples[i], 500 + i % 40, 0.3) << value;
  }
  EXPECT_THAT(through("clear.png", {2, 2, 2, "Byte", {9, 255, 0, 0, 9, 255, 9, 255}}).samples,
              ElementsAre(9, 9, 9, 9));
  EXPECT_THAT(
      through("clear.tif", {2, 2, 2, "Int16", {9, 255, 0, 0, 9, 255, 9, 255}}, {"ALPHA=YES"})
          .samples,
      ElementsAre(9, 9, 9, 9));
  EXPECT_THAT(through("trench.tif", {2, 2, 1, "Float32", {-9999, -9990, -10, 0}}).samples,
              ElementsAre(-9999, -9990, -10, 0));
}

TEST_F(HeightmapRead, SrtmTiles) {
  RasterFile tile = uneven_raster(1201, 1201, "Int16");
  tile.transform = {-123 - 0.5 / 1200, 1.0 / 1200, 0, -59 + 0.5 / 1200, 0, -1.0 / 1200};
  tile.projection = "EPSG:4326";
  tile.values[1] = -400;
  tile.values[5000] = -32768;
  write_with_gdal(path("S60W123.hgt"), "SRTMHGT", tile);
  std::filesystem::rename(path("S60W123.hgt"), path("s60w123.HGT"));
  const Heightmap map = load("s60w123.HGT");
  EXPECT_TRUE(mentions(all_of(map.warnings), {"filled 1 "}));
  EXPECT_GE(map.samples[5000], 0);
  tile.values[5000] = map.samples[5000];
  EXPECT_TRUE(std::ranges::equal(map.samples, tile.values));
  EXPECT_NEAR(map.spacing_x, 56640.0 / 1200, 0.01);  // A degree of longitude at 59.5°.
}

TEST_F(HeightmapRead, HgtOfAnOddSizeTakesTheSizeThatItsErrorAsksFor) {
  std::ofstream(path("N10E010.hgt"), std::ios::binary)
      << std::string("\0\1\0\2\0\3\0\4\0\5\1\0", 12);
  EXPECT_TRUE(mentions(refusal_of([&] { load("N10E010.hgt"); }), {"input_size"}));
  const Heightmap map = load("N10E010.hgt", {.input_size{{3, 2}}});
  EXPECT_EQ(map.width, 3);
  EXPECT_THAT(map.samples, ElementsAre(1, 2, 3, 4, 5, 256));
}

TEST_F(HeightmapRead, ExrInRowsOrTiles) {
  const RasterFile raster = uneven_raster(37, 21, "Float32");
  for (const bool tiled : {false, true}) {
    write_with_openexr(path("a.exr"), raster, tiled);
    EXPECT_THAT(load("a.exr").samples, ElementsAreArray(raster.values)) << tiled;
  }
}

TEST_F(HeightmapRead, HeaderlessFiles) {
  write("square.R16", bytes_of<uint16_t>({1, 256, 3, 65535}));
  EXPECT_THAT(load("square.R16").samples, ElementsAre(1, 256, 3, 65535));
  write("wide.raw", bytes_of<uint16_t>({1, 2, 3, 4, 5, 6}));
  EXPECT_TRUE(mentions(refusal_of([&] { load("wide.raw"); }), {"wide.raw", "input_size"}));
  EXPECT_EQ(load("wide.raw", {.input_size{{3, 2}}}).width, 3);
  write("small.raw", "\1\2\3\4");
  EXPECT_THAT(load("small.raw", {.input_size{{2, 2}}}).samples, ElementsAre(1, 2, 3, 4));
  write("real.f32", bytes_of<float>({0.1F, -2, 3e4, 4}));
  write("real.f32.json", "{\"width\": \"another program's\"}");
  EXPECT_THAT(load("real.f32").samples, ElementsAre(0.1F, -2, 3e4, 4));
}

TEST_F(HeightmapRead, AscAsPeopleSaveIt) {
  const std::string plain =
      "ncols 3\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 5\n1 2 3\n4 5 6.5\n";
  const std::string untidy =
      "\r\nNROWS\t2.0\r\nNCols  3\r\n\r\nCELLSIZE 5\r\nNODATA_value nan\r\n+1 2e0\r\n3 4 5 6.5";
  std::string wide = "\xff\xfe";
  for (const char letter : plain) wide += {letter, '\0'};
  for (const std::string& text :
       std::vector<std::string>{plain, wide, "\xef\xbb\xbf" + plain, untidy,
                                "ncols,3,\nnrows,2,\ncellsize,5,\n1,2,3\n4,5,6.5\n",
                                "ncols 3\nnrows 2\ncellsize 5\n1, 2, 3\n4, 5, 6.5\n",
                                "ncols;3\nnrows;2\ncellsize;5\n1;2;3\n4;5;6.5\n"}) {
    write("a.asc", text);
    const Heightmap map = load("a.asc");
    EXPECT_THAT(map.samples, ElementsAre(1, 2, 3, 4, 5, 6.5)) << text;
    EXPECT_EQ(map.spacing_x, 5);
  }
}

}  // namespace
}  // namespace craton::test
