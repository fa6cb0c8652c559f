#include "host/jobs/tiles/workers.h"

#include <algorithm>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "host/base/parallel.h"

namespace craton {
namespace {

/// A small tile has too few parts to keep many threads busy, so several are made at once. Large
/// ones go one at a time, to bound the memory.
int crew_size(const BackendOptions& backend, const TileScheme& scheme) {
  constexpr int64_t samples_a_thread = int64_t{1} << 19;
  const int64_t threads_a_tile =
      std::max<int64_t>(scheme.one_tile.width * scheme.one_tile.height / samples_a_thread, 1);
  // Enough to keep a GPU fed while others weld and compress.
  constexpr int64_t most_on_a_gpu = 4;
  const int64_t most = backend.kind == BackendKind::cuda ? most_on_a_gpu : backend.threads;
  return static_cast<int>(std::clamp<int64_t>(backend.threads / threads_a_tile, 1,
                                              std::min(most, scheme.layout.count())));
}

class TileWorkers {
 public:
  TileWorkers(const NextTile& next, const std::function<void(int64_t)>& carry_on)
      : next_(next), carry_on_(carry_on) {}

  void work(const TerrainPtr& terrain, const BackendOptions& backend, const TileScheme& scheme,
            const TileFolder& folder) {
    try {
      Job job(terrain, backend, [this](const Progress&) { return carry_on(); });
      with_threads(backend.threads, [&] {
        TileTotals made;
        while (const std::optional<int64_t> number = swap(made)) {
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
  /// Hands in a finished tile for the next one.
  std::optional<int64_t> swap(const TileTotals& made) {
    const std::scoped_lock lock(mutex_);
    totals_.add(made);
    if (failure_ || is_dry_) return std::nullopt;
    carry_on_(totals_.tiles);
    const std::optional<int64_t> number = next_();
    is_dry_ = !number;
    return number;
  }

  bool carry_on() {
    const std::scoped_lock lock(mutex_);
    if (!failure_) carry_on_(totals_.tiles);
    return !failure_;
  }

  const NextTile& next_;
  const std::function<void(int64_t)>& carry_on_;
  std::mutex mutex_;
  TileTotals totals_;
  bool is_dry_ = false;
  std::exception_ptr failure_;
};

}  // namespace

TileTotals run_tile_crew(const Job& job, const TileScheme& scheme, const TileFolder& folder,
                         const NextTile& next, const std::function<void(int64_t)>& carry_on) {
  TileWorkers crew(next, carry_on);
  const int size = crew_size(job.backend_options(), scheme);
  const auto work = [&](int member) {
    BackendOptions backend = job.backend_options();
    backend.threads = (backend.threads + member) / size;
    crew.work(job.terrain(), backend, scheme, folder);
  };
  {
    std::vector<std::jthread> others;
    try {
      for (int member = 1; member < size; ++member) others.emplace_back(work, member);
    } catch (const std::system_error&) {  // NOLINT(bugprone-empty-catch): fewer threads will do.
    }
    work(0);
  }
  return crew.result();
}

}  // namespace craton
