// The short way through a plain Program (see `Program::is_plain`), for a GPU. One thread takes one
// sample through all the stages, so it finds the sample's place once and reads nothing back from
// memory. With no code for the other features, the kernel also needs fewer registers.
#pragma once

#include "cuda/terrain/stages.h"

namespace craton {

/// What FieldReader is to any Program.
struct PlainReader {
  static constexpr bool is_plain = true;

  const Program& program;
  NoiseContext<float> context;
  NoisePoints<float> points;
};

template <bool Gradient>
CRATON_FN Duals<float> read_field(PlainReader& reader, const NoiseField& field) {
  return fractal<Gradient>(field, reader.points, reader.context);
}

template <bool Normals>
CRATON_FN void sample_plain(const ProgramView& view, const BatchView& batch,
                            const SampleIndex& place) {
  const Program& program = *view.program;
  const StripSamples<float> samples{batch, place};
  const size_t entry = samples[0].index(0);
  const auto store = [&](auto* buffer, auto value) CRATON_LAMBDA {
    if (buffer != nullptr) buffer[entry] = value;
  };

  const Sites<float> sites{site_of(program, samples[0])};
  PlainReader reader{program, noise_context(view, samples, nullptr), {}};
  to_noise_space(program.domain, sites, samples.range(), reader.points);

  Duals<float> heights;
  LayerStack<Normals, float, PlainReader>(reader).sum(heights);
  if (program.curve.piece_count != 0) heights[0] = apply_curve(program.curve, heights[0]);
  const Dual<float> height = finish_height(program, heights[0]);
  store(batch.samples.height, height.value);
  if constexpr (Normals) {
    const Vec3<float> normal = surface_normal(program, sites[0], height);
    unrolled<3>([&](int i) CRATON_LAMBDA { store(batch.samples.normal[i], normal[i]); });
    store(batch.samples.erosion, 0.0f);
    if (batch.samples.vertices != nullptr) {
      store_vertex(batch, entry, vertex_of(program, samples[0], sites[0], height.value, normal));
    }
    const SampleBuffers& out = batch.samples;
    if (out.more_splat[0] != nullptr) {
      unrolled<3>([&](int i) CRATON_LAMBDA { out.more_splat[i][entry] = 0; });
    }
    if (out.color == nullptr && out.splat == nullptr && out.biome == nullptr) return;

    Strip<float, RuleInputs<float>> inputs{
        RuleInputs<float>::of(program, sites[0], height.value, normal, 0.0f)};
    if (program.colors_use_water) inputs[0].wetness = wetness_of(program, samples[0], height.value);
    RuleCover<float, PlainReader> cover(reader, inputs);
    Strip<float, Paint<float>> paints;
    paint<float>(reader, cover, paints, nullptr);
    store(out.color, paints[0].packed_color());
    store(out.splat, WeightPacker<float>().pack(paints[0].weights.axis, true));
    store(out.biome, 0U);
  }
}

/// Does the work of the height, surface, displacement and colour stages.
template <bool Normals>
struct SamplePlain {
  ProgramView program;
  BatchView batch;

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {batch.shape.rects, {batch.shape.pitch(), batch.shape.height, 1}};
  }
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    sample_plain<Normals>(program, batch, {item.box, item.at[1], item.at[0]});
  }
};

}  // namespace craton
