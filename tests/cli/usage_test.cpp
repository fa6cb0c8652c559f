#include "craton/recipe_io.h"
#include "host/base/words.h"
#include "host/cli/commands.h"
#include "tests/support/manual.h"
#include "tests/support/shell.h"

namespace craton::test {
namespace {

using Usage = ShellTest;

TEST_F(Usage, EveryCommandAndFlagIsInTheHelpAndTheManual) {
  const std::string page = manual_page("docs/commands.md");
  const std::string overview = output_of("craton --help");
  for (const cli::Command& command : cli::all_commands()) {
    const std::string invocation = "craton " + std::string(command.name);
    const std::string help = output_of(invocation + " --help");
    EXPECT_TRUE(mentions(overview, {command.name, command.summary}));
    EXPECT_TRUE(mentions(help, {"Examples:"})) << invocation;
    EXPECT_TRUE(mentions(page, {"`" + invocation})) << "docs/commands.md";
    for (const cli::FlagGroup& group : command.groups) {
      for (const cli::Flag& flag : group.flags) {
        if (!flag.names.starts_with('-')) continue;
        const std::string name(split(flag.names, ',').back());
        EXPECT_TRUE(mentions(help, {name}));
        const bool is_documented =
            mentions(page, {"`" + name + "`"}) || mentions(page, {"`" + name + " "});
        EXPECT_TRUE(is_documented) << name << " is not in docs/commands.md";
      }
    }
  }
}

TEST_F(Usage, PrintsItsVersion) {
  EXPECT_EQ(output_of("craton --version | sed -E 's/[0-9]+/N/g'"), "craton N.N.N\n");
}

TEST_F(Usage, SuggestsWhatWasMeant) {
  expect_refused("craton", {"Usage: craton COMMAND"});
  expect_refused("craton exprot alps", {"Did you mean \"export\""});
  expect_refused("craton --seed 1 export", {"must follow a command"});
  expect_refused("craton export", {"SOURCE is missing"});
  expect_refused("craton export alps", {"-o FILE is missing"});
  expect_refused("craton export alps -o", {"--output", "--help"});
  expect_refused("craton export alps -o --json", {"--output: the value is missing"});
  expect_refused("craton export --resolutoin 5 alps -o a.glb", {"Did you mean \"--resolution\""});
  expect_refused("craton export my world.toml -o a.glb",
                 {"\"world.toml\" is one argument too many"});
  expect_refused("craton presets apls", {"Did you mean \"alps\""});
  EXPECT_TRUE(files().empty());
}

TEST_F(Usage, APrintedPresetGivesThePresetsTerrain) {
  const std::string list = output_of("craton presets");
  for (const Preset& preset : presets()) {
    const std::string name(preset.name);
    EXPECT_TRUE(mentions(list, {name, preset.summary}));
    EXPECT_EQ(output_of("craton presets " + name + " > p.toml && craton sample p.toml", "12,34"),
              output_of("craton sample " + name, "12,34"));
    EXPECT_EQ(output_of("craton presets --json " + name + " | jq -j .recipe"), preset.text);
  }
  EXPECT_EQ(output_of("craton presets --json | jq -j '.presets | length'"),
            std::to_string(presets().size()));
}

}  // namespace
}  // namespace craton::test
