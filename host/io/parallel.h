// The little of oneTBB that writers and jobs need, without its slow headers.
#pragma once

#include <cstddef>
#include <functional>

namespace craton {

/// Runs `job` with this many threads for the loops inside it, or with every core for 0.
void with_threads(int threads, const std::function<void()>& job);

/// How many threads a loop started here would have.
size_t thread_count();

/// Calls `body` with 0 to `count - 1`, in any order. An exception ends the loop and is thrown on.
void for_each_in_parallel(size_t count, const std::function<void(size_t)>& body);

}  // namespace craton
