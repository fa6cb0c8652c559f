// The threads of one process, each making whole tiles.
#pragma once

#include "host/jobs/tiles/scheme.h"

namespace craton {

/// Makes each tile that `next` gives. `carry_on` is called often with the number finished, and
/// throws to stop the work. Neither is called while the other runs. After a failure the tiles under
/// way are dropped, and the first exception is thrown on.
TileTotals run_tile_crew(const Job& job, const TileScheme& scheme, const TileFolder& folder,
                         const NextTile& next, const std::function<void(int64_t)>& carry_on);

}  // namespace craton
