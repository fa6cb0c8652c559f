// Vector registers, and the few operations on them that compilers' vector extensions lack.
// This is the only file that names an instruction set.
#pragma once

#include <type_traits>

#include "cuda/math/portable.h"

#if !defined(__CUDACC__) && defined(__AVX2__)
#include <immintrin.h>
#elif !defined(__CUDACC__) && defined(__aarch64__)
#include <arm_neon.h>
#endif

namespace craton {

template <class T, int Count>
struct Register {
#if defined(__CUDACC__)
  struct Type;  // The CPU's code may name it, but no kernel has one.
#else
  // NOLINTNEXTLINE(modernize-use-using): g++ drops the attribute from a dependent alias.
  typedef T Type __attribute__((vector_size(sizeof(T) * Count)));
#endif
};

template <class T>
struct Register<T, 1> {
  using Type = T;
};

template <int Count>
using Floats = typename Register<float, Count>::Type;

#if !defined(__CUDACC__) && defined(__AVX512F__)

inline constexpr int native_lane_count = 16;

CRATON_FN __m512 native_fma(__m512 a, __m512 b, __m512 c) {
  return _mm512_fmadd_ps(a, b, c);
}
CRATON_FN __m512d native_fma(__m512d a, __m512d b, __m512d c) {
  return _mm512_fmadd_pd(a, b, c);
}
// The masked forms avoid a false warning from g++ 12 about its own header.
CRATON_FN __m512 native_sqrt(__m512 a) {
  return _mm512_maskz_sqrt_ps(0xffff, a);
}
CRATON_FN __m512 native_lesser(__m512 a, __m512 b) {
  return _mm512_maskz_min_ps(0xffff, a, b);
}
CRATON_FN __m512 native_greater(__m512 a, __m512 b) {
  return _mm512_maskz_max_ps(0xffff, a, b);
}
CRATON_FN bool native_any(Register<int32_t, 16>::Type mask) {
  const auto words = reinterpret_cast<__m512i>(mask);
  return _mm512_test_epi32_mask(words, words) != 0;
}
CRATON_FN __m512d native_widen(__m256 a) {
  return _mm512_maskz_cvtps_pd(0xff, a);
}
CRATON_FN uint32_t native_ballot(Register<int32_t, 16>::Type mask) {
  return _mm512_movepi32_mask(reinterpret_cast<__m512i>(mask));
}
CRATON_FN __m512 native_permute(__m512 table, Register<int32_t, 16>::Type index) {
  return _mm512_maskz_permutexvar_ps(0xffff, reinterpret_cast<__m512i>(index), table);
}

#elif !defined(__CUDACC__) && defined(__AVX2__)

inline constexpr int native_lane_count = 8;

CRATON_FN __m256 native_fma(__m256 a, __m256 b, __m256 c) {
  return _mm256_fmadd_ps(a, b, c);
}
CRATON_FN __m256d native_fma(__m256d a, __m256d b, __m256d c) {
  return _mm256_fmadd_pd(a, b, c);
}
CRATON_FN __m256 native_sqrt(__m256 a) {
  return _mm256_sqrt_ps(a);
}
CRATON_FN __m256 native_lesser(__m256 a, __m256 b) {
  return _mm256_min_ps(a, b);
}
CRATON_FN __m256 native_greater(__m256 a, __m256 b) {
  return _mm256_max_ps(a, b);
}
CRATON_FN bool native_any(Register<int32_t, 8>::Type mask) {
  const auto words = reinterpret_cast<__m256i>(mask);
  return _mm256_testz_si256(words, words) == 0;
}
CRATON_FN __m256d native_widen(__m128 a) {
  return _mm256_cvtps_pd(a);
}
CRATON_FN uint32_t native_ballot(Register<int32_t, 8>::Type mask) {
  return _mm256_movemask_ps(reinterpret_cast<__m256>(mask));
}
CRATON_FN __m256 native_permute(__m256 table, Register<int32_t, 8>::Type index) {
  return _mm256_permutevar8x32_ps(table, reinterpret_cast<__m256i>(index));
}

#elif !defined(__CUDACC__) && defined(__aarch64__)

inline constexpr int native_lane_count = 4;

CRATON_FN Floats<4> native_fma(Floats<4> a, Floats<4> b, Floats<4> c) {
  return vfmaq_f32(c, a, b);
}
CRATON_FN float64x2_t native_fma(float64x2_t a, float64x2_t b, float64x2_t c) {
  return vfmaq_f64(c, a, b);
}
CRATON_FN Floats<4> native_sqrt(Floats<4> a) {
  return vsqrtq_f32(a);
}
CRATON_FN Floats<4> native_lesser(Floats<4> a, Floats<4> b) {
  return a < b ? a : b;
}
CRATON_FN Floats<4> native_greater(Floats<4> a, Floats<4> b) {
  return a > b ? a : b;
}
CRATON_FN bool native_any(int32x4_t mask) {
  return vmaxvq_u32(vreinterpretq_u32_s32(mask)) != 0;
}
CRATON_FN float64x2_t native_widen(float32x2_t a) {
  return vcvt_f64_f32(a);
}
CRATON_FN uint32_t native_ballot(int32x4_t mask) {
  return vaddvq_s32(mask & int32x4_t{1, 2, 4, 8});
}

#else

inline constexpr int native_lane_count = 1;

#endif

/// Whether `T` fills one of this translation unit's vector registers.
template <class T>
inline constexpr bool is_native =
    !std::is_arithmetic_v<T> && sizeof(T) == native_lane_count * sizeof(float);

}  // namespace craton
