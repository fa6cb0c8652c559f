// The state of one warp. Each lane has its own program counter, as on Volta and later GPUs.
#pragma once

#include "tests/ptx/interpreter/module.h"

namespace craton::ptx {

/// What fresh memory and registers hold. As a float it is a NaN.
inline constexpr uint8_t junk_byte = 0xff;

/// One register in every lane. Narrow values are extended as their type says.
struct alignas(64) Lanes : std::array<uint64_t, warp_size> {};

struct Warp {
  const Module* module = nullptr;
  std::vector<Lanes> registers;
  std::vector<uint8_t> lane_memory;
  uint8_t* block_memory = nullptr;
  std::array<int, warp_size> pc{};
  Mask alive = 0;
  Mask at_block_sync = 0;
  Mask at_warp_sync = 0;
};

/// Throws a Fault that names the instruction, its function and the thread.
[[noreturn]] void fail(const Warp& warp, const Instruction& instruction, int lane,
                       const std::string& message);

}  // namespace craton::ptx
