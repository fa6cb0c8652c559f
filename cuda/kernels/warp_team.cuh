// A block of one warp as the Team and the Lanes of cuda/mesh/compact/team.h.
#pragma once

#include "cuda/mesh/compact/error_scan.h"
#include "cuda/mesh/compact/hole_screen.h"
#include "cuda/runtime/launch.cuh"

namespace craton::gpu {

/// The maximum over the warp, in every lane.
template <class T>
__device__ T warp_max(T value) {
  CRATON_UNROLL
  for (int flip = warp_size / 2; flip > 0; flip /= 2) {
    value = greater(value, __shfl_xor_sync(whole_warp, value, flip));
  }
  return value;
}

struct WarpLanes {
  using Float = float;
  using Int = int32_t;
  static constexpr int count = warp_size;
  static constexpr int threads = warp_size;
  /// A row of a stamp is one 32-byte read.
  static constexpr int stamp_width = 8;
  static constexpr int stamp_height = warp_size / stamp_width;

  __device__ static int rank() { return static_cast<int>(threadIdx.x); }
  __device__ static int column() { return rank() % stamp_width; }
  __device__ static int row() { return rank() / stamp_width; }
  __device__ static void sync() { __syncwarp(); }

  template <class T>
  __device__ static T load(const T* array) {
    return array[rank()];
  }
  template <class T>
  __device__ static void store(T* array, T value) {
    array[rank()] = value;
  }
  __device__ static float look_up(const float* table, int index) { return table[index]; }
  __device__ static uint32_t ballot(bool vote) { return __ballot_sync(whole_warp, vote ? 1 : 0); }
  __device__ static int32_t largest(int32_t value) { return warp_max(value); }

  __device__ static int stamp_columns() { return 0; }
  __device__ static int stamp_rows() { return 0; }
  __device__ static float load_stamp(const float* sample, int /*pitch*/) { return *sample; }
  __device__ static float load_columns(const float* column) { return *column; }
  __device__ static float load_rows(const float* row) { return *row; }
};

struct WarpTeam {
  mesh::ScanGroup* group;  ///< In shared memory.

  template <class Edit>
  __device__ __forceinline__ static void once(const Edit& edit) {
    __syncwarp();
    if (threadIdx.x == 0) edit();
    __syncwarp();
  }
  /// It has several callers, so one copy keeps the kernel within the instruction cache.
  __device__ __attribute__((noinline)) void scan(const mesh::Patch& patch,
                                                 const mesh::ScanJob& job) const {
    mesh::scan_triangles(WarpLanes{}, patch, job, *group);
  }
  [[nodiscard]] __device__ static mesh::TriangleSet screen(const mesh::HoleCorners& corners) {
    return mesh::screen_triangles(WarpLanes{}, corners);
  }
};

}  // namespace craton::gpu
