#include "viewer/document/ground_probe.h"

#include <utility>

#include "host/drainage/drainage_field.h"

namespace craton::viewer {

GroundProbe::GroundProbe(TerrainPtr terrain)
    : terrain_(std::move(terrain)),
      finest_level_(terrain_->drainage->network()->settings().law.finest_level),
      worker_([this](const std::stop_token& stop) { refine(stop); }) {}

double GroundProbe::height(const Vec3<double>& point) {
  const int level = finest_held(point);
  if (level < finest_level_) {
    const std::scoped_lock lock(mutex_);
    wanted_ = point;
    has_work_.notify_one();
  }
  return height_at_level(point, level);
}

double GroundProbe::exact_height(const Vec3<double>& point) const {
  return height_at_level(point, finest_level_);
}

int GroundProbe::finest_held(const Vec3<double>& point) const {
  const Batch batch = point_batch({point}, 0, {});
  int level = finest_level_;
  while (level >= 0 && !terrain_->drainage->holds(terrain_->on_cpu(), batch, level)) --level;
  return level;
}

double GroundProbe::height_at_level(const Vec3<double>& point, int level) const {
  thread_local CpuEvaluator evaluator;
  const Lattice& lattice = terrain_->drainage->network()->settings().grid.lattice;
  const double footprint = level < 0 || level == finest_level_ ? 0 : lattice.cell_size(level);
  const Batch batch = point_batch({point}, static_cast<float>(footprint), {Channel::water});
  const SampleBuffers sample = level < 0 ? evaluator.evaluate(terrain_->view(), batch)
                                         : evaluator.evaluate(terrain_->on_cpu(), batch);
  return static_cast<double>(*sample.height) + *sample.water;
}

void GroundProbe::refine(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (has_work_.wait(lock, stop, [&] { return wanted_.has_value(); })) {
    const Vec3<double> point = std::exchange(wanted_, std::nullopt).value_or(Vec3<double>{});
    lock.unlock();
    try {
      // One level at a time, so that stopping never waits long.
      for (int level = finest_held(point) + 1; level <= finest_level_ && !stop.stop_requested();
           ++level) {
        (void)height_at_level(point, level);
      }
    } catch (const std::exception&) {
      // Out of memory. Heights stay coarse, and the chunk maker reports the same failure.
      return;
    }
    lock.lock();
  }
}

}  // namespace craton::viewer
