// The kernels that nvcc embedded in this program, and what each has run. Not thread-safe: the
// runtime holds a lock, and tests ask only while no job runs.
#pragma once

#include <string>
#include <vector>

#include "tests/ptx/interpreter/machine.h"

namespace craton::ptx {

/// Empty if the interpreter can run this build.
std::string why_ptx_is_unavailable();

/// One for each .cu file.
std::vector<const Module*> embedded_modules();

struct KernelUse {
  std::string name;
  size_t module = 0;  ///< Its index in `embedded_modules`.
  uint64_t launches = 0;
  Counts counts;
};

/// Every kernel in the PTX that has a body, launched or not. Thrust compiles each of its kernels
/// for 32-bit and 64-bit counts and picks one at run time, so a file's forms of one are listed as
/// one.
std::vector<KernelUse> kernel_uses();

/// For all later launches.
void set_schedule(Schedule schedule);

// For the runtime. A `stub` is the host function that stands for a kernel.

/// Returns the `binary` that `register_kernel` takes.
void* register_binary(const void* wrapper);
void register_kernel(void* binary, const void* stub, const char* name);
int architecture_of(const void* stub);
void run_kernel(const void* stub, Extent blocks, Extent threads, void** arguments);

}  // namespace craton::ptx
