// Chooses the vertices of a level-of-detail chunk.
//
// A chunk keeps its whole border, so it meets any neighbour without knowing it, and every vertex
// that its parent kept, so its mesh can morph exactly onto the parent's. Dropping a sample moves
// the surface by at most that sample's distance from the midpoint of its hypotenuse, so the sum of
// those distances down the hierarchy is a conservative error bound.
#pragma once

#include <cfloat>

#include "cuda/mesh/lod/chunk.h"
#include "cuda/terrain/mapping.h"

namespace craton::lod {

/// The point `height` metres over a point of the bare shape. A plane has a radius of 0.
CRATON_FN Vec3<double> lifted(const Vec3<double>& bare, double radius, double height) {
  return radius > 0 ? bare * (1 + height / radius) : Vec3<double>{bare[0], height, bare[2]};
}

CRATON_FN uint32_t to_quanta(double metres, double quanta_per_metre) {
  constexpr double limit = 0x1p62;  // Beyond int64_t, x86 and the GPU convert differently.
  const double bounded = clamped(metres * quanta_per_metre, -limit, limit);
  return static_cast<uint32_t>(static_cast<int64_t>(bounded + (bounded < 0 ? -0.5 : 0.5)));
}

CRATON_FN Vec3<float> between(const Quanta& from, const Quanta& to) {
  return per_axis<3>([&](int axis) CRATON_LAMBDA {
    return static_cast<float>(static_cast<int32_t>(to[axis] - from[axis]));
  });
}

/// The midpoint of two points. Symmetric in `a` and `b`.
CRATON_FN Quanta midway(const Quanta& a, const Quanta& b) {
  return per_axis<3>([&](int axis) CRATON_LAMBDA {
    return a[axis] + static_cast<uint32_t>(static_cast<int32_t>(b[axis] - a[axis]) >> 1);
  });
}

CRATON_FN float length_of(const Vec3<float>& vector) {
  return craton::sqrt(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
}

CRATON_FN Quanta hypotenuse_middle(const Quanta* surface, int side, ChunkCoord coord) {
  const ChunkCoord step = half_hypotenuse(coord);
  return midway(surface[(coord - step).index(side)], surface[(coord + step).index(side)]);
}

/// The point at `height` over a sample, given the lines of its chunk or quarter.
template <int Side>
CRATON_FN Quanta place_sample(const ChunkSpec& job, const GridLine (&lines)[2][Side],
                              ChunkCoord coord, double height, double quanta_per_metre) {
  const Vec3<double> bare =
      bare_point(job.rect.grid, job.radius, lines[0][coord.column], lines[1][coord.row]);
  const Vec3<double> point = lifted(bare, job.radius, height);
  return per_axis<3>([&](int axis)
                         CRATON_LAMBDA { return to_quanta(point[axis], quanta_per_metre); });
}

template <class Team, int Side, class Height>
CRATON_FN void place_samples(const Team& team, const ChunkSpec& job, const GridRect& chunk,
                             double quantum, const Height& height, GridLine (&lines)[2][Side],
                             Quanta* surface) {
  team(Side, 1, [&](int line, int) CRATON_LAMBDA {
    lines[0][line] = grid_line(chunk.grid, false, chunk.first_column + line);
    lines[1][line] = grid_line(chunk.grid, true, chunk.first_row + line);
  });
  const double quanta_per_metre = 1 / quantum;
  team(Side, Side, [&](int column, int row) CRATON_LAMBDA {
    const ChunkCoord coord{column, row};
    surface[coord.index(Side)] = place_sample(job, lines, coord, height(coord), quanta_per_metre);
  });
}

/// Whether the normals of two opposite triangles at an interior sample differ by over the angle.
CRATON_FN bool is_bent(const Quanta* surface, ChunkCoord coord, float flat_cosine) {
  const auto toward = [&](ChunkCoord step) CRATON_LAMBDA {
    return between(surface[coord.index()], surface[(coord + step).index()]) *
           (1.0F / quanta_per_spacing);
  };
  const Vec3<float> ahead = cross(toward({0, 1}), toward({1, 0}));
  const Vec3<float> behind = cross(toward({0, -1}), toward({-1, 0}));
  return dot(ahead, behind) < flat_cosine * length_of(ahead) * length_of(behind);
}

CRATON_FN bool must_stay(const ChunkSpec& job, const Quanta* surface, ChunkCoord coord) {
  if (coord.on_border()) return true;
  if (!job.is_root && (coord.column | coord.row) % 2 == 0 &&
      job.parent_kept.has(job.quarter_corner + ChunkCoord{coord.column / 2, coord.row / 2})) {
    return true;
  }
  const int core = job.simplification.core_spacing;
  if (core != 0 && coord.column % core == 0 && coord.row % core == 0) return true;
  return job.simplification.flat_cosine >= -1 &&
         is_bent(surface, coord, job.simplification.flat_cosine);
}

/// Error bounds never shrink up the hierarchy, so kept samples' ancestors are kept: no T-junctions.
template <class Team>
CRATON_FN void choose_samples(const Team& team, const ChunkSpec& job, ChunkPlan& plan,
                              KeptSamples& kept) {
  visit_fine_to_coarse(team, chunk_cells, [&](ChunkCoord coord) CRATON_LAMBDA {
    float bound = FLT_MAX;
    if (!must_stay(job, plan.surface, coord)) {
      float finer = 0;
      if (ChunkCoord step = half_hypotenuse(coord); can_be_halved(step)) {
        for (int turn = 0; turn < 4; ++turn, step = step.turned()) {
          finer = greater(finer, plan.errors[(coord + toward_halving(step)).index()]);
        }
      }
      const Quanta middle = hypotenuse_middle(plan.surface, chunk_side, coord);
      bound = finer + length_of(between(middle, plan.surface[coord.index()]));
    }
    plan.errors[coord.index()] = bound;
  });
  team(chunk_side, 1, [&](int row, int) CRATON_LAMBDA {
    uint64_t bits = 1;
    for (int column = 1; column < chunk_cells; ++column) {
      const bool stays =
          plan.errors[ChunkCoord{column, row}.index()] > job.simplification.tolerance;
      bits |= uint64_t{stays} << column;
    }
    kept.rows[row] = bits;
  });
}

/// Moves dropped samples onto the chunk's and the parent's mesh, and records the chunk's errors.
template <class Team>
CRATON_FN void flatten_samples(const Team& team, const ChunkSpec& job, ChunkPlan& plan,
                               const KeptSamples& kept) {
  visit_coarse_to_fine(team, chunk_cells, [&](ChunkCoord coord) CRATON_LAMBDA {
    if (kept.has(coord)) return;
    const Quanta middle = hypotenuse_middle(plan.surface, chunk_side, coord);
    plan.errors[coord.index()] = length_of(between(middle, plan.surface[coord.index()]));
    plan.surface[coord.index()] = middle;
  });
  if (job.is_root) return;
  visit_coarse_to_fine(team, chunk_cells / 2, [&](ChunkCoord coord) CRATON_LAMBDA {
    if (job.parent_kept.has(job.quarter_corner + coord)) return;
    plan.parent_surface[coord.index(quarter_side)] =
        hypotenuse_middle(plan.parent_surface, quarter_side, coord);
  });
}

CRATON_FN ChunkPlan::Row measure_row(const ChunkSpec& job, const ChunkSamples& samples,
                                     const ChunkPlan& plan, const KeptSamples& kept, int row) {
  ChunkPlan::Row measured{FLT_MAX, -FLT_MAX, 0, 0, 0};
  const auto include = [&](float height) CRATON_LAMBDA {
    measured.lowest = lesser(measured.lowest, height);
    measured.highest = greater(measured.highest, height);
  };
  for (ChunkCoord coord{0, row}; coord.column < chunk_side; ++coord.column) {
    include(samples.height(coord));
    if (kept.has(coord)) {
      ++measured.vertices;
      for_triangles_at(kept, coord,
                       [&](ChunkCoord, ChunkCoord) CRATON_LAMBDA { ++measured.triangles; });
    } else {
      measured.error = greater(measured.error, plan.errors[coord.index()]);
    }
  }
  if (!job.is_root && row < quarter_side) {
    for (ChunkCoord coord{0, row}; coord.column < quarter_side; ++coord.column) {
      include(samples.quarter_height(coord));
    }
  }
  return measured;
}

template <class Team>
CRATON_FN void plan_chunk(const Team& team, const ChunkSpec& job, const ChunkSamples& samples,
                          ChunkPlan& plan, ChunkSummary& summary) {
  const auto own = [&](ChunkCoord coord) CRATON_LAMBDA { return samples.height(coord); };
  const auto parents = [&](ChunkCoord coord)
                           CRATON_LAMBDA { return samples.quarter_height(coord); };
  place_samples(team, job, job.rect, job.quantum, own, plan.lines, plan.surface);
  if (!job.is_root) {
    place_samples(team, job, job.quarter, 2 * job.quantum, parents, plan.quarter_lines,
                  plan.parent_surface);
  }
  choose_samples(team, job, plan, summary.kept);
  flatten_samples(team, job, plan, summary.kept);

  team(chunk_side, 1, [&](int row, int) CRATON_LAMBDA {
    plan.rows[row] = measure_row(job, samples, plan, summary.kept, row);
  });
  team(1, 1, [&](int, int) CRATON_LAMBDA {
    ChunkPlan::Row total{FLT_MAX, -FLT_MAX, 0, 0, 0};
    for (ChunkPlan::Row& row : plan.rows) {
      const ChunkPlan::Row before = total;
      total = {lesser(total.lowest, row.lowest), greater(total.highest, row.highest),
               greater(total.error, row.error), total.vertices + row.vertices,
               total.triangles + row.triangles};
      row = before;
    }
    summary.lowest = total.lowest;
    summary.highest = total.highest;
    summary.error = total.error * static_cast<float>(job.quantum);
    summary.vertices = total.vertices;
    summary.triangles = total.triangles;
  });
}

}  // namespace craton::lod
