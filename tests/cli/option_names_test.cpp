// Library messages name options by their fields, and the command line prints their flags.
#include "craton/recipe_io.h"
#include "host/base/error.h"
#include "host/base/words.h"
#include "host/cli/commands.h"
#include "host/cli/shell/console.h"
#include "tests/support/shell.h"

namespace craton::test {
namespace {

class OptionNames : public ShellTest {
 protected:
  /// Runs a Perl program on each whole source file of the library, and returns what it prints.
  std::string scan_library(const std::string& program) {
    write("scan.pl", program);
    return output_of("find '" CRATON_SOURCE_DIR
                     "/host' -name cli -prune -o -regex '.*[.]\\(h\\|cpp\\)' -print0 | "
                     "xargs -0 perl -0777 -n scan.pl | sort -u");
  }
};

TEST_F(OptionNames, TheLibraryNamesTheFieldAndTheProgramItsFlag) {
  const Terrain alps(load_source("alps"));
  EXPECT_EQ(
      refusal_of([&] { export_terrain(alps, {.output = path("a.glb"), .engine = Engine::unity}); }),
      "`engine` applies to rasters, and .glb is a mesh. Leave it out.");
  expect_refused("craton export alps -o a.glb --for unity",
                 {"error: --for applies to rasters, and .glb is a mesh. Leave it out.\n"});
}

TEST_F(OptionNames, WarningsDoTheSameAndLeaveTheUsersTextAlone) {
  const std::string name = "@spacing `spacing` spacing.r16";
  write(name, std::string(32, 'x'));
  const Terrain terrain(load_source(path(name).string()));
  EXPECT_TRUE(
      mentions(terrain.warnings().at(0), {name + ": has no cell", "Set it with `spacing` ("}));

  const Outcome outcome = run("craton export '" + name + "' -o a.f32 --json");
  for (const std::string& text : {outcome.out, outcome.err}) {
    EXPECT_TRUE(mentions(
        text, {name + ": has no cell", "Set it with --spacing (", "with --height-range MIN"}));
  }
  expect_refused("craton export '" + name + "' -o a.f32 --input-size 3x3",
                 {name + ": has 32 bytes", "with --input-size WxH"});
}

TEST_F(OptionNames, EachThatTheLibraryNamesIsPublicAndHasAFlag) {
  std::set<std::string> known{"3dtiles"};
  for (const cli::Command& command : cli::all_commands()) {
    known.insert(fmt::format("craton {}", command.name));
    for (const cli::FlagGroup& group : command.groups) {
      for (const cli::Flag& flag : group.flags) {
        for (const std::string_view name : split(flag.names, ',')) known.emplace(name);
      }
    }
  }
  const std::string declared =
      output_of("sed 's|//.*||' '" CRATON_SOURCE_DIR "'/host/include/craton/*.h | grep -oE '\\w+'");
  const std::string found =
      scan_library(R"(s|//.*||g; print "$&\n" while /\@[a-z_]+(\.[a-z_]+)?/g)");
  const std::vector<std::string_view> names = split(trim(found), '\n');
  EXPECT_GT(names.size(), 30);
  for (const std::string_view name : names) {
    const std::string marked = mark_options(name);
    EXPECT_TRUE(known.contains(cli::with_flags(marked))) << name;
    const std::string field(split(spell_options(marked), '`').at(1));
    EXPECT_NE(declared.find(fmt::format("\n{}\n", field)), std::string::npos) << name;
  }
}

// An @name outside a format string would reach the user as it is.
TEST_F(OptionNames, TheLibraryHoldsNoFlagAndNoUnmarkedOption) {
  EXPECT_EQ(scan_library(R"perl(
    s|//.*||g;
    print "$ARGV: $&\n" while /"[^"\n]*--(?!set )[a-z].*/g;  # Two keys' help names --set.
    s/(fail_input\(|fail_system\(|format_message\(|refuse_option_if\([^;"]*,)(\s*"(\\.|[^"\\])*")+//g;
    print "$ARGV: $&\n" while /\@[a-z].*/g)perl"),
            "");
}

}  // namespace
}  // namespace craton::test
