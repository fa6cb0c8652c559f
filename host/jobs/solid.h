// Closes a terrain's mesh into a solid for printing, and brings it to size.
#pragma once

#include <optional>

#include "host/backend/compactor.h"
#include "host/io/mesh_writer.h"
#include "host/jobs/bands.h"

namespace craton {

/// Both in the file's units.
struct SolidSpec {
  std::optional<double> size;  ///< The longest side. Unset: the terrain's own, in metres.
  std::optional<double> base;  ///< Under the lowest point. Unset: a fiftieth of the longest side.
};

/// Gives a plane walls and a base; a planet is closed already. Given a size, a plane is also moved
/// to stand on Y = 0. Updates the layout's origin and scale. The added vertices have no sites.
void make_solid(CompactMesh& mesh, const Windows& windows, const SolidSpec& spec,
                MeshLayout& layout);

}  // namespace craton
