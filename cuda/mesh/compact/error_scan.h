// The error scan: rasterises a triangle to find the largest error of the samples under it.
// J. Pineda, "A parallel algorithm for polygon rasterization", SIGGRAPH 1988.
//
// Most triangles are so small that setup costs more than scanning, so they go in groups: each lane
// sets up one triangle, all lanes scan each triangle in turn, then each lane finishes its own.
#pragma once

#include "cuda/mesh/compact/team.h"

namespace craton::mesh {

// Integer min and max. The `lesser` and `greater` of lanes.h assume that SIMD lanes are floats.
template <class Int>
CRATON_FN Int lower(Int a, Int b) {
  return a < b ? a : b;
}

template <class Int>
CRATON_FN Int higher(Int a, Int b) {
  return a > b ? a : b;
}

/// Reads the corners of `count` triangles, one for each lane.
template <bool Curved, class Lanes>
CRATON_FN void fetch_corners(const Lanes& lanes, const Patch& patch, const ScanJob& job,
                             uint32_t first, int count, ScanGroup& group) {
  for (int lane = lanes.rank(); lane < count; lane += Lanes::threads) {
    const Triangle& triangle = job.triangles[job.slots[first + lane]];
    CRATON_UNROLL
    for (int k = 0; k < 3; ++k) {
      const Point corner = triangle.corners[k];
      group.column[k][lane] = corner.x();
      group.row[k][lane] = corner.y();
      group.z[k][lane] = patch.rise[patch.index(corner)];
      if constexpr (Curved) {
        group.x[k][lane] = patch.x[corner.x()];
        group.y[k][lane] = patch.y[corner.y()];
      }
    }
    if constexpr (Curved) {
      const int index = patch.index(triangle.corners[0]);
      group.metres_per_rise[lane] = patch.radius[index] / patch.depth[index];
    }
  }
}

/// Replaces the corners' columns (or rows) with the first and last to scan; false if there are
/// none. A grid line that touches only a corner has no other sample. One along an edge is left to
/// the triangle that starts there, or on the patch's border to edge_profile.h.
template <class Lanes>
CRATON_FN auto bound_lines(const Lanes& lanes, int32_t (&lines)[3][max_lanes]) {
  using Int = typename Lanes::Int;
  const Int a = lanes.load(lines[0]);
  const Int b = lanes.load(lines[1]);
  const Int c = lanes.load(lines[2]);
  const Int low = lower(a, lower(b, c));
  const Int high = higher(a, higher(b, c));
  const Int first = higher(lower(low + 1, a + b + c - low - high), Int{} + 1);
  lanes.store(lines[0], first);
  lanes.store(lines[1], high - 1);
  return first < high;
}

/// Makes corners 1 and 2 relative to corner 0. Returns a bit for each triangle that needs a scan.
template <bool Curved, class Lanes>
CRATON_FN uint32_t set_up_group(const Lanes& lanes, ScanGroup& group) {
  using Float = typename Lanes::Float;
  Float x[3];
  Float y[3];
  CRATON_UNROLL
  for (int k = 0; k < 3; ++k) {
    x[k] = Curved ? lanes.load(group.x[k]) : convert<Float>(lanes.load(group.column[k]));
    y[k] = Curved ? lanes.load(group.y[k]) : convert<Float>(lanes.load(group.row[k]));
    if (k > 0) {
      x[k] -= x[0];
      y[k] -= y[0];
      lanes.store(group.z[k], lanes.load(group.z[k]) - lanes.load(group.z[0]));
    }
    lanes.store(group.x[k], x[k]);
    lanes.store(group.y[k], y[k]);
  }
  const Float area = x[2] * y[1] - y[2] * x[1];
  lanes.store(group.area, area);
  lanes.store(group.key, typename Lanes::Int{});
  const auto has_columns = bound_lines(lanes, group.column);
  const auto has_rows = bound_lines(lanes, group.row);
  if constexpr (Curved) {
    // On a plane the weights are exact. On a sphere, slack covers their and the lines' rounding.
    const Float extent = magnitude(x[1]) + magnitude(y[1]) + magnitude(x[2]) + magnitude(y[2]);
    lanes.store(group.slack, extent * (2 * place_quantum));
    return lanes.ballot(has_columns && has_rows);
  } else {
    // By Pick's theorem, a triangle of half a cell's area contains no sample but its corners.
    return lanes.ballot(has_columns && has_rows && area > 1);
  }
}

/// Narrows the rows of a plane's triangle `t` to those that it may cover in the `width` columns
/// from `x` on. A large triangle covers at most half of its bounding box.
CRATON_FN void clip_rows(const ScanGroup& group, int t, int x, int width, int& first_row,
                         int& last_row) {
  const float across = static_cast<float>(x) - group.x[0][t];
  const auto top = static_cast<int>(group.y[0][t]);
  // Takes a weight that is `base + across * per_column + down * per_row`. All are whole numbers.
  const auto clip = [&](float base, float per_column, float per_row) CRATON_LAMBDA {
    const float best =
        base + across * per_column + static_cast<float>(width - 1) * greater(per_column, 0.0F);
    // Rounding toward 0 leaves at most one row too many.
    const int zero_row = top - static_cast<int>(best / (per_row == 0 ? 1 : per_row));
    first_row = higher(first_row, per_row > 0 ? zero_row : first_row);
    last_row = lower(last_row, per_row < 0 ? zero_row : last_row);
  };
  clip(group.area[t], group.y[2][t] - group.y[1][t], group.x[1][t] - group.x[2][t]);
  clip(0, -group.y[2][t], group.x[2][t]);
  clip(0, group.y[1][t], -group.x[1][t]);
}

/// The largest key under triangle `t` of the group. A key is an error's float bits, with the
/// sample's position in the bits of `place_mask`. One integer maximum finds both, and ties break
/// alike for any order or number of lanes. The corners have an error of exactly 0.
template <bool Curved, class Lanes>
CRATON_FN int32_t largest_key(const Lanes& lanes, const Patch& patch, const ScanGroup& group, int t,
                              int32_t place_mask) {
  using Float = typename Lanes::Float;
  using Int = typename Lanes::Int;
  const int shift = patch.coordinate_bits;
  const int first_row = group.row[0][t];
  const int last_row = group.row[1][t];
  const int last_column = group.column[1][t];
  const float area = group.area[t];
  constexpr int32_t sign = INT32_MIN;  // A key with this bit loses to any other.
  // Clipping costs as much as a few stamps, and a tall stamp leaves few to save.
  const bool is_large = !Curved && Lanes::threads == 1 &&
                        last_row - first_row > 12 * Lanes::stamp_height &&
                        last_column - group.column[0][t] >= Lanes::stamp_width;

  Int keys{};
  for (int x = group.column[0][t] + lanes.column(); x <= last_column; x += Lanes::stamp_width) {
    int top = first_row;
    int bottom = last_row;
    if (is_large) clip_rows(group, t, x - lanes.column(), Lanes::stamp_width, top, bottom);
    int y = bottom - lanes.row();
    const Int column = x + lanes.stamp_columns();
    const Int row = y - lanes.stamp_rows();
    // Counted from the first row, so it is negative in lanes outside the bounding box.
    Int place = column <= last_column ? (row - first_row) * (1 << shift) + column : Int{} - 1;

    // Barycentric weights, and the error on a plane, are all scaled by the area.
    const Float across =
        (Curved ? lanes.load_columns(patch.x + x) : convert<Float>(column)) - group.x[0][t];
    const auto weights_at = [&](Float down) CRATON_LAMBDA {
      const Float weight_1 = down * group.x[2][t] - across * group.y[2][t];
      const Float weight_2 = across * group.y[1][t] - down * group.x[1][t];
      // Adding 0 turns -0, whose sign would say that the sample is outside, into 0.
      return Vec3<Float>{area - weight_1 - weight_2, weight_1 + 0.0F, weight_2 + 0.0F};
    };
    Vec3<Float> weights = weights_at(convert<Float>(row) - group.y[0][t]);
    for (; y >= top; y -= Lanes::stamp_height) {
      const int index = y * patch.pitch + x;
      if constexpr (Curved) weights = weights_at(lanes.load_rows(patch.y + y) - group.y[0][t]);
      const Float rise = lanes.load_stamp(patch.rise + index, patch.pitch) - group.z[0][t];
      Float error = weights[1] * group.z[1][t] + weights[2] * group.z[2][t] - rise * area;
      if constexpr (Curved) {
        error = error * lanes.load_stamp(patch.radius + index, patch.pitch) /
                (lanes.load_stamp(patch.depth + index, patch.pitch) * area + error);
        CRATON_UNROLL
        for (Float& weight : weights.axis) weight += group.slack[t];
      }
      const Int outside = reinterpret<Int>(weights[0]) | reinterpret<Int>(weights[1]) |
                          reinterpret<Int>(weights[2]);
      keys = higher(keys, (reinterpret<Int>(error) & ~(place_mask | sign)) |
                              (place & (place_mask | sign)) | (outside & sign));
      place -= Lanes::stamp_height << shift;
      if constexpr (!Curved) {
        // Whole numbers, so stepping them is exact.
        weights[0] += Lanes::stamp_height * (group.x[2][t] - group.x[1][t]);
        weights[1] -= Lanes::stamp_height * group.x[2][t];
        weights[2] += Lanes::stamp_height * group.x[1][t];
      }
    }
  }
  return lanes.largest(keys);
}

/// Converts keys to errors in metres, rounded up so that they bound the exact error.
template <bool Curved, class Lanes>
CRATON_FN void finish_group(const Lanes& lanes, ScanGroup& group, int32_t place_mask) {
  using Float = typename Lanes::Float;
  constexpr float rounding = 0x1p-21F;  // Eight roundings, of terms no larger than those below.
  const auto key = lanes.load(group.key);
  const Float area = lanes.load(group.area);
  Float error = reinterpret<Float>(key | place_mask);
  Float relief = magnitude(lanes.load(group.z[1])) + magnitude(lanes.load(group.z[2]));
  if constexpr (Curved) {
    relief *= lanes.load(group.metres_per_rise);
    error += relief * lanes.load(group.slack) / area;
  } else {
    // A key with only position bits is a subnormal float, which a CPU divides slowly.
    error = (key > place_mask ? error : area) / area;
  }
  lanes.store(group.error, key > place_mask ? error + rounding * (error + relief) : Float{});
}

template <bool Curved, class Lanes>
CRATON_FN void scan_groups(const Lanes& lanes, const Patch& patch, const ScanJob& job,
                           ScanGroup& group) {
  const int shift = patch.coordinate_bits;
  const int32_t place_mask = job.output == ScanOutput::error ? 0 : (1 << 2 * shift) - 1;
  for (uint32_t first = 0; first < job.count; first += Lanes::count) {
    const auto count = static_cast<int>(lesser(job.count - first, uint32_t{Lanes::count}));
    fetch_corners<Curved>(lanes, patch, job, first, count, group);
    uint32_t pending = set_up_group<Curved>(lanes, group) & (~0U >> (32 - count));
    lanes.sync();
    for (; pending != 0; pending &= pending - 1) {
      const int t = lowest_bit(pending);
      const int32_t key = largest_key<Curved>(lanes, patch, group, t, place_mask);
      if (lanes.rank() == t % Lanes::threads) group.key[t] = key;
    }
    finish_group<Curved>(lanes, group, place_mask);
    for (int lane = lanes.rank(); lane < count; lane += Lanes::threads) {
      Triangle& triangle = job.triangles[job.slots[first + lane]];
      const int32_t place = group.key[lane] & place_mask;
      triangle.error = group.error[lane];
      triangle.worst = point_at(place & ((1 << shift) - 1), group.row[0][lane] + (place >> shift));
    }
    lanes.sync();
  }
}

/// Sets the `error`, and if asked the `worst`, of each of the job's triangles.
template <class Lanes>
CRATON_FN void scan_triangles(const Lanes& lanes, const Patch& patch, const ScanJob& job,
                              ScanGroup& group) {
  if (patch.curved()) {
    scan_groups<true>(lanes, patch, job, group);
  } else {
    scan_groups<false>(lanes, patch, job, group);
  }
}

}  // namespace craton::mesh
