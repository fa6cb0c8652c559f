// Surface nets (Gibson, "Constrained Elastic Surface Nets", 1998, without the relaxation): a vertex
// in each cell that the surface crosses, and a quad across each crossed edge. A chunk owns the
// edges that start at its voxels, and its apron gives it the same vertices as its neighbours have.
#pragma once

#include "cuda/noise/lattice.h"
#include "cuda/volume/batch.h"
#include "cuda/volume/program.h"

namespace craton {

/// The cube between eight samples. Corners are numbered as for `is_high`.
class NetCell {
 public:
  CRATON_FN NetCell(const VoxelBatch& batch, const VoxelAddress& address)
      : batch_(batch), address_(address) {
    const Vec3<int32_t>& at = address.at;
    if (greater(greater(at[0], at[1]), at[2]) > voxel_chunk_size) return;
    CRATON_UNROLL
    for (int corner = 0; corner < 8; ++corner) {
      solid_ |= (material(corner) >= first_solid_material ? 1U : 0U) << corner;
    }
    if (!batch.net.is_closed || solid_ == 0) return;
    CRATON_UNROLL
    for (int corner = 0; corner < 8; ++corner)
      solid_ &= ~((is_cut_off(corner) ? 1U : 0U) << corner);
  }

  [[nodiscard]] CRATON_FN bool is_mixed() const { return solid_ != 0 && solid_ != 0xffU; }
  [[nodiscard]] CRATON_FN bool is_solid(int corner) const { return (solid_ >> corner & 1U) != 0; }
  [[nodiscard]] CRATON_FN uint8_t material(int corner) const {
    return batch_.materials[index(corner)];
  }
  [[nodiscard]] CRATON_FN float density(int corner) const { return batch_.density[index(corner)]; }

  [[nodiscard]] CRATON_FN int64_t on_lattice(int corner, int axis) const {
    return batch_.chunks[address_.chunk].first[axis] + in_chunk(corner, axis);
  }
  /// Whether a closed mesh's walls pass between this cell's corners along the axis.
  [[nodiscard]] CRATON_FN bool has_wall(int axis) const {
    return is_outside(0, axis) != is_outside(7, axis);
  }

  /// Whether the surface crosses the edge that runs up the axis from a corner.
  [[nodiscard]] CRATON_FN bool crosses(int corner, int axis) const {
    // Not a comparison of two `is_solid`, which g++ 12 miscompiles at -O1.
    const uint32_t unlike_next = solid_ ^ solid_ >> (1U << axis);
    return !is_high(corner, axis) && (unlike_next >> corner & 1U) != 0;
  }
  /// Whether this chunk makes a quad there.
  [[nodiscard]] CRATON_FN bool has_quad(int corner, int axis) const {
    bool owns = crosses(corner, axis);
    unrolled<3>([&](int i) CRATON_LAMBDA {
      owns = owns && in_chunk(corner, i) >= 1 && in_chunk(corner, i) <= voxel_chunk_size &&
             on_lattice(corner, i) < batch_.net.high[i];
    });
    return owns;
  }

 private:
  [[nodiscard]] CRATON_FN int in_chunk(int corner, int axis) const {
    return address_.at[axis] + (is_high(corner, axis) ? 1 : 0);
  }
  [[nodiscard]] CRATON_FN size_t index(int corner) const {
    return batch_.index(
        {address_.chunk, per_axis<3>([&](int i) CRATON_LAMBDA { return in_chunk(corner, i); })});
  }
  [[nodiscard]] CRATON_FN bool is_outside(int corner, int axis) const {
    const NetOptions& net = batch_.net;
    const int64_t line = on_lattice(corner, axis);
    return net.is_closed && (line < net.low[axis] || line >= net.high[axis]);
  }
  [[nodiscard]] CRATON_FN bool is_cut_off(int corner) const {
    return is_outside(corner, 0) || is_outside(corner, 1) || is_outside(corner, 2);
  }

