// The stages that turn a batch of chunks into samples, one block at a time. A kernel runs one stage
// with a thread for each block; the CPU loops over the blocks. Each stage reads what those before
// it wrote: grid lines, then the surface, then vertices and colours in either order.
#pragma once

#include "cuda/terrain/block.h"
#include "cuda/terrain/color.h"
#include "cuda/terrain/displacement.h"
#include "cuda/terrain/layers.h"

namespace craton {

/// Fills one of a chunk's `lines_per_chunk()` lines.
CRATON_FN void line_stage(const BatchView& batch, int chunk_index, int line) {
  const Chunk& chunk = batch.chunks[chunk_index];
  const int pitch = batch.shape.pitch();
  const bool is_row = line >= pitch;
  // Padding repeats the last column, so that it stays as valid as the rest.
  const int64_t index = is_row ? chunk.first_row + (line - pitch)
                               : chunk.first_column + lesser(line, batch.shape.width - 1);

  GridLine result = grid_line(chunk.grid, is_row, index);
  result.uv = static_cast<float>(axis_coordinate(is_row ? chunk.v : chunk.u, index));
  batch.lines[static_cast<size_t>(chunk_index) * batch.shape.lines_per_chunk() + line] = result;
}

template <class F>
CRATON_FN Site<F> site_of(const Program& program, const LaneSamples<F>& samples) {
  return site_at(program, samples.bare_points(program.radius));
}

template <class F>
CRATON_FN Vec3<F> normal_of(const LaneSamples<F>& samples) {
  return per_axis<3>([&](int i)
                         CRATON_LAMBDA { return samples.load(samples.batch.samples.normal[i]); });
}

CRATON_FN NoiseContext noise_context(const ProgramView& view, const Chunk& chunk, CellMemo* memos) {
  return {view.octaves, memos, chunk.footprint * view.program->domain.stretch};
}

/// Heights, and with `Normals` their normals. `memos` is as in NoiseContext.
template <class F, bool Normals>
CRATON_FN void surface_stage(const ProgramView& view, const BatchView& batch, const Block& block,
                             CellMemo* memos = nullptr) {
  constexpr int count = Normals ? 4 : 1;
  Vec<void*, count> buffers{batch.samples.height};
  if constexpr (Normals) {
    CRATON_UNROLL
    for (int i = 0; i < 3; ++i) buffers[i + 1] = batch.samples.normal[i];
  }

  fill_buffers<F>(batch, block, buffers, [&](const LaneSamples<F>& samples) CRATON_LAMBDA {
    const Site<F> site = site_of(*view.program, samples);
    const Dual<F> height =
        terrain_height<Normals>(view, site, noise_context(view, samples.chunk(), memos));
    Vec<Bits<F>, count> words{bits_of(height.value)};
    if constexpr (Normals) {
      const Vec3<F> normal = surface_normal(*view.program, site, height);
      CRATON_UNROLL
      for (int i = 0; i < 3; ++i) words[i + 1] = bits_of(normal[i]);
    }
    return words;
  });
}

/// The way that columns grow, give or take a vertical part.
template <class F>
CRATON_FN Vec3<F> column_heading(const LaneSamples<F>& samples) {
  const Grid& grid = samples.chunk().grid;
  if (grid.mapping == Mapping::equirectangular) {
    return {gather<F>([&](int i) CRATON_LAMBDA {
              return static_cast<float>(samples.column_line(i).cosine);
            }),
            F{}, gather<F>([&](int i) CRATON_LAMBDA {
              return static_cast<float>(-samples.column_line(i).along);
            })};
  }
  const Vec3<int> right =
      grid.mapping == Mapping::cube ? cube_face(grid.face).right : Vec3<int>{1, 0, 0};
  return per_axis<3>([&](int i) CRATON_LAMBDA { return splat<F>(static_cast<float>(right[i])); });
}

/// Vertices: position, normal, tangent and UV.
template <class F>
CRATON_FN void displacement_stage(const ProgramView& view, const BatchView& batch,
                                  const Block& block) {
  fill_vertices<F>(batch, block, [&](const LaneSamples<F>& samples) CRATON_LAMBDA {
    const Chunk& chunk = samples.chunk();
    const Site<F> site = site_of(*view.program, samples);
    const Vec3<F> position =
        displaced_position(*view.program, site, samples.load(batch.samples.height), chunk.origin);
    const Vec3<F> normal = normal_of(samples);

    // A texture that runs against the columns turns the tangent, and a mirrored one the handedness.
    const float along_u = chunk.u.step < 0 ? -1.0f : 1.0f;
    const float handedness = chunk.v.step < 0 ? -along_u : along_u;
    const Vec3<F> tangent = surface_tangent(column_heading(samples) * along_u, site.up, normal);

    const F u = gather<F>([&](int i) CRATON_LAMBDA { return samples.column_line(i).uv; });
    const F v = gather<F>([&](int i) CRATON_LAMBDA { return samples.row_line(i).uv; });
    return VertexLanes<F>{
        position[0], position[1], position[2],          normal[0], normal[1], normal[2], tangent[0],
        tangent[1],  tangent[2],  splat<F>(handedness), u,         v};
  });
}

/// Colours, material weights and biomes.
template <class F>
CRATON_FN void color_stage(const ProgramView& view, const BatchView& batch, const Block& block,
                           CellMemo* memos = nullptr) {
  const Vec3<void*> buffers{batch.samples.color, batch.samples.splat, batch.samples.biome};
  fill_buffers<F>(batch, block, buffers, [&](const LaneSamples<F>& samples) CRATON_LAMBDA {
    const Paint<F> painted =
        paint(*view.program, site_of(*view.program, samples), samples.load(batch.samples.height),
              normal_of(samples), noise_context(view, samples.chunk(), memos));
    return Vec3<Bits<F>>{painted.color, painted.splat, painted.biome};
  });
}

}  // namespace craton
