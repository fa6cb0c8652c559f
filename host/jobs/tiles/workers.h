// The threads of one process, each making whole tiles.
#pragma once

#include "host/jobs/tiles/scheme.h"

namespace craton {

/// Makes each tile that `next` gives. `report_progress` is called often with the number finished,
/// and may throw to stop the work. The two never run at once. After a failure the unfinished tiles
/// are dropped, and the first exception is rethrown.
TileTotals run_tile_workers(const Job& job, const TileScheme& scheme, const TileFolder& folder,
                            const NextTile& next,
                            const std::function<void(int64_t)>& report_progress);

}  // namespace craton
