// craton parity: every backend of this machine against the scalar one.
#include <memory>

#include "host/base/error.h"
#include "host/cli/commands.h"
#include "host/cli/json.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/terrain_flags.h"
#include "host/cli/shell/values.h"

namespace craton::cli {
namespace {

struct ParityArguments {
  SourceArguments source;
  BackendOptions backend;
  int resolution = 48;
  Console console;
};

std::string parity_table(const SourceParity& result) {
  std::string text = fmt::format("{:<36}", result.source + " ");
  for (const std::string_view stage : stage_names()) text += fmt::format("  {:>16}", stage);
  for (const BackendParity& row : result.backends) {
    text += fmt::format("\n  {:<34}", row.backend);
    for (const StageParity& stage : row.stages) {
      std::string cell = stage.differing == 0 ? "same" : fmt::format("{} DIFFER", stage.differing);
      if (&row == result.backends.data()) cell = fmt::format("{:016x}", stage.hash);
      text += fmt::format("  {:>16}", cell);
    }
  }
  return text + "\n";
}

int run_parity(const ParityArguments& arguments) {
  const Console& console = arguments.console;
  const Machine machine = survey_machine();
  std::vector<BackendOptions> backends = machine.backends(arguments.backend);
  if (backends[0].instruction_set != InstructionSet::scalar ||
      backends[0].kind != BackendKind::cpu) {
    backends.insert(backends.begin(),
                    {BackendKind::cpu, InstructionSet::scalar, arguments.backend.threads});
  }

  std::vector<std::string> names{arguments.source.source};
  if (names[0].empty()) {
    names.clear();
    for (const Preset& preset : presets()) names.emplace_back(preset.name);
  }

  std::vector<SourceParity> results;
  bool identical = true;
  for (const std::string& name : names) {
    SourceArguments source = arguments.source;
    source.source = name;
    const Terrain terrain(source.load());
    results.push_back({name, check_parity(terrain, backends, arguments.resolution)});
    for (const BackendParity& row : results.back().backends) identical &= row.identical();
    if (!console.json) print(parity_table(results.back()));
  }

  if (console.json) print(parity_json(machine, results, identical));
  if (!machine.why_no_cuda.empty()) console.note("CUDA was not compared: " + machine.why_no_cuda);
  if (!identical) {
    fail_system("The backends differ. Please report this with the output of `craton report`.");
  }
  console.note(backends.size() == 1 ? "There is no other backend to compare with."
                                    : fmt::format("All {} backends agree.", backends.size()));
  return 0;
}

}  // namespace

Flag parity_size_flag(int& resolution) {
  return value_flag("--resolution", "N",
                    "About how many samples along a side of each test grid (48).", resolution,
                    integer_from(4, 512));
}

Command parity_command() {
  const auto arguments = std::make_shared<ParityArguments>();
  return {
      .name = "parity",
      .summary = "Check that every backend of this machine gives the same bits, stage by stage.",
      .examples = R"(
        craton parity
        craton parity my-world.toml --backend cuda)",
      .groups = {source_flags(arguments->source, false),
                 {"Size", {parity_size_flag(arguments->resolution)}},
                 backend_flags(arguments->backend),
                 console_flags(arguments->console)},
      .run = [arguments] { return run_parity(*arguments); },
  };
}

}  // namespace craton::cli
