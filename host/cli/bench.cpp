// craton bench: this machine's throughput, for each backend and stage.
#include <memory>

#include <fmt/core.h>
#include <fmt/ranges.h>

#include "host/cli/commands.h"
#include "host/cli/json.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/terrain_flags.h"
#include "host/cli/shell/values.h"

namespace craton::cli {
namespace {

struct BenchArguments {
  SourceArguments source{.source = "alps"};
  BackendOptions backend;
  double seconds = 0.25;
  Console console;
};

int run_bench(const BenchArguments& arguments) {
  const Console& console = arguments.console;
  const Terrain terrain(arguments.source.load());
  const Machine machine = survey_machine();
  const std::vector<BackendOptions> backends = machine.backends(arguments.backend);
  const auto show = [&](const std::string& text) {
    if (!console.json) print(text);
  };

  show(fmt::format("Million samples a second of {}, on {}\n", arguments.source.source,
                   machine.cpu_name));
  show(throughput_heading());

  std::vector<Throughput> results;
  for (const BackendOptions& backend : backends) {
    results.push_back(measure_throughput(terrain, backend, arguments.seconds));
    show(throughput_row(results.back()));
  }

  if (console.json) print(bench_json(machine, arguments.source.source, results));
  console.note("Each stage's figure includes the stages that it needs.");
  if (!machine.why_no_cuda.empty()) console.note("CUDA was not timed: " + machine.why_no_cuda);
  return 0;
}

}  // namespace

Flag seconds_flag(double& seconds) {
  return value_flag("--seconds", "S", "The least time for each figure (0.25).", seconds,
                    to_positive);
}

std::string throughput_heading() {
  return fmt::format("{:<34}{:>14}\n", "", fmt::join(stage_names(), ""));
}

std::string throughput_row(const Throughput& result) {
  std::string text = fmt::format("{:<34}", result.backend);
  for (const double rate : result.samples_per_second) text += fmt::format("{:>14.2f}", rate / 1e6);
  return text + "\n";
}

Command bench_command() {
  const auto arguments = std::make_shared<BenchArguments>();
  return {
      .name = "bench",
      .summary = "Measure this machine's throughput, for each backend and stage.",
      .examples = R"(
        craton bench
        craton bench earth --backend cpu --threads 1)",
      .groups = {source_flags(arguments->source, false),
                 {"Timing", {seconds_flag(arguments->seconds)}},
                 backend_flags(arguments->backend),
                 console_flags(arguments->console)},
      .run = [arguments] { return run_bench(*arguments); },
  };
}

}  // namespace craton::cli
