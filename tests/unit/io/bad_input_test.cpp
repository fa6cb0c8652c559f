// Damaged files and options that make no sense get a message, and write nothing.
#include <cmath>

#include "host/formats/heightmap.h"
#include "tests/unit/io/export_fixture.h"

namespace craton::test {
namespace {

class BadInput : public ExportTest {
 protected:
  std::string refusal_for(const std::string& name, const std::string& bytes) {
    write(name, bytes);
    return refusal_of([&] { read_heightmap({.path = path(name)}); });
  }
  void expect_option_refused(const Terrain& terrain, const std::string& name,
                             const ExportOptions& options, std::string_view cause) {
    EXPECT_TRUE(mentions(refusal_of([&] { save(terrain, name, options); }), {cause})) << name;
    EXPECT_TRUE(files().empty());
  }
};

TEST_F(BadInput, AFileCutAnywhereIsCalledTruncated) {
  for (const std::string name : {"a.png", "a.tif", "a.exr", "a.r16", "a.f32"}) {
    save(hills(), name, {.resolution = Resolution{12, 20}});
    const std::string whole = read(name);
    for (size_t length = 1; length < whole.size(); length += 3) {
      ASSERT_TRUE(mentions(refusal_for(name, whole.substr(0, length)), {name, "truncated"}))
          << length << " of " << whole.size();
    }
    EXPECT_TRUE(mentions(refusal_for(name, ""), {"empty"}));
  }
  EXPECT_TRUE(mentions(refusal_for("N10E010.hgt", std::string(1000, 'x')), {"truncated"}));
}

TEST_F(BadInput, AHeightmapIsNeverReadAsSomethingElse) {
  EXPECT_TRUE(mentions(refusal_for("a.npy", std::string(578, 'x')), {"ends in .png"}));
  EXPECT_TRUE(
      mentions(refusal_for("a.asc", "ncols,2\nnrows,2\n\"1,5\",2\n3,4\n"), {"decimal comma"}));
  EXPECT_TRUE(
      mentions(refusal_of([&] { read_heightmap({.path = path("a.asc"), .input_size{{2, 2}}}); }),
               {"`input_size`"}));
  save(hills(), "a.r16", {.resolution = Resolution{5}});
  EXPECT_TRUE(mentions(refusal_for("a.r16", std::string(8, 'x')), {"a.r16.json"}));
}

TEST_F(BadInput, AnyChangedByteGivesFiniteHeightsOrARefusal) {
  for (const std::string name : {"a.png", "a.tif", "a.exr"}) {
    save(hills(), name, {.resolution = Resolution{6}});
    const std::string whole = read(name);
    for (size_t i = 0; i < whole.size(); ++i) {
      std::string damaged = whole;
      damaged[i] = static_cast<char>(damaged[i] ^ (1 << i % 8));
      write(name, damaged);
      const std::string outcome = refusal_of([&] {
        const Heightmap map = read_heightmap({.path = path(name)});
        EXPECT_TRUE(std::ranges::all_of(map.samples, [](float x) { return std::isfinite(x); }));
      });
      ASSERT_TRUE(outcome == "(accepted)" || mentions(outcome, {name})) << i << ": " << outcome;
    }
  }
}

TEST_F(BadInput, AbsurdSizesAreRefusedFromTheHeader) {
  EXPECT_TRUE(mentions(refusal_for("a.asc", "ncols 30000\nnrows 30000\n1"), {"truncated"}));
  EXPECT_TRUE(mentions(refusal_for("a.asc", "ncols -3\nnrows 2\n1"), {"at least 2"}));
}

TEST_F(BadInput, TheCauseIsNamed) {
  const std::string header = "ncols 2\nnrows 2\ncellsize 1\n";
  EXPECT_TRUE(mentions(refusal_for("a.asc", header + "1,5 2,5\n3 4"), {"line 4", "decimal comma"}));
  EXPECT_TRUE(mentions(refusal_for("a.asc", header + "1,5 2,5\n"), {"line 4", "decimal comma"}));
  EXPECT_TRUE(mentions(refusal_for("a.asc", header + "1 2\n3 x"), {"line 5", "not a number"}));
  EXPECT_TRUE(mentions(refusal_for("a.asc", header + "1 2\n3"), {"truncated", "row 2"}));
  EXPECT_TRUE(mentions(refusal_for("a.asc", header + "1 2\n3 4\n5"), {"line 6", "follows"}));
  EXPECT_TRUE(mentions(refusal_for("a.asc", "ncol 2"), {"line 1", "ncols"}));
  EXPECT_TRUE(mentions(refusal_for("a.asc", header + "nan nan nan -9999"), {"every sample"}));
  EXPECT_TRUE(mentions(refusal_for("a.png", header), {"not a PNG"}));
  EXPECT_TRUE(mentions(refusal_for("a.tif", header), {"corrupt TIFF"}));
  EXPECT_TRUE(mentions(refusal_for("a.exr", header), {"not an EXR"}));
  EXPECT_TRUE(mentions(refusal_for("tile.hgt", std::string(8, 'x')), {"`spacing`"}));
  EXPECT_TRUE(mentions(refusal_of([&] { read_heightmap({.path = path("none.png")}); }),
                       {"none.png", "No such file"}));

  save(hills(), "b.r16", {.resolution = Resolution{4}});
  const std::string sidecar = read("b.r16.json");
  write("b.r16.json", sidecar.substr(0, 60));
  EXPECT_TRUE(mentions(refusal_for("b.r16", read("b.r16")), {"sidecar is damaged"}));
  write("b.r16.json", std::string(sidecar).replace(sidecar.find(": 1,"), 4, ": 2,"));
  EXPECT_TRUE(mentions(refusal_for("b.r16", read("b.r16")), {"later version"}));
}

TEST_F(BadInput, OptionsThatDoNotApplyAreRefused) {
  const Terrain plane = hills();
  const Terrain planet = globe();
  expect_option_refused(plane, "a.fbx", {}, ".glb");
  expect_option_refused(plane, "a.glb", {.map = Map::slope}, "`map`");
  expect_option_refused(plane, "a.glb", {.engine = Engine::unity}, "`engine`");
  expect_option_refused(plane, "a.ply", {.textures = true}, "`textures`");
  expect_option_refused(plane, "a.png", {.compaction{.max_error = 1}}, "`max_error`");
  expect_option_refused(plane, "a.png", {.solid = true}, "`solid`");
  expect_option_refused(plane, "a.png", {.cube_faces = true}, "`cube_faces`");
  expect_option_refused(plane, "a.f32", {.height_range = Range{0, 1}}, "`height_range`");
  expect_option_refused(plane, "a.r16", {.encoding = HeightEncoding::terrarium}, "`encoding`");
  expect_option_refused(plane, "a.png", {.engine = Engine::unity}, ".raw");
  expect_option_refused(planet, "a.r16", {.engine = Engine::unity}, "`engine`");
  expect_option_refused(planet, "a.glb", {.region = Region{0, 0, 1, 1}}, "`region`");
  expect_option_refused(planet, "a.glb", {.resolution = Resolution{5, 9}}, "square");
}

TEST_F(BadInput, ValuesOutOfRangeAreRefusedAtOnce) {
  const Terrain plane = hills();
  expect_option_refused(plane, "a.f32", {.resolution = Resolution{1}}, "`resolution`");
  expect_option_refused(plane, "a.f32", {.resolution = Resolution{INT64_MAX}}, "`resolution`");
  expect_option_refused(plane, "a.f32", {.region = Region{0, NAN, 1, 1}}, "`region`");
  expect_option_refused(plane, "a.f32", {.region = Region{0, 0, 1e-30, 1}}, "too close");
  expect_option_refused(plane, "a.f32", {.detail = -1}, "`detail`");
  expect_option_refused(plane, "a.r16", {.height_range = Range{5, 5}}, "`height_range`");
  expect_option_refused(plane, "a.stl", {.solid_size = 10, .solid_base = 10}, "`solid_base`");
  expect_option_refused(plane, "a.glb", {.texture_size = 1}, "`texture_size`");
  expect_option_refused(plane, "a.raw", {.resolution = Resolution{1000}, .engine = Engine::unity},
                        "`resolution` 1025");
  expect_option_refused(plane, "a.png", {.resolution = Resolution{1000}, .engine = Engine::unreal},
                        "`resolution` 1009");
  expect_option_refused(plane, "a.glb", {.resolution = Resolution{8193}}, "4.3 GB");
  expect_option_refused(plane, "a.ply", {.resolution = Resolution{100000}}, "at most");
  expect_option_refused(plane, "a.f32", {.resolution = Resolution{1 << 20}, .map = Map::splat},
                        "free");
}

}  // namespace
}  // namespace craton::test
