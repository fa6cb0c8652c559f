// Writes a planned chunk: its kept vertices with their morph targets, its triangles, its skirt and
// the shading of every sample. The order is fixed, so every backend writes the same bytes.
#pragma once

#include "cuda/mesh/lod/plan.h"

namespace craton::lod {

CRATON_FN int count_ones(uint64_t word) {
#if defined(__CUDA_ARCH__)
  return __popcll(word);
#else
  // Without -mpopcnt, which older CPUs lack, the built-in is a library call.
  word -= word >> 1U & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + (word >> 2U & 0x3333333333333333U);
  return static_cast<int>(((word + (word >> 4U)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >>
                          56U);
#endif
}

/// A kept sample's index in the chunk's vertex buffer.
CRATON_FN uint16_t vertex_index(const ChunkPlan& plan, const KeptSamples& kept, ChunkCoord coord) {
  const uint64_t before =
      coord.column == chunk_cells ? ~uint64_t{0} : (uint64_t{1} << coord.column) - 1;
  return static_cast<uint16_t>(plan.rows[coord.row].vertices +
                               count_ones(kept.rows[coord.row] & before));
}

/// The sample that a vertex morphs to. A border sample that the parent lacks slides along the edge
/// onto one that it has, which leaves no T-junction against a coarser neighbour. Snapping to
/// multiples of four is symmetric from both ends of the edge, as two cube faces need.
CRATON_FN ChunkCoord morph_destination(ChunkCoord coord) {
  if (!coord.on_border()) return coord;
  const auto slide = [](int line) CRATON_LAMBDA { return line % 2 == 0 ? line : (line + 1) & ~3; };
  return {slide(coord.column), slide(coord.row)};
}

/// The point of the parent's mesh under one of the chunk's samples.
CRATON_FN Quanta on_parent(const ChunkPlan& plan, ChunkCoord coord) {
  const auto parents = [&](ChunkCoord even) CRATON_LAMBDA {
    return plan.parent_surface[ChunkCoord{even.column / 2, even.row / 2}.index(quarter_side)];
  };
  if ((coord.column | coord.row) % 2 == 0) return parents(coord);
  const ChunkCoord step = half_hypotenuse(coord);
  return midway(parents(coord - step), parents(coord + step));
}

CRATON_FN MorphVertex morph_vertex(const ChunkSpec& job, const ChunkPlan& plan, ChunkCoord coord) {
  const Quanta position = plan.surface[coord.index()];
  const ChunkCoord target = job.is_root ? coord : morph_destination(coord);
  return {position,
          job.is_root ? position : on_parent(plan, target),
          {static_cast<uint8_t>(coord.column), static_cast<uint8_t>(coord.row)},
          {static_cast<uint8_t>(target.column), static_cast<uint8_t>(target.row)}};
}

/// The border's samples in turn, clockwise seen from above.
CRATON_FN ChunkCoord border_coord(int index) {
  const int along = index % chunk_cells;
  const int side = index / chunk_cells;
  if (side == 0) return {along, 0};
  if (side == 1) return {chunk_cells, along};
  if (side == 2) return {chunk_cells - along, chunk_cells};
  return {0, chunk_cells - along};
}

/// A skirt vertex, one spacing below a border vertex. Chunks already meet, so that is enough.
CRATON_FN MorphVertex skirt_vertex(const ChunkSpec& job, const ChunkSamples& samples,
                                   const ChunkPlan& plan, ChunkCoord coord) {
  MorphVertex vertex = morph_vertex(job, plan, coord);
  const double height = samples.height(coord) - job.quantum * quanta_per_spacing;
  const Quanta lowered = place_sample(job, plan.lines, coord, height, 1 / job.quantum);
  vertex.target = vertex.target + (midway(vertex.position, lowered) - vertex.position);
  vertex.position = lowered;
  return vertex;
}

CRATON_FN uint32_t pack_normal(const Vec3<float*>& normal, size_t index) {
  const auto axis = [&](int which) CRATON_LAMBDA {
    return static_cast<uint32_t>(static_cast<int>(normal[which][index] * 511 + 511.5F)) & 1023U;
  };
  return axis(0) | axis(1) << 10U | axis(2) << 20U;
}

CRATON_FN float pack_water(const ChunkSamples& samples, size_t index) {
  if (samples.films == nullptr) return 0;
  const float depth = samples.own.water[index];
  return depth > 0 && depth <= samples.films[index] ? -depth : depth;
}

CRATON_FN uint16_t pack_nibbles(const Rgba8* weights, size_t index) {
  uint32_t packed = 0;
  for (uint32_t shift = 0; shift < 32 && weights != nullptr; shift += 8)
    packed = packed << 4U | ((weights[index] >> shift & 0xffU) + 8) / 17;
  return static_cast<uint16_t>(packed);
}

template <class Team>
CRATON_FN void write_chunk(const Team& team, const ChunkSpec& job, const ChunkSamples& samples,
                           const ChunkPlan& plan, const ChunkSummary& summary,
                           const ChunkOutput& output) {
  const KeptSamples& kept = summary.kept;
  const auto index_of = [&](ChunkCoord coord)
                            CRATON_LAMBDA { return vertex_index(plan, kept, coord); };
  const auto put_triangle = [&](int triangle, int first, int second, int third) CRATON_LAMBDA {
    output.indices[3 * triangle] = static_cast<uint16_t>(first);
    output.indices[3 * triangle + 1] = static_cast<uint16_t>(second);
    output.indices[3 * triangle + 2] = static_cast<uint16_t>(third);
  };

  team(chunk_side, chunk_side, [&](int column, int row) CRATON_LAMBDA {
    const ChunkCoord coord{column, row};
    const size_t sample = samples.index(coord);
    output.texels->normal[coord.index()] = pack_normal(samples.own.normal, sample);
    output.texels->color[coord.index()] = samples.own.color[sample];
    output.texels->splat[coord.index()] = samples.own.splat[sample];
    output.texels->height[coord.index()] = samples.own.height[sample];
    output.texels->water[coord.index()] = pack_water(samples, sample);
    output.texels->canopy[coord.index()] =
        samples.own.canopy != nullptr ? samples.own.canopy[sample] : 0;
    unrolled<3>([&](int k) CRATON_LAMBDA {
      output.texels->more_splat[k][coord.index()] = pack_nibbles(samples.own.more_splat[k], sample);
      if (coord.index() == 0) output.texels->more_splat[k][chunk_samples] = 0;  // Padding.
    });
    if (kept.has(coord)) output.vertices[index_of(coord)] = morph_vertex(job, plan, coord);
  });

  team(chunk_side, 1, [&](int row, int) CRATON_LAMBDA {
    int apex = plan.rows[row].vertices;
    int triangle = plan.rows[row].triangles;
    for (ChunkCoord coord{0, row}; coord.column < chunk_side; ++coord.column) {
      if (!kept.has(coord)) continue;
      for_triangles_at(kept, coord, [&](ChunkCoord second, ChunkCoord third) CRATON_LAMBDA {
        put_triangle(triangle++, apex, index_of(second), index_of(third));
      });
      ++apex;
    }
  });

  team(skirt_vertices, 1, [&](int index, int) CRATON_LAMBDA {
    const int next = (index + 1) % skirt_vertices;
    const int top = index_of(border_coord(index));
    const int next_top = index_of(border_coord(next));
    const int hem = summary.vertices + index;
    output.vertices[hem] = skirt_vertex(job, samples, plan, border_coord(index));
    put_triangle(summary.triangles + 2 * index, top, next_top, hem);
    put_triangle(summary.triangles + 2 * index + 1, next_top, summary.vertices + next, hem);
  });
}

}  // namespace craton::lod
