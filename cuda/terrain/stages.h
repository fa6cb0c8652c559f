// The per-sample stages of cuda/terrain/stage_table.h. Each call computes the strip that starts at
// `first`, from what earlier stages wrote. `memos` is as in NoiseContext, and null on a GPU.
#pragma once

#include "cuda/terrain/burial.h"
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
                    if (program.climate.ice != 0 || program.climate.dunes != 0)
                      lay_sand_and_ice<Normals>(reader, ground);
                    if (program.sculpts_level) level_ground<Normals>(reader, ground);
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

/// What the earlier stages have found. Water and weather are left out unless asked for.
template <class F>
CRATON_FN void find_rule_inputs(FieldReader<F>& reader, bool with_water, bool with_weather,
                                Strip<F, RuleInputs<F>>& inputs) {
  const StripSamples<F>& samples = *reader.samples;
  const SampleBuffers& buffers = samples.batch.samples;
  const Sites<F>& sites = sites_of(reader);
  for (const int i : reader.context.strip) {
    const F height = samples[i].load(buffers.height);
    inputs[i] = RuleInputs<F>::of(reader.program, sites[i], height, normal_of(samples[i]),
                                  samples[i].load(buffers.erosion));
    if (with_water) inputs[i].wetness = wetness_of(reader.program, samples[i], height);
    if (with_weather) inputs[i].weather = weather_at(reader.view, sites[i], height);
  }
}

/// Colours, material weights and biomes.
template <class F>
CRATON_FN void color_stage(const ProgramView& view, const BatchView& batch,
                           const SampleIndex& first, CellMemo* memos) {
  const Vec3<void*> buffers{batch.samples.color, batch.samples.splat, batch.samples.biome};
  const Program& program = *view.program;
  fill_buffers<F>(
      batch, first, buffers, [&](const StripSamples<F>& samples, const auto& emit) CRATON_LAMBDA {
        FieldReader<F> reader(view, noise_context(view, samples, memos), &samples);
        Strip<F, RuleInputs<F>> inputs;
        find_rule_inputs(reader, program.colors_use_water, program.colors_use_weather, inputs);
        const bool has_more = program.material_count > splat_materials;
        const bool wants_more = batch.samples.more_splat[0] != nullptr;
        Strip<F, MoreWeights<F>> more;
        if (has_more || wants_more) {
          for (const int i : samples.range()) more[i] = {};
        }
        RuleCover<F, FieldReader<F>> cover(reader, inputs);
        Strip<F, Paint<F>> paints;
        paint<F>(reader, cover, paints, &more);
        for (const int i : samples.range()) {
          WeightPacker<F> packer;
          emit(i, {paints[i].packed_color(), packer.pack(paints[i].weights.axis, !has_more),
                   cover.strongest_biome(i)});
          for (int k = 0; wants_more && k < 3; ++k) {
            samples[i].store(batch.samples.more_splat[k],
                             packer.pack(&more[i][k * splat_materials], k == 2));
          }
        }
      });
}

/// Temperature and rain.
template <class F>
CRATON_FN void climate_stage(const ProgramView& view, const BatchView& batch,
                             const SampleIndex& first, CellMemo* /*memos*/) {
  const Vec<void*, 2> buffers{batch.samples.temperature, batch.samples.rain};
  fill_buffers<F>(
      batch, first, buffers, [&](const StripSamples<F>& samples, const auto& emit) CRATON_LAMBDA {
        for (const int i : samples.range()) {
          const Weather<F> weather = weather_at(view, site_of(*view.program, samples[i]),
                                                samples[i].load(batch.samples.height));
          emit(i, {bits_of(weather.temperature), bits_of(weather.rain)});
        }
      });
}

/// Alpha is the share of the ground that crowns hide from above. The rest is their mean colour in
/// linear light, times twice that share. `sums` holds each kind's crown cover times its colour,
/// and `depth` the crown covers alone.
template <class F>
CRATON_FN Bits<F> pack_canopy(const Vec3<F>& sums, F depth) {
  const F hidden = 1.0f - power_of_two(depth * -1.442695f);
  const F scale = hidden * 510.0f / greater(depth, 1e-9f);
  const auto part = [&](int i) CRATON_LAMBDA { return to_byte(lesser(sums[i] * scale, 255.0f)); };
  return part(0) | part(1) << 8U | part(2) << 16U | to_byte(hidden * 255.0f) << 24U;
}

/// The density of the batch's kind of scatter, and the canopy of all kinds.
template <class F>
CRATON_FN void scatter_stage(const ProgramView& view, const BatchView& batch,
                             const SampleIndex& first, CellMemo* memos) {
  const Vec<void*, 2> buffers{batch.samples.cover, batch.samples.canopy};
  const Program& program = *view.program;
  fill_buffers<F>(
      batch, first, buffers, [&](const StripSamples<F>& samples, const auto& emit) CRATON_LAMBDA {
        FieldReader<F> reader(view, noise_context(view, samples, memos), &samples);
        const auto* kinds = view.table<ScatterProgram>(program.scatters);
        const bool is_alone = batch.samples.canopy == nullptr && program.scatter_count != 0;
        Strip<F, RuleInputs<F>> inputs;
        find_rule_inputs(reader, true, !is_alone || kinds[batch.scatter].rule.uses_weather(),
                         inputs);
        RuleCover<F, FieldReader<F>> cover(reader, inputs);
        Strip<F, F> own{};
        Strip<F, F> depths{};
        Strip<F, Vec3<F>> colors{};
        CRATON_NO_UNROLL
        for (int index = 0; index < program.scatter_count; ++index) {
          const ScatterProgram& kind = kinds[index];
          const bool is_own = batch.samples.cover != nullptr && index == batch.scatter;
          const float crowns = is_alone ? 0 : kind.crown_cover;
          Strip<F, F> covers;
          if ((!is_own && crowns == 0) || !cover.find(kind.rule, covers)) continue;
          for (const int i : samples.range()) {
            const F density = kind.rule.water.applies
                                  ? covers[i]
                                  : select(inputs[i].wetness.water > 0.0f, 0.0f, covers[i]);
            if (is_own) own[i] = density;
            // From afar, a stream's film is wider than the gap that it makes.
            const F depth =
                select(inputs[i].height < program.sea_level, density, covers[i]) * crowns;
            depths[i] += depth;
            unrolled<3>([&](int k) CRATON_LAMBDA { colors[i][k] += depth * kind.rule.color[k]; });
          }
        }
        for (const int i : samples.range())
          emit(i, {bits_of(own[i]), pack_canopy(colors[i], depths[i])});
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
