// Recipes, point lists, grids and sidecars give one result, however they were saved.
#include "tests/support/shell.h"

namespace craton::test {
namespace {

/// Shell filters, each of which saves a file in another way.
constexpr std::array ways_to_save{
    R"(sed '1s/^/\xef\xbb\xbf/')",
    "iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-16BE",
    "iconv -f UTF-8 -t WINDOWS-1252",
    R"(sed 's/$/\r/')",
    R"(sed 's/$/\r/' | iconv -f UTF-8 -t UTF-16)",
    R"(tr '\n' '\r')",
    "sed '{x;p;x}'",  // Blank lines.
    R"(sed 's/^/  /; s/$/\t/')",
    "head -c -1",
    R"(sed -E 's/\.0\b//g')",
    R"(sed -E 's/plane|voronoi|ridged|south|gray|ncols|lat,lon/\U&/g')",
};

class SavedInput : public ShellTest {
 protected:
  /// Runs `job` with `name` as it is, and after each filter. Each must change the file.
  void expect_one_result(const std::string& name, const std::string& text, const std::string& job,
                         std::vector<std::string> filters = {}) {
    write(name, text);
    const std::string expected = output_of(job);
    ASSERT_GT(expected.size(), 50) << job;
    filters.insert(filters.end(), ways_to_save.begin(), ways_to_save.end());
    for (const std::string& filter : filters) {
      write(name, output_of(filter, text));
      EXPECT_NE(read(name), text) << filter;
      EXPECT_EQ(output_of(job), expected) << filter;
    }
  }
};

TEST_F(SavedInput, Recipes) {
  expect_one_result("mön monde.toml", R"(# Zürich, 45°
[surface]
shape = "plane"
[[biome]]
name = "forêt"
[[layer]]
noise = "voronoi"
fractal = "ridged"
octaves = 3.0
offset = [1.0, 0, -20.5]
)",
                    "echo 120,-300 | craton sample 'mön monde.toml'");
}

TEST_F(SavedInput, PointLists) {
  expect_one_result(
      "list.csv", "# Zürich, 45°\nlat,lon\n47.0,8.5\n-33.25,151.0\n",
      "craton sample toy-planet < list.csv",
      {"sed /lat/d", "sed '1i Spawn points'", "tr , ';'", R"(tr , '\t')", "tr , ' '", "tr , '|'"});
}

TEST_F(SavedInput, Grids) {
  expect_one_result("hö he.asc",
                    "# Zürich, 45°\nncols 3.0\nnrows 2\ncellsize 5.0\n1.0 -2.5 3\n4 5 6.5\n",
                    "craton export 'hö he.asc' -o a.f32 && od -f a.f32 && cat a.f32.json",
                    {"sed '1i Survey of 2024'", "sed '$s/$/ # été/'", "sed s/-/−/", "tr ' ' ';'",
                     "tr ' ' ,", R"(tr ' ' '\t')", "tr ' ' '|'", "sed '5,$s/ /,/g'"});
}

TEST_F(SavedInput, Sidecars) {
  write("a.r16", "one two six.");
  expect_one_result("a.r16.json", R"({
"format": "craton-raster", "version": 1, "map": "height", // Zürich, 45°
"width": 3.0, "height": 2, "spacing": [5.0, 2.5],
"first_row": "south", "height_range": [-10.0, 90], "encoding": "gray"}
)",
                    "craton export a.r16 -o a.f32 && od -f a.f32 && cat a.f32.json");
}

TEST_F(SavedInput, WhatIsAmbiguousIsRefusedWithItsCause) {
  write("a.toml", "[surface]\nshape = 'plane'\nsize = 2,5\n");
  expect_refused("craton sample a.toml", {"a.toml:3", "decimal comma"});
  expect_refused("craton sample alps", {"line 2", "line break"}, "name,x,z\n\"New\nYork\",1,2");
  write("a.asc", "ncols;2\nnrows;2\n1;2\n3;4,5\n");
  expect_refused("craton sample a.asc", {"line 4", "decimal comma"});
  write("a.asc", "ncols;2\nnrows;2\n1;#N/A\n3;4\n5\n");
  expect_refused("craton sample a.asc", {"line 3", "#N/A"});
  output_of("craton export alps -o a.r16 --resolution 2 && sed -i s/north/top/ a.r16.json");
  expect_refused("craton sample a.r16", {"first_row", "north or south"});
}

TEST_F(SavedInput, NamesStayTextAndPlaceNoFile) {
  // Each would break out of a JSON string, a line of an OBJ or a folder.
  const std::string name = R"(../"}]\ mtllib /é)";
  std::string recipe = "surface.shape = 'plane'\ncolor = [{ material = '" + name + "' }]\n";
  const std::string entry = " = [{ name = '" + name + "' }]\n";
  for (const char* list : {"layer", "biome", "ore"}) recipe += list + entry;
  write("in/a.toml", recipe);
  output_of(R"(set -e; mkdir out; cd out
    for ending in glb obj; do
      craton export ../in/a.toml --resolution 3 -o a.$ending
      craton voxels ../in/a.toml --box 0,-200,0,4,400,4 -o b.$ending
    done
    craton export ../in/a.toml --resolution 127 --map splat --for unreal -o a.png --json > a.json
    craton voxels ../in/a.toml --box 0,0,0,2,2,2 -o b.npy --json > b.json
    craton tiles ../in/a.toml --resolution 3 --grid 1 --map biome -o .)");
  EXPECT_EQ(output_of("find . -type f | cut -c3- | LC_ALL=C sort | xargs"),
            "in/a.toml out/a.glb out/a.json out/a.obj out/a_layer0.png out/a_layer0.png.json "
            "out/b.glb out/b.json out/b.npy out/b.npy.json out/b.obj out/job.craton "
            "out/manifest.json out/tile_x0_y0.png\n");
  EXPECT_EQ(output_of("jq -r '.. | strings | select(contains(\"mtllib\"))' out/*.json | uniq -c"),
            "      5 " + name + "\n");
  EXPECT_EQ(run("grep mtllib out/*.glb out/*.obj").exit_code, 1);
}

}  // namespace
}  // namespace craton::test
