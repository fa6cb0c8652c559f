#include <cstring>

#include "tests/support/shell.h"

namespace craton::test {
namespace {

using Names = std::set<std::string>;

class ExportCommand : public ShellTest {
 public:
  ExportCommand() {
    write("hills.toml", "[surface]\nshape = 'plane'\n[[layer]]\nname = 'hills'\n");
  }

  /// The bytes of a small raster made with these options.
  std::string raster_with(const std::string& options) {
    output_of("craton export hills.toml -o h.f32 --resolution 33 " + options);
    return read("h.f32");
  }

  /// What jq makes of the report. Adding 0 has every version of it print 1.0 as 1.
  std::string reported(const std::string& arguments, const std::string& filter) {
    return output_of("craton export " + arguments + " --json | jq -cj '(.. | numbers) += 0 | " +
                     filter + "'");
  }
};

TEST_F(ExportCommand, PutsTheRegionsCornersWhereSampleFindsThem) {
  const std::string bytes = raster_with("--region -100,-200,300,400 --resolution 3x2 --detail 0");
  std::array<float, 6> heights{};
  ASSERT_EQ(bytes.size(), sizeof heights);
  std::memcpy(heights.data(), bytes.data(), sizeof heights);
  const auto sampled = [&](const std::string& point) {
    return std::stof(output_of("craton sample hills.toml | tail -1 | cut -d, -f3", point));
  };
  EXPECT_EQ(heights[0], sampled("-100,-200"));
  EXPECT_EQ(heights[2], sampled("200,-200"));
  EXPECT_EQ(heights[3], sampled("-100,200"));
}

TEST_F(ExportCommand, SourceFlagsChangeTheBytesAndBackendFlagsDoNot) {
  const std::string plain = raster_with("");
  EXPECT_EQ(raster_with("--backend CPU --isa scalar --threads=1"), plain);
  EXPECT_NE(raster_with("--seed -3"), plain);
  EXPECT_EQ(raster_with("--seed -3"), raster_with("--set seed=-3"));
  EXPECT_EQ(raster_with("--set surface.elevation=0 --set surface.elevation="), plain);
  EXPECT_EQ(raster_with("--set layer.hills.enabled=false"), std::string(plain.size(), '\0'));
}

TEST_F(ExportCommand, HandsEachFlagToTheJob) {
  const std::string mesh = "hills.toml --resolution 33 --set surface.size=320 -o ";
  EXPECT_EQ(reported(mesh + "a.ply", "[.vertices, .triangles, .spacing, .detail]"),
            "[1089,2048,[10,10],10]");
  EXPECT_EQ(reported(mesh + "a.glb --max-error 2 --effort best --texture-size 16",
                     ".measured_error > 0 and .measured_error <= 2 and .triangles < 2048"),
            "true");
  EXPECT_EQ(output_of("grep -c normalTexture a.glb"), "1\n");
  EXPECT_EQ(reported(mesh + "a.obj --max-triangles 3e2", ".triangles | . > 200 and . <= 300"),
            "true");
  EXPECT_EQ(reported(mesh + "a.ply --flat-angle 90 --core-spacing 8", ".triangles < 1024"), "true");
  EXPECT_EQ(reported(mesh + "a.stl --solid-size 80 --solid-base 2", "[.scale, .triangles > 2048]"),
            "[0.25,true]");
  EXPECT_EQ(reported(mesh + "a.r16 --height-range -500,65035", "[.height_range, .height_step]"),
            "[[-500,65035],1]");
  EXPECT_EQ(reported(mesh + "a.png --output-encoding terrarium", ".height_step * 256"), "1");
  EXPECT_EQ(output_of("craton export " + mesh + "a.png --map slope && jq -j .map a.png.json"),
            "slope");
  EXPECT_EQ(reported("moon --resolution 4 --cube-faces -o m.f32",
                     "[.files[].path | select(endswith(\".f32\"))] | length"),
            "6");
  EXPECT_TRUE(
      mentions(output_of("craton export " + mesh + "a.raw --for unity"), {"importer", "320"}));
}

TEST_F(ExportCommand, ReadsAHeightmapAsASourceOrBesideARecipe) {
  const std::array<uint16_t, 6> codes{0, 65535, 13107, 26214, 39321, 52428};
  write("Höhe maps/in.R16", std::string(reinterpret_cast<const char*>(codes.data()), sizeof codes));
  write("Höhe maps/r.toml",
        "[surface]\nshape = 'plane'\n[[layer]]\nheightmap = 'in.R16'\n"
        "input_size = [3, 2]\nheight_range = [-10, 40]\n");
  output_of("craton export 'Höhe maps/r.toml' -o b.f32");
  EXPECT_EQ(
      reported("'Höhe maps/in.R16' --input-size 3x2 --height-range -10,40 --spacing 5 -o a.f32",
               ".spacing"),
      "[5,5]");
  const std::array<float, 6> metres{-10, 40, 0, 10, 20, 30};
  EXPECT_EQ(read("a.f32"),
            std::string(reinterpret_cast<const char*>(metres.data()), sizeof metres));
  EXPECT_EQ(read("b.f32"), read("a.f32"));
  expect_refused("craton export 'Höhe maps/in.R16' -o a.f32", {"--input-size"});
  expect_refused("craton export a.f32 -o ./a.f32", {"being read"});
}

TEST_F(ExportCommand, AHeightmapCanBeWrittenOverAnotherRange) {
  write("in.r16", bytes_of<uint16_t>({0, 65535, 13107, 0}));
  const std::string job = "in.r16 -o out.r16 --height-range 0,100 --set surface.elevation=2";
  EXPECT_TRUE(mentions(reported(job, ".warnings"), {"Give --output-height-range 0,200"}));
  EXPECT_EQ(reported(job + " --output-height-range 0,200", "[.max_height, .clipped_samples]"),
            "[200,0]");
  EXPECT_EQ(read("out.r16"), read("in.r16"));
}

TEST_F(ExportCommand, KeepsEachStreamToItsPurpose) {
  const std::string job = "craton export hills.toml -o a.glb --resolution 9";
  const Outcome plain = run(job);
  EXPECT_EQ(plain.out, "");
  EXPECT_TRUE(mentions(
      plain.err, {"backend", "128 triangles", "load ", "a.glb", "warning: the terrain is flat"}));
  EXPECT_FALSE(mentions(plain.err, {"\r"}));
  const Outcome quiet = run(job + " --quiet");
  EXPECT_EQ(quiet.out + quiet.err, "");
  EXPECT_EQ(output_of(job + " --json | jq -sj 'length, .[0].files[0].bytes'"),
            "1" + std::to_string(read("a.glb").size()));
  // `script` gives its command a terminal.
  EXPECT_TRUE(mentions(output_of("script -qec '" + job + "' /dev/null"), {"\r\x1b[K", "%"}));
}

TEST_F(ExportCommand, LeavesTheEarlierFileAloneWhenItRefuses) {
  write("old.glb", "earlier");
  write("bad.toml", "[surface]\nshape = 'plane'\n\n[[layer]]\nname = 'hills'\noctavs = 4\n");
  write("lost.toml", "[surface]\nshape = 'plane'\n[[layer]]\nheightmap = 'gone.png'\n");
  const auto refused = [&](const std::string& arguments,
                           std::initializer_list<std::string_view> parts) {
    expect_refused("craton export -o old.glb " + arguments, parts);
  };
  refused("bad.toml", {"bad.toml:6: layer.hills.octavs", "Did you mean \"octaves\""});
  refused("lost.toml", {"lost.toml:4: layer.0.heightmap", "gone.png"});
  refused("none.toml", {"none.toml", "No such file"});
  refused("hills.tml", {"hills.tml", ".toml"});
  refused("erth", {"Did you mean \"earth\""});
  refused("hills.toml --set layer.hills.octaves=99", {"--set: layer.hills.octaves", "1 to 32"});
  refused("hills.toml --set layer.hills.mask=sea",
          {"--set: layer.hills.mask", "not an earlier layer"});
  refused("hills.toml --set octaves", {"KEY=VALUE"});
  refused("hills.toml --resolution 1", {"--resolution", "Use 2 to"});
  refused("hills.toml --resolution 9x", {"--resolution", "WxH"});
  refused("hills.toml --resolution 2000000000", {"--resolution"});
  refused("hills.toml --region 0,0,100", {"--region", "X,Z,WIDTH,DEPTH"});
  refused("hills.toml --region 0,0,-5,5", {"--region"});
  refused("hills.toml --max-error 0,5", {"--max-error", "decimal comma"});
  refused("hills.toml --detail nan", {"--detail", "finite"});
  refused("hills.toml --effort bets", {"Did you mean \"best\""});
  refused("hills.toml --seed 1e30", {"--seed", "out of range"});
  refused("hills.toml --spacing 2", {"--spacing", "heightmap"});
  refused("hills.toml --map slope", {"--map"});
  refused("hills.toml -o no/folder.glb", {"no/folder.glb"});
  refused("hills.toml -o a.fbx", {".glb"});
  EXPECT_EQ(read("old.glb"), "earlier");
  EXPECT_EQ(files(), (Names{"bad.toml", "hills.toml", "lost.toml", "old.glb"}));
}

}  // namespace
}  // namespace craton::test
