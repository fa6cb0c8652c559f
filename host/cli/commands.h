// The subcommands of `craton`, one a file.
#pragma once

#include <vector>

#include "craton/diagnostics.h"
#include "host/cli/shell/command.h"
#include "host/cli/tiles.h"

namespace craton::cli {

Command export_command();
Command sample_command();
Command voxels_command();
Command scatter_command();
Command parity_command();
Command bench_command();
Command presets_command();
Command info_command();
Command report_command();

// The parts of `info`, `parity` and `bench` that `report` has too.
std::string info_text(const Machine& machine);
Flag parity_size_flag(int& resolution);
Flag seconds_flag(double& seconds);
std::string throughput_heading();
std::string throughput_row(const Throughput& result);

/// In the order of the help.
inline std::vector<Command> all_commands() {
  return {
      export_command(),  sample_command(), tiles_command(run_tiles), voxels_command(),
      scatter_command(), parity_command(), bench_command(),          presets_command(),
      info_command(),    report_command(),
  };
}

}  // namespace craton::cli
