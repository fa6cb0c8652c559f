// The per-sample stages of cuda/terrain/stage_table.h. Each call computes the strip that starts at
// `first`, from what earlier stages wrote. `memos` is as in NoiseContext, and null on a GPU.
#pragma once

#include "cuda/terrain/color.h"
#include "cuda/terrain/displacement.h"
#include "cuda/terrain/drained.h"
#include "cuda/terrain/lane_samples.h"

namespace craton {

template <class F>
CRATON_FN void FindGridLines::run(const WorkItem& item) const {
  const int rect = item.box;
  const int line = item.at[0];
  const int pitch = batch.shape.pitch();
  const bool is_row = line >= pitch;
  // Padding repeats the last column, so that it stays as valid as the rest.
  const int index = is_row ? line - pitch : lesser(line, batch.shape.width - 1);
  batch.lines[static_cast<size_t>(rect) * batch.shape.lines_per_rect() + line] =
      rect_line(batch.rects[rect], is_row, index);
}

template <class F>
CRATON_FN Vec3<F> normal_of(const LaneSamples<F>& samples) {
  return per_axis<3>([&](int i)
                         CRATON_LAMBDA { return samples.load(samples.batch.samples.normal[i]); });
}

template <class F>
CRATON_FN NoiseContext<F> noise_context(const ProgramView& view, const StripSamples<F>& samples,
                                        CellMemo* memos) {
  const float footprint = samples[0].rect().footprint * view.program->domain.stretch;
  return {view.octaves, memos, footprint, samples.range()};
}

/// Heights, and with `Normals` their normals and the erosion signal.
template <class F, bool Normals>
CRATON_FN void write_ground(const ProgramView& view, const BatchView& batch,
                            const SampleIndex& first, CellMemo* memos) {
  constexpr int count = Normals ? 5 : 1;
  Vec<void*, count> buffers{batch.samples.height};
  if constexpr (Normals) {
    CRATON_UNROLL
    for (int i = 0; i < 3; ++i) buffers[i + 1] = batch.samples.normal[i];
    buffers[4] = batch.samples.erosion;
  }

  const Program& program = *view.program;
  fill_buffers<F>(batch, first, buffers,
                  [&](const StripSamples<F>& samples, const auto& emit) CRATON_LAMBDA {
                    const NoiseContext<F> context = noise_context(view, samples, memos);
                    FieldReader<F> reader(view, context, &samples);
                    // A plane's normals need no sites, and its layers may need none either.
                    if (!program.is_plane()) sites_of(reader);
                    Ground<F> ground;
                    if (needs_layers(samples)) {
                      shape_ground<Normals>(reader, ground);
                    } else {
                      ground = {};
                    }
                    if (batch.drained != nullptr) drain_ground<Normals>(reader, ground);
                    const Duals<F>& heights = ground.heights;

                    for (const int i : context.strip) {
                      if constexpr (Normals) {
                        const Vec3<F> normal = surface_normal(program, reader.sites[i], heights[i]);
                        emit(i, {bits_of(heights[i].value), bits_of(normal[0]), bits_of(normal[1]),
                                 bits_of(normal[2]), bits_of(ground.erosion[i])});
                      } else {
                        emit(i, {bits_of(heights[i].value)});
                      }
                    }
                  });
}

template <class F>
CRATON_FN void height_stage(const ProgramView& view, const BatchView& batch,
                            const SampleIndex& first, CellMemo* memos) {
  write_ground<F, false>(view, batch, first, memos);
}

template <class F>
CRATON_FN void surface_stage(const ProgramView& view, const BatchView& batch,
                             const SampleIndex& first, CellMemo* memos) {
  write_ground<F, true>(view, batch, first, memos);
}

/// Whether the step is below 0. Compares integers, as FP64 is slow on most GPUs.
CRATON_FN bool runs_down(const GridAxis& axis) {
  return reinterpret<uint64_t>(axis.step) > uint64_t{1} << 63U;
}

/// Direction of increasing column index; not yet projected onto the surface.
template <class F>
CRATON_FN Vec3<F> column_heading(const LaneSamples<F>& samples) {
  const Grid& grid = samples.rect().grid;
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

template <class F>
CRATON_FN VertexLanes<F> vertex_of(const Program& program, const LaneSamples<F>& samples,
                                   const Site<F>& site, F height, const Vec3<F>& normal) {
  const GridRect& rect = samples.rect();
  const Vec3<F> position = displaced_position(program, site, height, rect.origin);

  // A texture that runs against the columns turns the tangent, and a mirrored one the handedness.
  const float along_u = runs_down(rect.u) ? -1.0f : 1.0f;
  const float handedness = runs_down(rect.v) ? -along_u : along_u;
  const Vec3<F> tangent = surface_tangent(column_heading(samples) * along_u, site.up, normal);

  const F u = gather<F>([&](int i) CRATON_LAMBDA { return samples.column_line(i).uv; });
  const F v = gather<F>([&](int i) CRATON_LAMBDA { return samples.row_line(i).uv; });
  return {
      position[0], position[1], position[2],          normal[0], normal[1], normal[2], tangent[0],
      tangent[1],  tangent[2],  splat<F>(handedness), u,         v};
}

/// Vertices, with their positions, normals, tangents and UVs.
template <class F>
CRATON_FN void displacement_stage(const ProgramView& view, const BatchView& batch,
                                  const SampleIndex& first, CellMemo* /*memos*/) {
  const auto displace = [&](const LaneSamples<F>& samples) CRATON_LAMBDA {
    return vertex_of(*view.program, samples, site_of(*view.program, samples),
                     samples.load(batch.samples.height), normal_of(samples));
  };
  const StripSamples<F> strip{batch, first};
  for (const int i : strip.range()) fill_vertices<F>(batch, strip[i].first, displace);
}

template <class F>
CRATON_FN PaintState<F> unpainted(const Program& program, const LaneSamples<F>& samples,
                                  const Site<F>& site, F height, const Vec3<F>& normal, F erosion) {
  PaintState<F> state = PaintState<F>::blank(program, site, height, normal, erosion);
  if (program.colors_use_water) state.wetness = wetness_of(program, samples, height);
  return state;
}

/// Colours, material weights and biomes.
template <class F>
CRATON_FN void color_stage(const ProgramView& view, const BatchView& batch,
                           const SampleIndex& first, CellMemo* memos) {
  const Vec3<void*> buffers{batch.samples.color, batch.samples.splat, batch.samples.biome};
  const Program& program = *view.program;
  fill_buffers<F>(
      batch, first, buffers, [&](const StripSamples<F>& samples, const auto& emit) CRATON_LAMBDA {
        const NoiseContext<F> context = noise_context(view, samples, memos);
        FieldReader<F> reader(view, context, &samples);
        const Sites<F>& sites = sites_of(reader);
        Strip<F, PaintState<F>> states;
        for (const int i : context.strip) {
          states[i] =
              unpainted(program, samples[i], sites[i], samples[i].load(batch.samples.height),
                        normal_of(samples[i]), samples[i].load(batch.samples.erosion));
        }
        Strip<F, Bits<F>> biomes;
        paint<F>(reader, states, biomes);
        for (const int i : context.strip) {
          emit(i, {states[i].packed_color(), pack_weights(states[i].weights), biomes[i]});
        }
      });
}

/// Flow, water and sediment.
template <class F>
CRATON_FN void water_stage(const ProgramView& view, const BatchView& batch,
                           const SampleIndex& first, CellMemo* /*memos*/) {
  const Vec3<void*> buffers{batch.samples.flow, batch.samples.water, batch.samples.sediment};
  fill_buffers<F>(
      batch, first, buffers, [&](const StripSamples<F>& samples, const auto& emit) CRATON_LAMBDA {
        for (const int i : samples.range()) {
          const Wetness<F> wetness =
              wetness_of(*view.program, samples[i], samples[i].load(batch.samples.height));
          emit(i, {bits_of(wetness.flow), bits_of(wetness.water), bits_of(wetness.sediment)});
        }
      });
}

}  // namespace craton
