// The threads of one process, each making whole tiles.
#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "host/base/parallel.h"
#include "host/jobs/tiles/scheme.h"

namespace craton {
namespace {

/// A small tile has too few parts to keep many threads busy, so several are made at once. Large
/// ones go one at a time, to bound the memory.
int worker_count(const BackendOptions& backend, const TileScheme& scheme, int64_t gpus) {
  constexpr int64_t samples_a_thread = int64_t{1} << 19;
  const int64_t threads_a_tile =
      std::max<int64_t>(scheme.one_tile.width * scheme.one_tile.height / samples_a_thread, 1);
  // Enough to keep a GPU fed while others weld and compress.
  constexpr int64_t most_on_a_gpu = 4;
  const int64_t most = backend.kind == BackendKind::cuda ? most_on_a_gpu * gpus : backend.threads;
  const int64_t wanted = std::clamp(backend.threads / threads_a_tile, gpus, most);
  return static_cast<int>(std::min(wanted, scheme.layout.count()));
}

class TileWorkers {
 public:
  TileWorkers(const NextTile& next, const std::function<void(int64_t)>& report_progress)
      : next_(next), report_progress_(report_progress) {}

  void work(const TerrainPtr& terrain, const BackendOptions& backend, const TileScheme& scheme,
            const TileFolder& folder) {
    try {
      Job job(terrain, backend, [this](const Progress&) { return report_progress(); });
      with_threads(backend.threads, [&] {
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
  std::mutex mutex_;
  TileTotals totals_;
  bool is_exhausted_ = false;
  std::exception_ptr failure_;
};

}  // namespace

TileTotals run_tile_workers(const Job& job, const TileScheme& scheme, const TileFolder& folder,
                            const NextTile& next,
                            const std::function<void(int64_t)>& report_progress) {
  TileWorkers workers(next, report_progress);
  const std::vector<int> gpus = usable_gpus(job.backend_options());
  const int size = worker_count(job.backend_options(), scheme, std::ssize(gpus));
  const auto work = [&](int worker) {
    BackendOptions backend = job.backend_options();
    backend.threads = std::max((backend.threads + worker) / size, 1);
    backend.device = gpus[worker % gpus.size()];
    workers.work(job.terrain(), backend, scheme, folder);
  };
  {
    std::vector<std::jthread> others;
    try {
      for (int worker = 1; worker < size; ++worker) others.emplace_back(work, worker);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads will do.
    }
    work(0);
  }
  return workers.result();
}

}  // namespace craton
