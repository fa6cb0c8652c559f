// craton presets: the list of built-in recipes, or the text of one.
#include <memory>

#include <fmt/core.h>

#include "host/cli/commands.h"
#include "host/cli/json.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/terrain_flags.h"

namespace craton::cli {
namespace {

struct PresetsArguments {
  std::string name;
  Console console;
};

int run_presets(const PresetsArguments& arguments) {
  if (!arguments.name.empty()) {
    const Preset& preset = find_preset(arguments.name);
    print(arguments.console.json ? preset_json(preset) : preset.text);
  } else if (arguments.console.json) {
    print(presets_json(presets()));
  } else {
    for (const Preset& preset : presets())
      print(fmt::format("{:<11} {}\n", preset.name, preset.summary));
  }
  return 0;
}

}  // namespace

Command presets_command() {
  const auto arguments = std::make_shared<PresetsArguments>();
  Flag name = value_flag("NAME", "", "The preset to print.", arguments->name, to_text);
  name.choices = preset_names();
  return {
      .name = "presets",
      .summary = "List the presets, or print one as a commented recipe.",
      .examples = R"(
        craton presets
        craton presets alps > my-alps.toml)",
      .groups = {{"Preset", {name}}, console_flags(arguments->console)},
      .run = [arguments] { return run_presets(*arguments); },
  };
}

}  // namespace craton::cli
