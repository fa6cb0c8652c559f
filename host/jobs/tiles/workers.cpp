// The threads of one process, each making whole tiles.
#include <algorithm>
#include <condition_variable>
#include <deque>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "host/base/parallel.h"
#include "host/jobs/tiles/scheme.h"
#include "host/terrain/launch_group.h"

namespace craton {
namespace {

/// While the workers of one group mesh and compress, the GPU samples for the other.
constexpr int groups_on_a_gpu = 2;

/// How many tiles share each launch, to give a quad to each thread that the largest cards hold.
int64_t tiles_a_launch(const TileScheme& scheme) {
  constexpr int64_t samples_a_launch = int64_t{1} << 18;
  constexpr int64_t most = 16;
  const int64_t samples = scheme.one_tile.width * scheme.one_tile.height;
  return std::min((samples_a_launch + samples - 1) / samples, most);
}

/// A small tile has too few parts to keep many threads busy, so several are made at once. Large
/// ones go one at a time, to bound the memory.
int worker_count(const BackendOptions& backend, const TileScheme& scheme, int64_t gpus) {
  constexpr int64_t samples_a_thread = int64_t{1} << 19;
  const int64_t threads_a_tile =
      std::max<int64_t>(scheme.one_tile.width * scheme.one_tile.height / samples_a_thread, 1);
  int64_t wanted = std::max(backend.threads / threads_a_tile, gpus);
  if (backend.kind == BackendKind::cuda) {
    // Enough to keep a GPU fed while others mesh and compress.
    constexpr int64_t most_large_tiles = 4;
    const int64_t sharing = tiles_a_launch(scheme);
    wanted = sharing > 1 ? std::max(wanted, sharing * groups_on_a_gpu * gpus)
                         : std::min(wanted, most_large_tiles * gpus);
  }
  return static_cast<int>(std::min(wanted, scheme.layout.count()));
}

/// Lets so many threads compute at once. There are more workers where most wait for a GPU.
/// std::counting_semaphore can miss a wake-up in libstdc++ (GCC bug 104928).
class CoreLimit {
 public:
  explicit CoreLimit(int cores) : free_(cores) {}

  void lock() {
    std::unique_lock lock(mutex_);
    freed_.wait(lock, [this] { return free_ > 0; });
    --free_;
  }
  void unlock() {
    const std::scoped_lock lock(mutex_);
    ++free_;
    freed_.notify_one();
  }

 private:
  std::mutex mutex_;
  std::condition_variable freed_;
  int free_;
};

/// Where one worker's samples come from.
struct WorkerPlace {
  BackendOptions backend;
  std::shared_ptr<const DeviceTerrain> terrain;
  LaunchGroup* group = nullptr;  ///< Null if it has launches of its own.
};

class TileWorkers {
 public:
  TileWorkers(const NextTile& next, const std::function<void(int64_t)>& report_progress, int cores)
      : next_(next), report_progress_(report_progress), cores_(cores) {}

  void work(const WorkerPlace& place, const TileScheme& scheme, const TileFolder& folder) {
    try {
      std::unique_lock core(cores_);
      const Sampler::Delegate in_group = [&](const Batch& batch, const SampleBuffers& result) {
        core.unlock();
        place.group->sample(batch, result);
        core.lock();
      };
      Job job(Sampler(place.backend, place.terrain, place.group != nullptr ? in_group : nullptr),
              [this](const Progress&) { return report_progress(); });
      with_threads(place.backend.threads, [&] {
        TileTotals made;
        while (const std::optional<int64_t> number = finish_and_take_next(made)) {
          const TileKey key = scheme.layout.at(*number);
          folder.write(scheme.layout.path_of(key), [&](OutputFile& file) {
            made = scheme.make(job, key, file);
            made.tiles = 1;
            made.bytes = file.size();
          });
        }
      });
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
    if (place.group != nullptr) place.group->leave();
  }

  [[nodiscard]] TileTotals result() const {
    if (failure_) std::rethrow_exception(failure_);
    return totals_;
  }

 private:
  /// Adds a finished tile to the totals, and returns the number of the next one.
  std::optional<int64_t> finish_and_take_next(const TileTotals& made) {
    const std::scoped_lock lock(mutex_);
    totals_.add(made);
    if (failure_ || is_exhausted_) return std::nullopt;
    report_progress_(totals_.tiles);
    const std::optional<int64_t> number = next_();
    is_exhausted_ = !number;
    return number;
  }

  bool report_progress() {
    const std::scoped_lock lock(mutex_);
    if (!failure_) report_progress_(totals_.tiles);
    return !failure_;
  }

  const NextTile& next_;
  const std::function<void(int64_t)>& report_progress_;
  CoreLimit cores_;
  std::mutex mutex_;
  TileTotals totals_;
  bool is_exhausted_ = false;
  std::exception_ptr failure_;
};

}  // namespace

TileTotals run_tile_workers(const Job& job, const TileScheme& scheme, const TileFolder& folder,
                            const NextTile& next,
                            const std::function<void(int64_t)>& report_progress) {
  const BackendOptions& backend = job.backend_options();
  const std::vector<int> gpus = usable_gpus(backend);
  const auto gpu_count = static_cast<int>(gpus.size());
  const int size = worker_count(backend, scheme, gpu_count);
  const bool shares = backend.kind == BackendKind::cuda && tiles_a_launch(scheme) > 1;
  const int group_count = gpu_count * groups_on_a_gpu;

  // Workers are dealt out in turn, both to GPUs and to groups.
  std::deque<LaunchGroup> groups;
  std::vector<WorkerPlace> places(size, {backend});
  for (int worker = 0; worker < size; ++worker) {
    WorkerPlace& place = places[worker];
    place.backend.threads = std::max((backend.threads + worker) / size, 1);
    place.backend.device = gpus[worker % gpu_count];
    place.terrain = worker < gpu_count
                        ? std::make_shared<const DeviceTerrain>(place.backend, job.terrain())
                        : places[worker - gpu_count].terrain;
    if (!shares) continue;
    if (worker < group_count) {
      groups.emplace_back(Sampler(place.backend, place.terrain),
                          (size - worker + group_count - 1) / group_count);
    }
    place.group = &groups[worker % group_count];
  }

  TileWorkers workers(next, report_progress, shares ? backend.threads : size);
  const auto work = [&](int worker) { workers.work(places[worker], scheme, folder); };
  {
    std::vector<std::jthread> others;
    others.reserve(size);
    for (int worker = 1; worker < size; ++worker) {
      try {
        others.emplace_back(work, worker);
      } catch (const std::system_error&) {  // Fewer threads will do.
        if (shares) places[worker].group->leave();
      }
    }
    work(0);
  }
  return workers.result();
}

}  // namespace craton
