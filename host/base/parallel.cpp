// ThreadSanitizer cannot see the synchronisation inside a packaged oneTBB. So this file is compiled
// without it, and each loop annotates exactly the orderings that it guarantees.
#include "host/base/parallel.h"

#include <algorithm>
#include <vector>

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#ifdef CRATON_THREAD_SANITIZER
#include <sanitizer/tsan_interface.h>
#endif

namespace craton {
namespace {

/// Whatever a thread did before `release` happens before what another does after `acquire`.
struct SyncPoint {
#ifdef CRATON_THREAD_SANITIZER
  void acquire() { __tsan_acquire(this); }
  void release() { __tsan_release(this); }
#else
  void acquire() {}
  void release() {}
#endif
};

/// Acquires one point on entry and releases another on exit, even if an exception ends the scope.
class SyncScope {
 public:
  SyncScope(SyncPoint& after, SyncPoint& before) : before_(before) { after.acquire(); }
  explicit SyncScope(SyncPoint& both) : SyncScope(both, both) {}
  ~SyncScope() { before_.release(); }

 private:
  SyncPoint& before_;
};

/// A loop's steps come after its start, and before its end.
class LoopScope {
 public:
  LoopScope() { start_.release(); }
  ~LoopScope() { end_.acquire(); }
  SyncScope step() { return {start_, end_}; }

 private:
  SyncPoint start_;
  SyncPoint end_;
};

}  // namespace

int core_count() {
  return tbb::info::default_concurrency();
}

void with_threads(int threads, const std::function<void()>& job) {
  tbb::task_arena(threads > 0 ? std::min(threads, core_count()) : core_count()).execute(job);
}

size_t thread_count() {
  return tbb::this_task_arena::max_concurrency();
}

void for_each_in_parallel(size_t count, const LoopBody& body) {
  LoopScope loop;
  const auto run = [&](size_t index) {
    const SyncScope step = loop.step();
    body(index);
  };
  // With its own context, a failure in another loop cannot silently cancel this one.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  // Isolation keeps the waiting thread off other work, which would hold up the file being written.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(size_t{0}, count, run, context); });
}

void for_each_in_order(size_t count, size_t window, const LoopBody& start, const LoopBody& work,
                       const LoopBody& finish) {
  SyncPoint starting;
  SyncPoint finishing;
  std::vector<SyncPoint> buffers(window);
  std::vector<SyncPoint> threads(thread_count());
  LoopScope loop;
  const auto run = [&](const LoopBody& body, size_t index, SyncPoint& turn) {
    const SyncScope step = loop.step();
    const SyncScope on_buffer(buffers[index % window]);
    const SyncScope in_turn(turn);
    body(index);
    return index;
  };

  size_t next = 0;
  const auto first = [&](tbb::flow_control& control) {
    if (next < count) return run(start, next++, starting);
    control.stop();
    return count;
  };
  const auto second = [&](size_t index) {
    return run(work, index, threads[tbb::this_task_arena::current_thread_index()]);
  };
  const auto third = [&](size_t index) { run(finish, index, finishing); };
  using tbb::filter_mode;
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_pipeline(window,
                         tbb::make_filter<void, size_t>(filter_mode::serial_in_order, first) &
                             tbb::make_filter<size_t, size_t>(filter_mode::parallel, second) &
                             tbb::make_filter<size_t, void>(filter_mode::serial_in_order, third),
                         context);
}

}  // namespace craton
