#include "host/io/parallel.h"

#include <algorithm>

#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

namespace craton {

void with_threads(int threads, const std::function<void()>& job) {
  const int cores = tbb::info::default_concurrency();
  tbb::task_arena(threads > 0 ? std::min(threads, cores) : cores).execute(job);
}

size_t thread_count() {
  return tbb::this_task_arena::max_concurrency();
}

void for_each_in_parallel(size_t count, const std::function<void(size_t)>& body) {
  // A context of its own keeps a failure elsewhere from cutting the loop short unnoticed.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  // Isolation keeps the waiting thread off other work, which would hold up the file being written.
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(size_t{0}, count, body, context); });
}

}  // namespace craton
