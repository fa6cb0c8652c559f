// Runs a module's kernels: thread blocks in order, and a block's warps in turn from one barrier to
// the next.
#pragma once

#include <utility>

#include "tests/ptx/interpreter/warp.h"

namespace craton::ptx {

/// PTX instructions that ran. One that a lane passes with a false guard counts too.
struct Counts {
  std::array<uint64_t, kind_count> by_kind{};  ///< Summed over threads.
  uint64_t warp_instructions = 0;
  uint64_t with_one_lane = 0;  ///< Of the warp instructions.

  Counts& operator+=(const Counts& other) {
    for (size_t kind = 0; kind < kind_count; ++kind) by_kind[kind] += other.by_kind[kind];
    warp_instructions += other.warp_instructions;
    with_one_lane += other.with_one_lane;
    return *this;
  }
};

enum class Schedule {
  together,  ///< Lanes that have diverged rejoin as early as they can.
  apart,     ///< Each lane runs alone until it must wait, which exposes a missing __syncwarp.
};

using Extent = std::array<unsigned, 3>;

struct Launch {
  Extent blocks{1, 1, 1};
  Extent threads{1, 1, 1};
  void** arguments = nullptr;  ///< A pointer to each, as for cudaLaunchKernel.
  Schedule schedule = Schedule::together;
};

class Machine {
 public:
  explicit Machine(Module module) : module_(std::move(module)) {}
  Machine(const Machine&) = delete;
  Machine& operator=(const Machine&) = delete;

  [[nodiscard]] const Module& module() const { return module_; }

  /// Runs the kernel to its end, and adds to `counts`. Throws a Fault at a bad access, a deadlock
  /// or a launch that a GPU would refuse.
  void run(const Function& kernel, const Launch& launch, Counts& counts);

 private:
  Module module_;
  std::vector<Warp> warps_;  ///< Kept between launches, as each has megabytes of registers.
};

}  // namespace craton::ptx
