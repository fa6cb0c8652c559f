// Annotations for code that compiles both for the GPU and for each CPU instruction set.
#pragma once

#include <cstddef>
#include <cstdint>

// CRATON_FN marks a shared function. It is always inlined, so the linker cannot pick an AVX-512
// copy for code that runs on an older CPU. CRATON_OUTLINED marks one that is too large to inline;
// internal linkage gives it the same protection.
#if defined(__CUDACC__)
#define CRATON_FN __host__ __device__ __forceinline__
#define CRATON_OUTLINED [[maybe_unused]] static __host__ __device__ __noinline__
#define CRATON_LAMBDA
#else
#define CRATON_FN [[gnu::always_inline]] inline
#define CRATON_OUTLINED [[maybe_unused, gnu::noinline]] static
#define CRATON_LAMBDA __attribute__((always_inline))
#endif

// CRATON_UNROLL goes before a short loop with a constant count, whose arrays belong in registers.
#if defined(__CUDA_ARCH__) || (defined(__clang__) && !defined(__CUDACC__))
#define CRATON_UNROLL _Pragma("unroll")
#define CRATON_NO_UNROLL _Pragma("unroll 1")
#elif defined(__CUDACC__)
#define CRATON_UNROLL
#define CRATON_NO_UNROLL
#else
#define CRATON_UNROLL _Pragma("GCC unroll 16")
#define CRATON_NO_UNROLL _Pragma("GCC unroll 1")
#endif
