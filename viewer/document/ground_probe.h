// The height of a drained terrain under a camera, without waiting for its tiles.
#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "host/compile/compiled_terrain.h"

namespace craton::viewer {

/// Thread-safe. Points lie on the bare shape, and heights are of the land or the water over it.
class GroundProbe {
 public:
  /// The terrain has drainage, and its coarsest level is solved.
  explicit GroundProbe(TerrainPtr terrain);

  /// From the finest level whose tiles are in the cache. A thread then makes the finer ones under
  /// the last point that lacked any, so later calls there reach the exact height.
  double height(const Vec3<double>& point);
  /// Makes the missing tiles on the calling thread.
  [[nodiscard]] double exact_height(const Vec3<double>& point) const;

 private:
  /// -1 if the cache holds no level there.
  [[nodiscard]] int finest_held(const Vec3<double>& point) const;
  [[nodiscard]] double height_at_level(const Vec3<double>& point, int level) const;
  void refine(const std::stop_token& stop);

  TerrainPtr terrain_;
  int finest_level_;
  std::mutex mutex_;  ///< Guards `wanted_`.
  std::condition_variable_any has_work_;
  std::optional<Vec3<double>> wanted_;
  std::jthread worker_;  ///< Last, so that it stops before the rest goes.
};

}  // namespace craton::viewer
