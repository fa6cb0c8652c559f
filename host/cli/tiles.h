// The tiles command, in parts that craton-mpi builds on.
#pragma once

#include "craton/tiles.h"
#include "host/cli/shell/console.h"
#include "host/cli/shell/terrain_flags.h"

namespace craton::cli {

struct TilesArguments {
  SourceArguments source;
  TilesOptions options;  ///< A progress callback in it is called as well as the command's own.
  std::optional<TileFormat> format;
  Console console;
};

int run_tiles(const TilesArguments& arguments);

/// `run` is `run_tiles`, or a function that calls it.
Command tiles_command(std::function<int(const TilesArguments&)> run);

}  // namespace craton::cli
