// What nvcc gives device code, for the host compiler. It is included ahead of every .cu file.
// Float atomics and approximate intrinsics are left out on purpose: they would break parity.
#pragma once

#include <bit>
#include <concepts>
#include <cstring>
#include <utility>

#include <cuda_runtime.h>

#include "tests/standin/block.h"
#include "tests/standin/launch.h"

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.

// Blocks run one at a time, so a single copy serves them all. Unlike static, this can be extern.
#undef __shared__
#define __shared__ thread_local
#undef __launch_bounds__
#define __launch_bounds__(...)
#define cudaLaunchKernelEx ::craton::standin::launch_kernel

inline void __syncthreads() {
  craton::standin::meet_block(false);
}
inline int __syncthreads_count(int vote) {
  return craton::standin::meet_block(vote != 0).in_favor;
}
inline int __syncthreads_or(int vote) {
  return __syncthreads_count(vote) > 0 ? 1 : 0;
}
inline int __syncthreads_and(int vote) {
  return __syncthreads_count(vote == 0) == 0 ? 1 : 0;
}
inline void __syncwarp(unsigned mask = 0xffffffff) {
  craton::standin::meet_warp(mask, 0);
}
inline void __threadfence() {}
inline void __threadfence_block() {}

inline unsigned __ballot_sync(unsigned mask, int vote) {
  const auto& meeting = craton::standin::meet_warp(mask, vote != 0 ? 1 : 0);
  unsigned ballot = 0;
  for (int lane = 0; lane < warpSize; ++lane) ballot |= meeting.values[lane] << lane;
  return ballot;
}
inline int __any_sync(unsigned mask, int vote) {
  return __ballot_sync(mask, vote) != 0 ? 1 : 0;
}
inline int __all_sync(unsigned mask, int vote) {
  return 1 - __any_sync(mask, vote == 0);
}

/// Reading a lane that did not take part gives junk.
template <class T>
  requires std::is_arithmetic_v<T>
T __shfl_sync(unsigned mask, T value, int source, int width = warpSize) {
  uint64_t bits = 0;
  std::memcpy(&bits, &value, sizeof value);
  const int lane = craton::standin::current_lane() / width * width + (source & (width - 1));
  const auto& meeting = craton::standin::meet_warp(mask, bits);
  bits = (meeting.present >> lane & 1) != 0 ? meeting.values[lane] : 0x7b7b7b7b7b7b7b7b;
  std::memcpy(&value, &bits, sizeof value);
  return value;
}

template <class T>
T __shfl_up_sync(unsigned mask, T value, unsigned delta, int width = warpSize) {
  const int own = craton::standin::current_lane() % width;
  const int source = own - static_cast<int>(delta);
  return __shfl_sync(mask, value, source < 0 ? own : source, width);
}

template <class T>
T __shfl_down_sync(unsigned mask, T value, unsigned delta, int width = warpSize) {
  const int own = craton::standin::current_lane() % width;
  const int source = own + static_cast<int>(delta);
  return __shfl_sync(mask, value, source < width ? source : own, width);
}

template <class T>
T __shfl_xor_sync(unsigned mask, T value, int flip, int width = warpSize) {
  const int own = craton::standin::current_lane();
  const int source = own ^ flip;
  return __shfl_sync(mask, value, source / width > own / width ? own : source);
}

// A thread is never interrupted, so a plain read and write is atomic.
#define CRATON_STANDIN_ATOMIC(name, result)             \
  template <std::integral T>                            \
    requires(sizeof(T) >= 4)                            \
  T name(T* address, std::type_identity_t<T> operand) { \
    const T old = *address;                             \
    *address = (result);                                \
    return old;                                         \
  }
// clang-format off
CRATON_STANDIN_ATOMIC(atomicAdd, old + operand)
CRATON_STANDIN_ATOMIC(atomicSub, old - operand)
CRATON_STANDIN_ATOMIC(atomicExch, operand)
CRATON_STANDIN_ATOMIC(atomicMin, operand < old ? operand : old)
CRATON_STANDIN_ATOMIC(atomicMax, operand > old ? operand : old)
CRATON_STANDIN_ATOMIC(atomicAnd, old & operand)
CRATON_STANDIN_ATOMIC(atomicOr, old | operand)
CRATON_STANDIN_ATOMIC(atomicXor, old ^ operand)
// clang-format on

template <std::integral T>
T atomicCAS(T* address, std::type_identity_t<T> expected, std::type_identity_t<T> value) {
  return std::exchange(*address, *address == expected ? value : *address);
}

inline int __popc(unsigned bits) {
  return std::popcount(bits);
}
inline int __popcll(unsigned long long bits) {
  return std::popcount(bits);
}
inline int __ffs(int bits) {
  return __builtin_ffs(bits);
}
inline int __ffsll(long long bits) {
  return __builtin_ffsll(bits);
}
inline int __clz(int bits) {
  return std::countl_zero(static_cast<unsigned>(bits));
}
inline unsigned __float_as_uint(float value) {
  return std::bit_cast<unsigned>(value);
}
inline float __uint_as_float(unsigned bits) {
  return std::bit_cast<float>(bits);
}
inline int __float_as_int(float value) {
  return std::bit_cast<int>(value);
}
inline float __int_as_float(int bits) {
  return std::bit_cast<float>(bits);
}

template <class T>
T __ldg(const T* address) {
  return *address;
}

// NOLINTEND(readability-identifier-naming)
