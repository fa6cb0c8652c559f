// Closes a terrain's mesh into a solid for printing, and brings it to size.
#pragma once

#include <optional>

#include "host/formats/mesh/mesh_writer.h"
#include "host/jobs/bands.h"
#include "host/mesh/compactor.h"

namespace craton {

/// Both in the file's units.
struct SolidSpec {
  std::optional<double> size;  ///< The longest side. Unset: the terrain's own, in metres.
  std::optional<double> base;  ///< Under the lowest point. Unset: a fiftieth of the longest side.
};

/// The vertices on the border, anticlockwise from above: down the west side first.
std::vector<uint32_t> border_loop(const CompactWindow& mesh, int64_t last_column, int64_t last_row);

/// Joins a border loop to the vertices under it, which follow in the same order from `first_foot`.
void add_walls(CompactWindow& mesh, std::span<const uint32_t> top, uint32_t first_foot);

/// Gives a plane walls and a base; a planet is closed already. Given a size, a plane is also moved
/// to stand on Y = 0. Updates the layout's origin and scale. The added vertices have no sites.
void make_solid(CompactMesh& mesh, const Windows& windows, const SolidSpec& spec,
                MeshLayout& layout);

}  // namespace craton