  const VoxelBatch& batch_;
  VoxelAddress address_;
  uint32_t solid_ = 0;
};

CRATON_FN uint32_t vertices_in(uint64_t start) {
  return static_cast<uint32_t>(start);
}

CRATON_FN uint32_t quads_in(uint64_t start) {
  return static_cast<uint32_t>(start >> 32U);
}

/// A cell has a vertex if one of this chunk's quads needs it, and the quads of its lowest corner.
CRATON_FN void count_cell(const VoxelBatch& batch, const VoxelAddress& address) {
  const NetCell cell(batch, address);
  uint64_t counts = 0;
  for (int axis = 0; axis < 3 && cell.is_mixed(); ++axis) {
    if (cell.has_quad(0, axis)) counts += uint64_t{1} << 32U;
    for (int corner = 0; corner < 8; ++corner) counts |= cell.has_quad(corner, axis) ? 1U : 0U;
  }
  batch.starts[batch.index(address)] = counts;
}

/// Puts the vertex at the mean of the points where the density is 0 along the cell's edges.
CRATON_FN void place_vertex(const VolumeProgram& program, const VoxelBatch& batch,
                            const VoxelAddress& address) {
  const uint64_t* start = batch.starts + batch.index(address);
  if (vertices_in(start[0]) == vertices_in(start[1])) return;
  const NetCell cell(batch, address);

  NetVertex vertex{.cell = address};
  Vec3<float> sum{};
  float crossings = 0;
  for (int corner = 0; corner < 8; ++corner) {
    // Ores have the highest numbers, so a cell that touches one shows it.
    if (cell.is_solid(corner)) vertex.material = greater(vertex.material, cell.material(corner));
    unrolled<3>([&](int axis) CRATON_LAMBDA {
      if (!cell.crosses(corner, axis)) return;
      const float from = cell.density(corner);
      const float to = cell.density(corner | 1 << axis);
      const float share = cell.has_wall(axis) ? 0.5f : from / (from - to);
      sum = sum + per_axis<3>([&](int i) CRATON_LAMBDA {
              return i == axis ? share : (is_high(corner, i) ? 1.0f : 0.0f);
            });
      crossings += 1;
      vertex.outward[axis] += cell.is_solid(corner) ? 1.0f : -1.0f;
    });
  }
  vertex.is_on_wall = cell.has_wall(0) || cell.has_wall(1) || cell.has_wall(2);
  vertex.point = per_axis<3>([&](int axis) CRATON_LAMBDA {
    // Keeping off the cell's faces keeps neighbouring vertices apart.
    const float offset =
        cell.has_wall(axis) ? 0.5f : clamped(sum[axis] / crossings, 1.0f / 128, 127.0f / 128);
    return (static_cast<double>(cell.on_lattice(0, axis)) + (0.5 + offset)) * program.voxel_size;
  });
  batch.net_vertices[vertices_in(start[0])] = vertex;
}

/// Joins the four cells around each of the cell's own edges, along the shorter diagonal.
CRATON_FN void connect_vertices(const VoxelBatch& batch, const VoxelAddress& address) {
  const uint64_t* start = batch.starts + batch.index(address);
  if (quads_in(start[0]) == quads_in(start[1])) return;
  const NetCell cell(batch, address);
  Vec3<uint32_t>* triangles = batch.triangles + size_t{2} * quads_in(start[0]);

  unrolled<3>([&](int axis) CRATON_LAMBDA {
    if (!cell.has_quad(0, axis)) return;
    const auto vertex = [&](int back_first, int back_second) CRATON_LAMBDA {
      VoxelAddress other = address;
      other.at[(axis + 1) % 3] -= back_first;
      other.at[(axis + 2) % 3] -= back_second;
      return vertices_in(batch.starts[batch.index(other)]);
    };
    const auto apart = [&](uint32_t first, uint32_t second) CRATON_LAMBDA {
      const Vec3<double> step = batch.net_vertices[first].point - batch.net_vertices[second].point;
      return dot(step, step);
    };
    // Anticlockwise, seen from the side of the air.
    const int turn = cell.is_solid(0) ? 1 : 0;
    const uint32_t a = vertex(0, 0);
    const uint32_t b = vertex(turn, 1 - turn);
    const uint32_t c = vertex(1, 1);
    const uint32_t d = vertex(1 - turn, turn);
    const bool joins_a_to_c = apart(a, c) <= apart(b, d);
    *triangles++ = {a, b, joins_a_to_c ? c : d};
    *triangles++ = {c, d, joins_a_to_c ? a : b};
  });
}

}  // namespace craton
