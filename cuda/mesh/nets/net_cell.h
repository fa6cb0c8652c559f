// One cell of a chunk of voxels: which of its corners are solid, and the sheets of surface in it.
#pragma once

#include "cuda/mesh/nets/cube.h"
#include "cuda/noise/lattice.h"
#include "cuda/volume/batch.h"
#include "cuda/volume/program.h"

namespace craton {

/// The cube between eight samples.
class NetCell {
 public:
  CRATON_FN NetCell(const VoxelBatch& batch, const VoxelAddress& address)
      : batch_(batch), address_(address) {}

  /// Whether any corner is one of the chunk's own voxels. If not, call nothing else.
  [[nodiscard]] CRATON_FN bool touches_chunk() const {
    const Vec3<int32_t>& at = address_.at;
    return lesser(lesser(at[0], at[1]), at[2]) >= net_apron - 1 &&
           greater(greater(at[0], at[1]), at[2]) < net_apron + voxel_chunk_size;
  }

  [[nodiscard]] CRATON_FN uint8_t material(int corner) const {
    return batch_.materials[index(corner)];
  }
  [[nodiscard]] CRATON_FN float density(int corner) const { return batch_.density[index(corner)]; }
  [[nodiscard]] CRATON_FN int64_t on_lattice(int corner, int axis) const {
    return batch_.chunks[address_.chunk].first[axis] + in_chunk(corner, axis);
  }
  /// Whether a closed mesh's walls pass between this cell's corners along the axis.
  [[nodiscard]] CRATON_FN bool has_wall(int axis) const {
    return batch_.net.is_closed && is_in_box(0, axis) != is_in_box(7, axis);
  }

  [[nodiscard]] CRATON_FN cube::Corners solid() const {
    cube::Corners corners = 0;
    CRATON_UNROLL
    for (int corner = 0; corner < 8; ++corner) {
      corners |= (material(corner) >= first_solid_material ? 1U : 0U) << corner;
    }
    if (!batch_.net.is_closed || corners == 0) return corners;
    return corners & corners_where([&](int corner, int axis)
                                       CRATON_LAMBDA { return is_in_box(corner, axis); });
  }

  /// The crossed edges for which this chunk makes a mesh face.
  [[nodiscard]] CRATON_FN cube::Edges face_edges(cube::Corners solid) const {
    const cube::Corners own = corners_where([&](int corner, int axis) CRATON_LAMBDA {
      const int line = in_chunk(corner, axis) - net_apron;
      return line >= 0 && line < voxel_chunk_size &&
             on_lattice(corner, axis) < batch_.net.high[axis];
    });
    return cube::edges_between(solid, cube::all_corners & ~solid) & own * 0x010101U;
  }

  /// Calls `visit(edges)` for each sheet that this chunk's mesh faces use, in a fixed order.
  template <class Visit>
  CRATON_FN void each_sheet(cube::Corners solid, const Visit& visit) const {
    const bool joins_solids = must_join_solids(solid);
    for (cube::Edges rest = face_edges(solid); rest != 0;) {
      const cube::Edges sheet = cube::sheet_through(cube::lowest_of(rest), solid, joins_solids);
      visit(sheet);
      rest &= ~sheet;
    }
  }

 private:
  /// Whether to join the solids on an ambiguous cube face. Air is joined, unless one sheet on each
  /// side would then cross the face twice, making a non-manifold edge with four triangles.
  [[nodiscard]] CRATON_FN bool must_join_solids(cube::Corners solid) const {
    CRATON_NO_UNROLL
    for (int side = 0; side < 6; ++side) {
      const int axis = side / 2;
      const bool is_low = side % 2 == 0;
      const cube::Corners face = cube::low_face(axis) ^ (is_low ? 0 : cube::all_corners);
      if (!cube::is_crossed_twice(face, solid)) continue;
      const Vec3<int32_t> step = per_axis<3>([&](int i) CRATON_LAMBDA {
        return i != axis ? 0 : is_low ? -1 : 1;
      });
      const NetCell beyond(batch_, {address_.chunk, address_.at + step});
      return cube::is_crossed_twice(face ^ cube::all_corners, beyond.solid());
    }
    return false;
  }

  /// The corners that pass `holds(corner, axis)` along every axis.
  template <class Test>
  [[nodiscard]] CRATON_FN static cube::Corners corners_where(const Test& holds) {
    cube::Corners corners = cube::all_corners;
    unrolled<3>([&](int axis) CRATON_LAMBDA {
      if (!holds(0, axis)) corners &= ~cube::low_face(axis);
      if (!holds(7, axis)) corners &= cube::low_face(axis);
    });
    return corners;
  }

  [[nodiscard]] CRATON_FN int in_chunk(int corner, int axis) const {
    return address_.at[axis] + (is_high(corner, axis) ? 1 : 0);
  }
  [[nodiscard]] CRATON_FN size_t index(int corner) const {
    return batch_.index(
        {address_.chunk, per_axis<3>([&](int i) CRATON_LAMBDA { return in_chunk(corner, i); })});
  }
  [[nodiscard]] CRATON_FN bool is_in_box(int corner, int axis) const {
    const int64_t line = on_lattice(corner, axis);
    return line >= batch_.net.low[axis] && line < batch_.net.high[axis];
  }

  const VoxelBatch& batch_;
  VoxelAddress address_;
};

}  // namespace craton
