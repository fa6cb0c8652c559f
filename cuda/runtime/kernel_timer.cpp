#include "cuda/runtime/kernel_timer.h"

#include <atomic>
#include <mutex>
#include <utility>

#include "cuda/runtime/check.h"

namespace craton::gpu {
namespace {

struct LaunchTimer {
  std::atomic<bool> is_on{false};
  std::mutex mutex;
  std::map<std::string, LaunchTotals> totals;

  std::map<std::string, LaunchTotals> stop() {
    is_on = false;
    const std::scoped_lock lock(mutex);
    return std::exchange(totals, {});
  }
};

LaunchTimer& launch_timer() {
  static LaunchTimer timer;
  return timer;
}

}  // namespace

std::map<std::string, LaunchTotals> time_launches(const std::function<void()>& work) {
  LaunchTimer& timer = launch_timer();
  timer.is_on = true;
  try {
    work();
  } catch (...) {
    timer.stop();
    throw;
  }
  return timer.stop();
}

void run_launch(const char* name, const Stream& stream, const std::function<void()>& enqueue) {
  const ProfilerRange range(name);
  LaunchTimer& timer = launch_timer();
  if (!timer.is_on) return enqueue();

  const std::scoped_lock lock(timer.mutex);
  const Event start;
  const Event end;
  start.record(stream);
  enqueue();
  end.record(stream);
  end.synchronize();
  LaunchTotals& totals = timer.totals[name];
  ++totals.launches;
  totals.seconds += end.seconds_since(start);
}

}  // namespace craton::gpu
