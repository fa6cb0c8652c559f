// Times kernels one at a time, for diagnostics.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "cuda/runtime/stream.h"

namespace craton::gpu {

struct LaunchTotals {
  int launches = 0;
  double seconds = 0;
};

/// Calls `work`, and returns the time of each kernel that the process launched meanwhile, by name.
/// Each launch is waited for, so none overlaps another. Calls must not nest.
std::map<std::string, LaunchTotals> time_launches(const std::function<void()>& work);

/// Calls `enqueue`, which launches the named kernel on that stream.
void run_launch(const char* name, const Stream& stream, const std::function<void()>& enqueue);

}  // namespace craton::gpu
