// craton info: the version, the backends and the devices.
#include <memory>

#include <fmt/core.h>

#include "host/base/words.h"
#include "host/cli/commands.h"
#include "host/cli/json.h"
#include "host/cli/shell/console.h"

namespace craton::cli {

std::string info_text(const Machine& machine) {
  std::string text;
  const auto line = [&](std::string_view label, std::string_view value) {
    text += fmt::format("{:<18}{}\n", label, value);
  };
  line("Version", machine.version);
  line("Default backend", machine.default_backend);
  line("CPU", fmt::format("{}, {} threads", machine.cpu_name, machine.threads));
  std::string sets;
  for (const InstructionSet set : machine.instruction_sets) {
    sets += fmt::format("{}{}", sets.empty() ? "" : " ", instruction_set_name(set));
  }
  line("Instruction sets", sets);
  line("CUDA toolkit", machine.cuda_toolkit.empty() ? "none" : machine.cuda_toolkit);
  line("CUDA", machine.why_no_cuda.empty() ? "available" : "unavailable: " + machine.why_no_cuda);
  for (size_t device = 0; device < machine.gpus.size(); ++device) {
    const Gpu& gpu = machine.gpus[device];
    line(fmt::format("GPU {}", device),
         fmt::format("{}, sm_{}, {} multiprocessors, {}", gpu.name, gpu.architecture,
                     gpu.multiprocessors, describe_bytes(gpu.memory_bytes)));
    if (!gpu.why_unavailable.empty()) line("", gpu.why_unavailable);
  }
  return text;
}

Command info_command() {
  const auto console = std::make_shared<Console>();
  return {
      .name = "info",
      .summary =
          "Show the version, the backends and devices, and why CUDA is unavailable if it is.",
      .examples = R"(
        craton info
        craton info --json)",
      .groups = {console_flags(*console)},
      .run =
          [console] {
            const Machine machine = survey_machine();
            print(console->json ? info_json(machine) : info_text(machine));
            return 0;
          },
  };
}

}  // namespace craton::cli
