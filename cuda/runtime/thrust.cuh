// Runs Thrust on a stream, without allocating or waiting. Slow to compile: include it sparingly.
#pragma once

#include <string>

#include <thrust/system/cuda/execution_policy.h>
#include <thrust/system_error.h>

#include "cuda/runtime/check.h"
#include "cuda/runtime/scratch.h"
#include "cuda/runtime/stream.h"

namespace craton::gpu {

/// Calls `algorithm(policy)`, which hands the policy and raw device pointers to Thrust. Use only
/// algorithms that return nothing to the host, such as scans and scatters: the others synchronise.
template <class Algorithm>
void run_thrust(const char* name, const Stream& stream, Scratch& scratch,
                const Algorithm& algorithm) {
  const ProfilerRange range(name);
  cudaGetLastError();  // Thrust would take an earlier call's failure for its own.
  try {
    algorithm(thrust::cuda::par_nosync(scratch).on(stream.handle()));
  } catch (const thrust::system_error& error) {
    check(static_cast<cudaError_t>(error.code().value()), name);
    throw;
  }
}

}  // namespace craton::gpu
