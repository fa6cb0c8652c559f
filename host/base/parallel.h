// All that Craton needs of oneTBB, without its slow headers. Use it from nowhere else, as this is
// also where oneTBB's synchronisation is annotated for ThreadSanitizer.
#pragma once

#include <cstddef>
#include <functional>

namespace craton {

/// How many threads this process may run at once.
int core_count();

/// Runs `job` with this many threads for the loops inside it, or with every core for 0.
void with_threads(int threads, const std::function<void()>& job);

/// How many threads a loop started here would have.
size_t thread_count();

using LoopBody = std::function<void(size_t index)>;

/// Calls `body` with 0 to `count - 1`, in any order. An exception ends the loop and is rethrown.
void for_each_in_parallel(size_t count, const LoopBody& body);

/// A pipeline over the indices 0 to `count - 1`. `start` and `finish` run serially and in order,
/// and `work` in parallel. At most `window` consecutive indices are in flight, so `index % window`
/// can pick a buffer. An exception ends the loop and is rethrown.
void for_each_in_order(size_t count, size_t window, const LoopBody& start, const LoopBody& work,
                       const LoopBody& finish);

/// The same with this many threads, or on the calling thread where more would not help.
inline void run_pipeline(int threads, size_t count, size_t window, const LoopBody& start,
                         const LoopBody& work, const LoopBody& finish) {
  if (threads > 1 && count > 1) {
    with_threads(threads, [&] { for_each_in_order(count, window, start, work, finish); });
    return;
  }
  for (size_t index = 0; index < count; ++index) {
    for (const LoopBody* step : {&start, &work, &finish}) (*step)(index);
  }
}

}  // namespace craton
