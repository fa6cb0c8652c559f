// Small drained terrains, and measures of them that share no code with the solver.
#pragma once

#include "craton/craton.h"

namespace craton::test {

/// 16,384 m across, with a sea, lakes and three levels below the base.
Recipe drained_plane(int64_t seed = 1);
/// Of radius 40 km, likewise. With `has_sea` false it is all land.
Recipe drained_planet(int64_t seed = 1, bool has_sea = true);

struct Raster {
  int side = 0;
  std::vector<float> values;

  [[nodiscard]] float at(int x, int y) const { return values[static_cast<size_t>(y) * side + x]; }
};

Raster raster_of(const Terrain& terrain, Map map, const Region& region, int side,
                 const BackendOptions& backend = {}, std::optional<double> detail = {});

/// The share of the dry samples that lie over `depth` below their spill point. Water leaves at the
/// edge, and wherever `water` is above 0.
double share_in_pits(const Raster& heights, const Raster& water, float depth);

/// Of the two rasters where the first is above `sea`, after a box blur of that radius.
double blurred_correlation(const Raster& first, const Raster& second, int radius, float sea);

/// What is wrong with the nodes of some tiles.
struct NetworkAudit {
  int64_t nodes = 0;
  int64_t rivers = 0;
  int64_t uphill = 0;     ///< Nodes below their receiver.
  int64_t stranded = 0;   ///< Dry nodes with no receiver.
  int64_t broken = 0;     ///< Rivers whose receiver is neither a river nor water.
  int64_t shrinking = 0;  ///< Rivers that drain more than the river that they join.
  int64_t lake_pairs = 0;
  int64_t lake_steps = 0;   ///< Neighbouring nodes of lakes that differ in level.
  int64_t apron = 0;        ///< Nodes that a tile holds of its neighbours.
  int64_t disagreeing = 0;  ///< Those whose height or receiver differs from the neighbour's own.
};

/// Audits the tiles from `first` to `last` of that level and face, against their neighbours.
NetworkAudit audit_network(const Terrain& terrain, int level, int face, std::array<int, 2> first,
                           std::array<int, 2> last);

}  // namespace craton::test
