// Surface nets (Gibson, "Constrained Elastic Surface Nets", 1998, without the relaxation): one
// four-sided face for each edge that the surface crosses. A cell has a vertex for each sheet in it
// (Nielson, "Dual Marching Cubes", 2004), so the mesh is a manifold. A chunk owns the edges that
// start at its voxels, and its apron gives it the same vertices as its neighbours have.
#pragma once

#include "cuda/mesh/nets/net_cell.h"

namespace craton {

CRATON_FN uint32_t vertices_in(uint64_t start) {
  return static_cast<uint32_t>(start);
}

CRATON_FN uint32_t faces_in(uint64_t start) {
  return static_cast<uint32_t>(start >> 32U);
}

/// Counts a cell's vertices that this chunk's faces use, and the faces of its lowest corner.
CRATON_FN void count_cell(const VoxelBatch& batch, const VoxelAddress& address) {
  const NetCell cell(batch, address);
  const cube::Corners solid = cell.touches_chunk() ? cell.solid() : 0;
  uint64_t counts = 0;
  if (solid != 0 && solid != cube::all_corners) {
    cell.each_sheet(solid, [&](cube::Edges /*sheet*/) CRATON_LAMBDA { ++counts; });
    const cube::Edges face_edges = cell.face_edges(solid);
    unrolled<3>([&](int axis) CRATON_LAMBDA {
      if ((face_edges & cube::edge_from(0, axis)) != 0) counts += uint64_t{1} << 32U;
    });
  }
  batch.starts[batch.index(address)] = counts;
}

/// A sheet's vertex, at the mean of the density's zero crossings on the sheet's edges.
CRATON_FN NetVertex vertex_of_sheet(const NetCell& cell, cube::Corners solid, cube::Edges sheet,
                                    double voxel_size) {
  NetVertex vertex{.sheet = sheet};
  Vec3<float> sum{};
  float crossings = 0;
  for (int corner = 0; corner < 8; ++corner) {
    const bool is_solid = (solid >> corner & 1U) != 0;
    unrolled<3>([&](int axis) CRATON_LAMBDA {
      if ((sheet & cube::edge_from(corner, axis)) == 0) return;
      const int next = corner | 1 << axis;
      const float from = cell.density(corner);
      const float share = cell.has_wall(axis) ? 0.5f : from / (from - cell.density(next));
      sum = sum + per_axis<3>([&](int i) CRATON_LAMBDA {
              return i == axis ? share : (is_high(corner, i) ? 1.0f : 0.0f);
            });
      crossings += 1;
      vertex.outward[axis] += is_solid ? 1.0f : -1.0f;
      // Ores have the highest numbers, so a sheet that touches one shows it.
      vertex.material = greater(vertex.material, cell.material(is_solid ? corner : next));
    });
  }
  vertex.is_on_wall = cell.has_wall(0) || cell.has_wall(1) || cell.has_wall(2);
  vertex.point = per_axis<3>([&](int axis) CRATON_LAMBDA {
    // Clamping inside the cell keeps neighbouring vertices from coinciding.
    const float offset =
        cell.has_wall(axis) ? 0.5f : clamped(sum[axis] / crossings, 1.0f / 128, 127.0f / 128);
    return (static_cast<double>(cell.on_lattice(0, axis)) + (0.5 + offset)) * voxel_size;
  });
  return vertex;
}

CRATON_FN void place_vertices(const VolumeProgram& program, const VoxelBatch& batch,
                              const VoxelAddress& address) {
  const uint64_t* start = batch.starts + batch.index(address);
  if (vertices_in(start[0]) == vertices_in(start[1])) return;
  const NetCell cell(batch, address);
  const cube::Corners solid = cell.solid();
  NetVertex* vertex = batch.net_vertices + vertices_in(start[0]);
  cell.each_sheet(solid, [&](cube::Edges sheet) CRATON_LAMBDA {
    *vertex = vertex_of_sheet(cell, solid, sheet, program.voxel_size);
    vertex->cell = address;
    ++vertex;
  });
}

/// The index of the cell's vertex whose sheet crosses that edge.
CRATON_FN uint32_t vertex_at_edge(const VoxelBatch& batch, const VoxelAddress& address,
                                  cube::Edges edge) {
  uint32_t vertex = vertices_in(batch.starts[batch.index(address)]);
  while ((batch.net_vertices[vertex].sheet & edge) == 0) ++vertex;
  return vertex;
}

/// Makes a face of the four cells around each of the cell's edges, split on its shorter diagonal.
CRATON_FN void connect_vertices(const VoxelBatch& batch, const VoxelAddress& address) {
  const uint64_t* start = batch.starts + batch.index(address);
  if (faces_in(start[0]) == faces_in(start[1])) return;
  const NetCell cell(batch, address);
  const cube::Corners solid = cell.solid();
  const cube::Edges face_edges = cell.face_edges(solid);
  Vec3<uint32_t>* triangles = batch.triangles + size_t{2} * faces_in(start[0]);

  unrolled<3>([&](int axis) CRATON_LAMBDA {
    if ((face_edges & cube::edge_from(0, axis)) == 0) return;
    const auto vertex = [&](int back_first, int back_second) CRATON_LAMBDA {
      VoxelAddress other = address;
      other.at[(axis + 1) % 3] -= back_first;
      other.at[(axis + 2) % 3] -= back_second;
      const int corner = back_first << (axis + 1) % 3 | back_second << (axis + 2) % 3;
      return vertex_at_edge(batch, other, cube::edge_from(corner, axis));
    };
    const auto apart = [&](uint32_t first, uint32_t second) CRATON_LAMBDA {
      const Vec3<double> step = batch.net_vertices[first].point - batch.net_vertices[second].point;
      return dot(step, step);
    };
    // Anticlockwise, seen from the side of the air.
    const int turn = static_cast<int>(solid & 1U);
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
