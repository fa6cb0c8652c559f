#include "host/device/cpu/mesh_lanes.h"

#include "cuda/mesh/compact/error_scan.h"
#include "cuda/mesh/compact/hole_screen.h"
#include "host/device/cpu/stages.h"

namespace craton::CRATON_INSTRUCTION_SET {
namespace {

/// One thread's SIMD lanes, as cuda/mesh/compact/team.h describes them.
template <int Count>
struct RegisterLanes {
  using Float = Floats<Count>;
  using Int = Ints<Float>;
  static constexpr int count = Count;
  static constexpr int threads = 1;
  static constexpr int stamp_width = Count < mesh::max_stamp_width ? Count : mesh::max_stamp_width;
  static constexpr int stamp_height = Count / stamp_width;
  static_assert(stamp_height <= 2);

  CRATON_FN static int rank() { return 0; }
  CRATON_FN static int column() { return 0; }
  CRATON_FN static int row() { return 0; }
  CRATON_FN static void sync() {}

  template <int Length = Count, class T>
  CRATON_FN static auto load(const T* first) {
    typename Register<T, Length>::Type values;
    std::memcpy(&values, first, sizeof(values));
    return values;
  }
  template <class T, class Values>
  CRATON_FN static void store(T* first, Values values) {
    std::memcpy(first, &values, sizeof(values));
  }

  CRATON_FN static Float look_up(const float* table, Int index) {
    if constexpr (Count >= mesh::max_hole_sides) {
      return native_permute(load_columns(table), index);
    } else {
      return gather<Float>([&](int i) CRATON_LAMBDA { return table[lane(index, i)]; });
    }
  }
  template <class Mask>
  CRATON_FN static uint32_t ballot(Mask mask) {
    if constexpr (Count == 1) {
      return mask ? 1 : 0;
    } else {
      return native_ballot(mask);
    }
  }
  template <class Values>
  CRATON_FN static int32_t largest(Values values) {
    if constexpr (Scalar<Values>) {
      return values;
    } else {
      constexpr int half = lane_count<Values> / 2;
      using Half = typename Register<int32_t, half>::Type;
      const auto low = gather<Half>([&](int i) CRATON_LAMBDA { return values[i]; });
      const auto high = gather<Half>([&](int i) CRATON_LAMBDA { return values[half + i]; });
      return largest(low > high ? low : high);
    }
  }

  CRATON_FN static Int stamp_columns() {
    return gather<Int>([](int i) CRATON_LAMBDA { return i % stamp_width; });
  }
  CRATON_FN static Int stamp_rows() {
    return gather<Int>([](int i) CRATON_LAMBDA { return i / stamp_width; });
  }
  CRATON_FN static Float load_stamp(const float* first, int pitch) {
    if constexpr (stamp_height == 1) {
      return load(first);
    } else {
      return concatenate<Float>(load<stamp_width>(first), load<stamp_width>(first - pitch),
                                std::make_integer_sequence<int, Count>{});
    }
  }
  CRATON_FN static Float load_columns(const float* first) { return load_stamp(first, 0); }
  CRATON_FN static Float load_rows(const float* first) {
    return select(stamp_rows() == 0, splat<Float>(first[0]), first[1 - stamp_height]);
  }
};

using Lanes = RegisterLanes<CRATON_LANES>;

void scan(const mesh::Patch& patch, const mesh::ScanJob& job, mesh::ScanGroup& group) {
  mesh::scan_triangles(Lanes{}, patch, job, group);
}

mesh::TriangleSet screen(const mesh::HoleCorners& corners) {
  return mesh::screen_triangles(Lanes{}, corners);
}

}  // namespace

extern const MeshLanes mesh_lanes{scan, screen};

void run_stage(const CompactBlocks& stage) {
  compact_blocks(stage, mesh_lanes);
}

}  // namespace craton::CRATON_INSTRUCTION_SET
