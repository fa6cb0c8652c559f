// The manual's commands run. On each page, world.toml holds the recipe's pieces so far.
#include "tests/support/manual.h"

#include "host/base/words.h"
#include "tests/support/shell.h"

namespace craton::test {
namespace {

bool has_viewer() {
  return exists(std::filesystem::path(CRATON_PROGRAM_DIR) / "craton-view");
}

class ManualPage : public ShellTest, public testing::WithParamInterface<std::string> {
 protected:
  /// Nothing for a line that builds or installs. Large outputs are made small, to be quick.
  std::string as_tested(std::string_view line) {
    std::string command(trim(line.substr(0, line.find(" #"))));
    if (const size_t at = command.find("build/bin/craton"); at != std::string::npos) {
      command.erase(at, std::string_view("build/bin/").size());
    }
    if (command.starts_with("craton-view ")) {
      if (!has_viewer()) return "";
      return command + " --screenshot view.png --size 32x18 --quality low --memory 128";
    }
    if (command.starts_with("craton export") && !mentions(command, {"--for "})) {
      const bool has_textures = mentions(command, {"--texture-size"});
      return command + " --resolution 33" + (has_textures ? " --texture-size 64" : "");
    }
    return command.starts_with("craton ") || mentions(command, {"| craton "}) ? command : "";
  }
};

TEST_P(ManualPage, ItsCommandsRun) {
  if (GetParam() == "viewer" && !has_viewer()) GTEST_SKIP() << "this build has no viewer";
  const std::string page =
      manual_page(GetParam() == "README" ? "README.md" : "docs/" + GetParam() + ".md");
  size_t count = 0;
  for (const std::string& block : code_blocks(page, "sh")) {
    std::string recipe;
    for (const std::string& piece : code_blocks(page.substr(0, page.find(block)), "toml"))
      recipe += piece;
    write("world.toml", recipe.empty() ? "[surface]\nshape = 'plane'\n" : recipe);
    for (const std::string_view line : split(trim(block), '\n')) {
      const std::string command = as_tested(line);
      if (command.empty()) continue;
      output_of(command);
      ++count;
    }
  }
  EXPECT_GT(count, 0);
}

INSTANTIATE_TEST_SUITE_P(Each, ManualPage,
                         testing::Values("README", "commands", "engines", "formats", "meshing",
                                         "scatter", "tiles", "tutorial", "viewer", "voxels"),
                         [](const auto& page) { return page.param; });

using Manual = ShellTest;

TEST_F(Manual, ItsRecipesMakeTerrainAndVoxels) {
  size_t count = 0;
  for (const char* page : {"docs/recipe.md", "docs/voxels.md"}) {
    for (std::string recipe : code_blocks(manual_page(page), "toml")) {
      if (mentions(recipe, {"heightmap ="})) continue;
      if (!mentions(recipe, {"[surface]"})) recipe += "[surface]\nshape = 'plane'\n";
      write("piece.toml", recipe);
      output_of("craton voxels piece.toml -o piece.npy --box 0,-64,0,32,96,32 --voxel 3");
      ++count;
    }
  }
  EXPECT_GT(count, 6);
}

TEST_F(Manual, ItsLinksLeadSomewhere) {
  EXPECT_EQ(output_of("cd '" CRATON_SOURCE_DIR "'"
                      R"sh(
    for page in README.md docs/*.md; do
      grep -oP '\]\(\K[^):]+(?=\))' "$page" | while IFS='#' read -r file anchor; do
        target=$(dirname "$page")/${file:-$(basename "$page")}
        [[ -e $target ]] || echo "$page: no $file"
        [[ -z $anchor ]] || sed -n 's/^#* //p' "$target" | tr -dc '[:alnum:] _\n-' | tr 'A-Z ' 'a-z-' |
          grep -x -- "$anchor" >/dev/null || echo "$page: no $file#$anchor"
      done
    done; true)sh"),
            "");
}

}  // namespace
}  // namespace craton::test
