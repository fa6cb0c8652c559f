// Lets the export link in a tree that has no compactor.
#include "host/backend/compactor.h"
#include "host/error.h"

namespace craton {

bool wants_compaction(const CompactionOptions& options) {
  return options.max_error || options.max_triangles || options.flat_angle;
}

CompactMesh compact(const TerrainPtr&, const BackendOptions&, const CompactionRequest&) {
  fail_input("This build has no compactor.");
}

}  // namespace craton
