// craton-mpi: the tiles command across the ranks of an MPI job. Only rank 0 prints.
#include <algorithm>
#include <optional>

#include "cuda/runtime/device.h"
#include "host/base/error.h"
#include "host/cli/mpi/ranks.h"
#include "host/cli/shell/help.h"
#include "host/cli/tiles.h"

namespace craton::cli {
namespace {

void run_share(Ranks& ranks, TilesArguments arguments) {
  if (!ranks.allows_threads()) {
    fail_system("this MPI lacks MPI_THREAD_SERIALIZED. Use another, or craton tiles --shard.");
  }
  BackendOptions& backend = arguments.options.base.backend;
  MachineShare machine = ranks.machine();
  if (backend.kind != BackendKind::cpu)
    machine.gpus = static_cast<int>(gpu::find_devices().devices.size());
  backend = machine.apply(backend);
  arguments.options.team = &ranks;
  arguments.options.base.progress = [&](const Progress&) {
    ranks.serve();
    return true;
  };
  if (!ranks.leads()) arguments.console = {.quiet = true};
  run_tiles(arguments);
  if (!ranks.leads() || arguments.options.dry_run) return;
  const auto [fewest, most] = std::ranges::minmax(ranks.tiles_made());
  arguments.console.row("ranks",
                        fmt::format("{}, which made {} to {} tiles each", ranks.tiles_made().size(),
                                    count_text(fewest), count_text(most)));
}

int run_rank(Ranks& ranks, const TilesArguments& arguments) {
  ranks.agree_to_start(true);
  try {
    run_share(ranks, arguments);
  } catch (const std::exception& failure) {
    const auto* error = dynamic_cast<const Error*>(&failure);
    ranks.abandon(error != nullptr ? *error : Error(Error::Kind::system, failure.what()));
    if (ranks.leads()) throw;
  }
  return 0;
}

}  // namespace
}  // namespace craton::cli

int main(int argc, char** argv) {
  using namespace craton::cli;
  std::optional<Ranks> ranks;
  const Command program{
      .name = "craton-mpi",
      .summary = "Craton's tiles command, shared among the ranks of an MPI job.",
      .examples = R"(
        mpirun -n 8 --bind-to none craton-mpi tiles earth -o earth --depth 6)",
  };
  Command tiles =
      tiles_command([&](const TilesArguments& arguments) { return run_rank(*ranks, arguments); });
  tiles.examples = program.examples;
  // The build generates the man page and completions, perhaps on a machine where MPI cannot start.
  if (argc > 1 && asks_for_description(argv[1]))
    return run_program(program, argc, argv, {&tiles, 1});

  ranks.emplace(argc, argv);
  // The leader reads the command line first, so that help or a mistake is printed once.
  if (!ranks->leads() && !ranks->agree_to_start(false)) return 0;
  const int exit_code = run_program(program, argc, argv, {&tiles, 1});
  // A rank that failed before its share began must not leave the others waiting for it.
  if (ranks->agree_to_start(false)) {
    ranks->abandon({craton::Error::Kind::input, "its command line differs from that of rank 0."});
  }
  return exit_code;
}
