// craton report: every check and benchmark of this machine, as text for a bug report.
#include <functional>
#include <memory>

#include <fmt/format.h>

#include "host/base/error.h"
#include "host/base/process.h"
#include "host/cli/commands.h"
#include "host/cli/interop_check.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/terrain_flags.h"

namespace craton::cli {
namespace {

struct ReportArguments {
  double seconds = 0.25;
  int resolution = 48;
};

CheckResult parity_section(const std::vector<BackendOptions>& backends, int side) {
  CheckResult result;
  for (const Preset& preset : presets()) {
    std::vector<std::string> differences;
    const Terrain terrain(parse_recipe(preset.text));
    for (const BackendParity& row : check_parity(terrain, backends, side)) {
      for (size_t stage = 0; stage < row.stages.size(); ++stage) {
        const StageParity& words = row.stages[stage];
        if (words.differing == 0) continue;
        differences.push_back(fmt::format("{}, {}: {} of {} words DIFFER", row.backend,
                                          stage_names()[stage], words.differing, words.words));
      }
    }
    result.passed &= differences.empty();
    if (differences.empty())
      differences.push_back(fmt::format("the same on {} backends", backends.size()));
    for (const std::string& line : differences)
      result.text += fmt::format("{:<12}{}\n", preset.name, line);
  }
  return result;
}

CheckResult throughput_section(const std::vector<BackendOptions>& backends, double seconds) {
  std::string text = throughput_heading();
  for (const char* name : {"alps", "earth"}) {
    const Terrain terrain(load_source(name));
    text += fmt::format("{}\n", name);
    for (const BackendOptions& backend : backends) {
      text += throughput_row(measure_throughput(terrain, backend, seconds));
    }
  }
  return {true, text};
}

CheckResult kernel_section(int device) {
  std::string text = fmt::format("{:<22}{:>9}{:>12}{:>12}{:>14}\n", "Kernel", "Launches",
                                 "Time, ms", "Limit, ms", "Time / limit");
  for (const KernelTime& kernel : time_kernels(device)) {
    text += fmt::format("{:<22}{:>9}{:>12.3f}{:>12.4f}{:>14.1f}\n", kernel.name, kernel.launches,
                        1000 * kernel.seconds, 1000 * kernel.least_seconds,
                        kernel.seconds / kernel.least_seconds);
  }
  return {true, text};
}

int run_report(const ReportArguments& arguments) {
  bool passed = true;
  // Each part is printed as soon as it is known, so that a crash leaves those before it.
  const auto section = [&](const std::string& title, const std::function<CheckResult()>& check) {
    print(fmt::format("### {}\n\n", title));
    CheckResult result;
    try {
      result = check();
    } catch (const Error& error) {
      result = {false, fmt::format("FAILED: {}\n", error.what())};
    }
    passed &= result.passed;
    print(fmt::format("```\n{}```\n\n", result.text));
  };

  const Machine machine = survey_machine();
  const std::vector<BackendOptions> backends = machine.backends();
  section("Machine", [&] { return CheckResult{true, info_text(machine)}; });
  section("Parity", [&] { return parity_section(backends, arguments.resolution); });

  // Of the CPU's instruction sets, only the fastest.
  const std::vector timed(backends.begin() + std::ssize(machine.instruction_sets) - 1,
                          backends.end());
  for (const BackendOptions& gpu : std::span(timed).subspan(1)) {
    section(fmt::format("OpenGL interop on GPU {}", gpu.device), [&] {
      return check_interop(own_program().replace_filename("craton-view"), gpu.device);
    });
    section(fmt::format("Kernels on GPU {}", gpu.device),
            [&] { return kernel_section(gpu.device); });
  }
  if (!machine.why_no_cuda.empty()) {
    section("OpenGL interop and kernels",
            [&] { return CheckResult{true, "Skipped: " + machine.why_no_cuda + "\n"}; });
  }
  section("Million samples a second", [&] { return throughput_section(timed, arguments.seconds); });

  if (!passed) fail_system("A check failed. Please send the text above with your bug report.");
  return 0;
}

}  // namespace

Command report_command() {
  const auto arguments = std::make_shared<ReportArguments>();
  return {
      .name = "report",
      .summary = "Run every check and benchmark, and print the results for a bug report.",
      .examples = R"(
        craton report > report.md)",
      .groups = {{"Size",
                  {parity_size_flag(arguments->resolution), seconds_flag(arguments->seconds)}}},
      .run = [arguments] { return run_report(*arguments); },
  };
}

}  // namespace craton::cli
