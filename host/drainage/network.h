// A terrain's river network: its settings, and its coarsest level, which is solved whole.
#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <optional>
#include <vector>

#include "craton/export.h"
#include "cuda/drainage/network.h"
#include "cuda/terrain/program.h"

namespace craton::drainage {

/// The cells of level 0 that are solved: every face of a sphere, or a rectangle of a plane.
struct BaseGrid {
  Lattice lattice{};
  /// On a plane, the drained extent runs from cell 0 to here, and is solved with a margin around
  /// it.
  Vec<int32_t, 2> extent{};
  int32_t margin = 0;

  [[nodiscard]] int32_t width() const { return extent[0] + 2 * margin; }
  [[nodiscard]] int32_t height() const { return extent[1] + 2 * margin; }
  [[nodiscard]] size_t size() const {
    return static_cast<size_t>(lattice.is_sphere() ? cube_face_count : 1) * width() * height();
  }

  [[nodiscard]] LevelCell cell_at(size_t index) const {
    const auto row = static_cast<int32_t>(index / width());
    return {row / height(), static_cast<int32_t>(index % width()) - margin,
            row % height() - margin};
  }
  /// Of the nearest solved cell.
  [[nodiscard]] size_t index_of(const LevelCell& cell) const {
    return (static_cast<size_t>(cell.face) * height() +
            std::clamp(cell.y + margin, 0, height() - 1)) *
               width() +
           std::clamp(cell.x + margin, 0, width() - 1);
  }
};

/// All that decides the network, besides the recipe's heights.
struct Settings {
  BaseGrid grid;
  Law law{};
  /// Ground below this is sea. Without a sea, a sphere drains to its lowest ground, and a plane
  /// to its edges.
  std::optional<float> sea_level;
  float lake_depth = 0;  ///< Shallower hollows are cut through or filled.
};

/// Thread-safe.
class Network {
 public:
  /// `target` gives the heights that the rivers carve, and `hardness` the binary logarithm of the
  /// rock's, or is null. Both index the octaves and heightmaps of the terrain's own Program.
  Network(const Settings& settings, std::unique_ptr<const Program> target,
          std::unique_ptr<const Program> hardness)
      : settings_(settings), target_(std::move(target)), hardness_(std::move(hardness)) {}

  [[nodiscard]] const Settings& settings() const { return settings_; }
  [[nodiscard]] const Program& target() const { return *target_; }
  [[nodiscard]] const Program* hardness() const { return hardness_.get(); }

  /// Level 0, in the order of the BaseGrid. The first call solves it or reads it from the disk
  /// cache. `terrain` is in host memory. Throws a `cancelled` Error if `progress` asks.
  const std::vector<Node>& base(const ProgramView& terrain, int threads,
                                const ProgressCallback& progress = {}) const;

 private:
  Settings settings_;
  std::unique_ptr<const Program> target_;
  std::unique_ptr<const Program> hardness_;
  mutable std::mutex mutex_;
  mutable std::atomic<bool> is_solved_ = false;
  mutable std::vector<Node> base_;
};

/// About the most memory that solving takes, for each cell.
inline constexpr size_t solver_bytes_per_cell = 200;

}  // namespace craton::drainage
