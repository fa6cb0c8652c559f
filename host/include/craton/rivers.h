// A drained terrain's rivers as lines in memory: the same ones as in an exported .geojson file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "craton/export.h"

namespace craton {

struct RiverPoint {
  Point position{};  ///< On the bare plane or sphere, as `Terrain::sample` takes it.
  float height = 0;  ///< Of the water's surface, in metres.
  float width = 0;   ///< Metres from bank to bank. A stream starts from nothing at its spring.
  float flow = 0;    ///< The area that drains through here, in m².
};

/// What a reach runs into.
enum class ReachEnd {
  confluence,
  sea,
  lake,
  river,  ///< The bank of a river that is wider than the network's cells.
  edge,   ///< Of the region, or of the drained part of a plane.
  sink,   ///< Dry ground with no way out, such as the lowest of a planet that has no sea.
};

/// A river from a spring, a confluence or the region's edge, down to the next confluence or its
/// end.
struct Reach {
  int64_t id = 0;  ///< Above 0. It depends on the footprint, and on where the reach starts.
  /// At a confluence, the reach that starts at this one's last point.
  std::optional<int64_t> downstream;
  ReachEnd end = ReachEnd::confluence;
  double length = 0;  ///< Metres, along the bare shape.
  /// At least two, running downstream. The last has this reach's own width and flow.
  std::vector<RiverPoint> points;
};

/// Each member means what it does in ExportOptions. The lines are those of the rivers that a raster
/// of `Map::water` shows with the same options.
struct RiverOptions {
  std::optional<Resolution> resolution;
  std::optional<Region> region;
  std::optional<double> detail;
  BackendOptions backend;  ///< Rivers are always traced on the CPU.
  ProgressCallback progress;
};

/// Called on any thread but never twice at once, and in the same order on every run.
using ReachCallback = std::function<void(const Reach&)>;

/// Hands over one reach at a time, in bounded memory. Throws Error: an input Error for bad options,
/// or for a terrain with no drainage.
void trace_rivers(const Terrain& terrain, const RiverOptions& options, const ReachCallback& take);

/// The same, all at once.
std::vector<Reach> make_rivers(const Terrain& terrain, const RiverOptions& options);

/// Whether the path ends, in any letter case, like a file that `export_terrain` writes rivers to.
bool is_rivers_path(const std::filesystem::path& path);

}  // namespace craton
