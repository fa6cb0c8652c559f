#include <charconv>

#include "craton/recipe_io.h"
#include "craton/terrain.h"
#include "host/base/words.h"
#include "tests/support/shell.h"

namespace craton::test {
namespace {

class SampleCommand : public ShellTest {
 public:
  SampleCommand() {
    write(
        "plane.toml",
        "[surface]\nshape = 'plane'\n[[layer]]\n[[color]]\ncolor = '#0a141e'\nmaterial = 'moss'\n");
    write("ball.toml", "[surface]\nshape = 'sphere'\nradius = 5000\n[[layer]]\n");
  }

  std::string on_plane(const std::string& points) {
    return output_of("craton sample plane.toml", points);
  }
  std::string on_ball(const std::string& points) {
    return output_of("craton sample ball.toml", points);
  }
};

float to_float(std::string_view text) {
  float number = 0;
  std::from_chars(std::to_address(text.begin()), std::to_address(text.end()), number);
  return number;
}

TEST_F(SampleCommand, PrintsTheLibrarysBits) {
  std::string input;
  std::vector<Point> points;
  for (int i = 0; i < 30000; ++i) {  // More than one read.
    points.push_back({i * 100.25, 0, -100000.0 * (i % 7)});
    input += std::to_string(points.back()[0]) + "," + std::to_string(points.back()[2]) + "\n";
  }
  const std::vector<Sample> samples = Terrain(load_recipe(path("plane.toml"))).sample(points, 40);
  const std::string output = output_of("craton sample plane.toml --detail 40", input);
  const std::vector<std::string_view> lines = split(trim(output), '\n');
  ASSERT_EQ(lines.size(), points.size() + 1);
  EXPECT_EQ(lines[0], "x,z,height,normal_x,normal_y,normal_z,slope,red,green,blue,weight_moss");
  EXPECT_TRUE(lines[2].starts_with("100.25,-100000,") && lines[2].ends_with(",10,20,30,255"))
      << lines[2];
  for (size_t i = 0; i < points.size(); ++i) {
    const std::vector<std::string_view> cells = split(lines[i + 1], ',');
    ASSERT_EQ(parse_number(cells[0]), points[i][0]);
    ASSERT_EQ(to_float(cells[2]), samples[i].height);
    ASSERT_EQ((std::array{to_float(cells[3]), to_float(cells[4]), to_float(cells[5])}),
              samples[i].normal);
    ASSERT_EQ(to_float(cells[6]), samples[i].slope);
  }
}

TEST_F(SampleCommand, AddsAColumnForAnyChannel) {
  const std::string usual = output_of("craton sample alps --detail 8", "300,-500");
  const std::string more =
      output_of("craton sample alps --detail 8 --channel erosion --channel slope --channel erosion",
                "300,-500");
  const std::vector<std::string_view> before = split(trim(usual), '\n');
  const std::vector<std::string_view> after = split(trim(more), '\n');
  EXPECT_EQ(after.at(0), std::string(before.at(0)) + ",erosion");
  const float erosion = Terrain(load_source("alps")).sample({{{300, 0, -500}}}, 8).at(0).erosion;
  EXPECT_NE(erosion, 0);
  EXPECT_EQ(std::stof(std::string(after.at(1).substr(before.at(1).size() + 1))), erosion);
}

TEST_F(SampleCommand, TakesAnglesOrDirectionsOnASphere) {
  const std::string bare = "craton sample ball.toml --set surface.elevation=0 | cut -d, -f";
  EXPECT_EQ(output_of(bare + "1-7", "0,90"),
            "lat,lon,height,normal_x,normal_y,normal_z,slope\n0,90,0,1,0,0,0\n");
  EXPECT_EQ(output_of(bare + "1-7", "0,-2,0"),
            "x,y,z,height,normal_x,normal_y,normal_z\n0,-2,0,0,0,-1,0\n");
  // As a double, this longitude is a whole number of turns and 264 degrees.
  EXPECT_EQ(output_of(bare + "3-", "4;29697e46"), output_of(bare + "3-", "4;264"));
  for (const char* list :
       {"Longitude,Latitude\n20,10", "# lon lat\n20 10", "id;lat (deg);lng\nBern;10;20"}) {
    EXPECT_EQ(on_ball(list), on_ball("10,20")) << list;
  }
}

TEST_F(SampleCommand, ReadsListsAsPeopleSaveThem) {
  const std::string expected = on_plane("1.5,-2\n30,40\n");
  for (const std::string& list : std::vector<std::string>{
           "\ufeff1.5,-2\r\n30,40", "\n# Z\xfcrich\n1.5 , -2,\n,,\n\n+30,4e1\n\n",
           "sep=;\nx;z\n1.5;-2\n30;40\n",
           "Spawn points of May 2024\n\nX (m)\tZ (m)\n1.5\t−2\n30\t40\n",
           "  1.5   -2\n\t30\t\t40\n", "\"name\",\"z\",\"x\"\n\"a, b; c\",\"-2\",\"1.5\"\n,40,30\n",
           "east|south\n1.5|-2\n30|40\n", "x,z\n1.5,-2\nx,z\n30,40\n", expected}) {
    EXPECT_EQ(on_plane(list), expected) << list;
  }
  EXPECT_EQ(output_of("iconv -t UTF-16 | craton sample plane.toml", "1.5,-2\r\n30,40\r\n"),
            expected);
  EXPECT_EQ(on_plane(""), expected.substr(0, expected.find('\n') + 1));
}

TEST_F(SampleCommand, WarnsOfAListThatCanBeReadTwoWays) {
  EXPECT_TRUE(mentions(run("craton sample plane.toml", "X,Y\n1,2").err, {"warning", "northing"}));
  for (const char* list : {"46,5,8", "46.5,8,1200"}) {
    EXPECT_TRUE(mentions(run("craton sample ball.toml", list).err, {"warning", "lat,lon,alt"}));
  }
  for (const char* list : {"0,1,0", "3,4,5000", "x,y,z\n46,5,8", "lat,lon,alt\n46.5,8,1200"}) {
    EXPECT_FALSE(mentions(run("craton sample ball.toml", list).err, {"warning"})) << list;
  }
  expect_refused("craton sample plane.toml --height-range 0,1", {"--height-range", "heightmap"});
}

TEST_F(SampleCommand, NamesTheLineAtFault) {
  const std::string plane = "craton sample plane.toml";
  for (const char* list :
       {"1,2\n1,5;2,5", "\n1,5,2,5", "x;z\n3;2,5", "\n1,5 2,5", "\n\"1,5\",\"2,5\"", "\n1,5 2"}) {
    expect_refused(plane, {"line 2", "decimal comma"}, list);
  }
  expect_refused(plane, {"line 1", "\"1O\" for x"}, "1O,20\n1,2");
  expect_refused(plane, {"line 1", "\"abc\" for x"}, "abc,20\n1,2");
  expect_refused(plane, {"line 3", "no z"}, "1,2\n\n3\n");
  expect_refused(plane, {"line 2", "#DIV/0!"}, "1,2\n#DIV/0!,0");
  expect_refused(plane, {"line 2", "finite"}, "1,2\nnan,0");
  expect_refused(plane, {"line 3", "1e+30"}, "1,2\n3,4\n1e30,0\n5,6");
  expect_refused(plane, {"line 1", "no point follows"}, "hello, world\n");
  expect_refused(plane, {"lat and lon", "plane"}, "lat,lon\n1,2");
  expect_refused("yes 1 | tr -d '\\n' | " + plane, {"one point a line"});
  expect_refused("craton sample ball.toml", {"line 1", "latitude 120"}, "120,45");
  expect_refused("craton sample ball.toml", {"line 2", "centre"}, "1,0,0\n0,0,0");
  expect_refused("craton sample ball.toml", {"line 2", "3 values"}, "1,0\n1,2,3");
}

TEST_F(SampleCommand, KeepsNamesAsText) {
  const std::string names = R"( --set 'biome.0.name==1+"2",3' --set 'color.0.material=a,"b"')";
  const std::string csv = output_of("craton sample plane.toml" + names, "1,2");
  EXPECT_TRUE(mentions(csv, {",\"weight_a,\"\"b\"\"\",biome\n", ",\"'=1+\"\"2\"\",3\"\n"}));
  EXPECT_EQ(output_of("craton sample plane.toml --json" + names +
                          " | jq -c '[.columns[-2], .rows[1][0, -1], .samples]'",
                      "1,2\n3,4"),
            R"(["weight_a,\"b\"",3,"=1+\"2\",3",2])"
            "\n");
}

TEST_F(SampleCommand, AnswersEachLineBeforeTheNextArrives) {
  EXPECT_EQ(output_of(R"(
    coproc craton sample plane.toml -q
    echo 1,2 >&"${COPROC[1]}"
    read -t 60 header <&"${COPROC[0]}" && read -t 60 row <&"${COPROC[0]}" && echo "${row:0:4}")"),
            "1,2,\n");
}

TEST_F(SampleCommand, StopsWhenItsOutputFails) {
  const Outcome closed =
      run("yes 1,2 | craton sample plane.toml | head -1 >/dev/null; exit ${PIPESTATUS[1]}");
  EXPECT_EQ(closed.exit_code, 1);
  EXPECT_EQ(closed.err, "");
  const Outcome full = run("craton sample plane.toml >/dev/full", "1,2");
  EXPECT_EQ(full.exit_code, 1);
  EXPECT_TRUE(mentions(full.err, {"No space left"}));
}

}  // namespace
}  // namespace craton::test
