#include "host/jobs/mesh/normal_texels.h"

#include "host/jobs/tangent_space.h"

namespace craton::CRATON_INSTRUCTION_SET {
namespace {

/// Encodes a texel for each lane, from column `first` on.
template <class F>
CRATON_FN void encode_lanes(const NormalRow& row, int64_t first) {
  const auto vectors = [&](const auto& component) CRATON_LAMBDA {
    return per_axis<3>([&](int axis) CRATON_LAMBDA {
      return gather<F>([&](int i) CRATON_LAMBDA { return component(first + i, axis); });
    });
  };
  const Vec3<F> local = in_tangent_space(
      vectors([&](int64_t x, int axis) CRATON_LAMBDA { return row.normals[axis][x]; }),
      normalized(
          vectors([&](int64_t x, int axis) CRATON_LAMBDA { return row.frames[x].normal[axis]; })),
      vectors([&](int64_t x, int axis) CRATON_LAMBDA { return row.frames[x].tangent[axis]; }));
  const auto code = [&](int axis) CRATON_LAMBDA {
    return to_unit_code<uint8_t>((local[axis] + 1) / 2) << 8 * axis;
  };
  const auto packed = reinterpret<Vec<int32_t, lane_count<F>>>(code(0) | code(1) | code(2));
  unrolled<lane_count<F>>([&](int i) CRATON_LAMBDA {
    memcpy(&row.texels[first + i], &packed[i], sizeof(*row.texels));
  });
}

}  // namespace

void encode_normals(const NormalRow& row) {
  int64_t x = 0;
  for (; x + CRATON_LANES <= row.count; x += CRATON_LANES) {
    encode_lanes<Floats<CRATON_LANES>>(row, x);
  }
  for (; x < row.count; ++x) encode_lanes<float>(row, x);
}

}  // namespace craton::CRATON_INSTRUCTION_SET
