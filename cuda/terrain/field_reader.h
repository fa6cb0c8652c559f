// Reads the Program's fields at a strip of sites, each in the quickest way that it allows: from
// nodes, by columns and rows, or octave by octave. Gradients are in noise space.
#pragma once

#include "cuda/terrain/node_reader.h"
#include "cuda/terrain/separable_layer.h"

namespace craton {

template <class F>
CRATON_FN Site<F> site_of(const Program& program, const LaneSamples<F>& samples) {
  return site_at(program, samples.bare_points(program.radius));
}

/// What the fields of one strip share. Each part is found when it is first needed.
template <class F>
struct FieldReader {
  static constexpr bool is_plain = false;  ///< See plain.h.

  /// With null `at_samples` the caller fills in the `sites`' points, and all noise is exact.
  CRATON_FN FieldReader(const ProgramView& of_view, const NoiseContext<F>& in_context,
                        const StripSamples<F>* at_samples)
      : view(of_view),
        program(*of_view.program),
        context(in_context),
        samples(at_samples),
        nodes(program, sites, context.strip, samples),
        has_sites(samples == nullptr) {}

  const ProgramView& view;
  const Program& program;
  const NoiseContext<F> context;
  const StripSamples<F>* samples;
  Sites<F> sites;  ///< Read these through `sites_of`.
  NodeReader<F> nodes;
  bool has_sites;
  bool ignores_sculpts = false;
  bool has_straight = false;
  bool has_skewed = false;
  NoisePoints<F> points;  ///< Read these through `noise_points`.
};

template <class F>
CRATON_OUTLINED void find_sites(FieldReader<F>& reader) {
  const StripSamples<F>& samples = *reader.samples;
  for (const int i : samples.range()) reader.sites[i] = site_of(reader.program, samples[i]);
  reader.has_sites = true;
}

template <class F>
CRATON_FN const Sites<F>& sites_of(FieldReader<F>& reader) {
  if (!reader.has_sites) find_sites(reader);
  return reader.sites;
}

template <bool Skewed, class F>
CRATON_OUTLINED void find_noise_points(FieldReader<F>& reader) {
  to_lattice(reader.program.domain, Skewed, sites_of(reader), reader.context.strip,
             Skewed ? reader.points.skewed : reader.points.straight);
  (Skewed ? reader.has_skewed : reader.has_straight) = true;
}

/// The reader's nodes, ready to be read.
template <class F>
CRATON_FN NodeReader<F>& nodes_of(FieldReader<F>& reader) {
  sites_of(reader);
  return reader.nodes;
}

/// The sites in noise space. Only the lattice that `noise` reads is sure to be filled in.
template <class F>
CRATON_FN const NoisePoints<F>& noise_points(FieldReader<F>& reader, NoiseKind noise) {
  if (noise == NoiseKind::simplex) {
    if (!reader.has_skewed) find_noise_points<true>(reader);
  } else if (!reader.has_straight) {
    find_noise_points<false>(reader);
  }
  return reader.points;
}

/// Adds some terms of the reader's plan, times `gain`, to `values`.
template <bool Gradient, class F>
CRATON_OUTLINED void add_terms(FieldReader<F>& reader, int first, int count, float gain,
                               Duals<F>& values) {
  NodeReader<F>& nodes = nodes_of(reader);
  Vec<FaceDuals<F>, 1> totals;
  for (const int i : nodes.strip) assign<Gradient>(totals[0][i], constant<F, 2>(0.0f));
  CRATON_NO_UNROLL
  for (int index = first; index < first + count; ++index) {
    const NodeTerm& term = nodes.term(index);
    const OctaveSource<F> source{reader.view, term, reader.context.memos,
                                 nodes.plan->footprint[term.level]};
    add_term<Gradient>(nodes, index, source, totals);
  }

  const bool is_identity = reader.program.domain.is_identity;
  const Vec3<Vec3<float>>& rows = reader.program.interpolation.gradient_to_noise;
  take_totals<Gradient>(nodes, totals[0], [&](int i, const Dual<F>& total) CRATON_LAMBDA {
    const Vec3<F>& world = total.gradient;
    const Vec3<F> gradient =
        is_identity ? Vec3<F>{world[0], world[2], world[1]}
                    : per_axis<3>([&](int axis) CRATON_LAMBDA { return dot(world, rows[axis]); });
    assign<Gradient>(values[i], add_scaled(values[i], {total.value, gradient}, gain));
  });
}

/// A billow or ridged field. Each octave is interpolated alone and then folded, so that its creases
/// stay sharp. The plan leaves no octave of a warped field to be evaluated here.
template <bool Gradient, class F>
CRATON_OUTLINED Duals<F> read_folded(FieldReader<F>& reader, const NoiseField& field,
                                     FieldTerms terms) {
  const NoiseContext<F>& context = reader.context;
  Duals<F> values;
  combine_octaves<Gradient>(
      field, context.octaves, context.footprint, context.strip, values,
      [&](int index, const Octave& octave, float /*gain*/) CRATON_LAMBDA {
        const int number = index - field.first_octave;
        if (number < terms.octaves) {
          add_terms<Gradient>(reader, terms.first + number, 1, 1 / octave.amplitude, values);
          return;
        }
        NoiseContext<F> unfaded = context;
        unfaded.footprint = lesser(context.footprint, octave.wavelength / 2);
        const Duals<F> noise = fractal<Gradient>(plain_octaves(field, number, 1),
                                                 noise_points(reader, field.noise), unfaded);
        for (const int i : context.strip)
          assign<Gradient>(values[i], noise[i] * (1 / octave.amplitude));
      });
  return values;
}

/// A field's values. `evaluate(rest)` gives those of the octaves that are not interpolated.
template <bool Gradient, class F, class Evaluate>
CRATON_FN Duals<F> read_around(FieldReader<F>& reader, const NoiseField& field,
                               const Evaluate& evaluate) {
  const FieldTerms terms = reader.nodes.terms_of(field);
  NoiseField rest = field;
  rest.first_octave += terms.octaves;
  rest.octave_count -= terms.octaves;
  const auto find_rest = [&]() CRATON_LAMBDA {
    if (terms.count == 0) return evaluate(rest);
    if (field.fractal != FractalKind::fbm) return read_folded<Gradient>(reader, field, terms);
    const Octave* next = reader.context.octaves + rest.first_octave;
    if (rest.octave_count != 0 && next->wavelength > reader.context.footprint)
      return evaluate(rest);
    // The noises that are interpolated have a mean of 0, so octaves that are skipped add nothing.
    return zero_duals(reader.context.strip);
  };
  Duals<F> values = find_rest();
  if (terms.count != 0 && field.fractal == FractalKind::fbm)
    add_terms<Gradient>(reader, terms.first, terms.count, 1, values);
  return values;
}

/// A field that has no warp. `separable_slot` is as in LayerProgram.
template <bool Gradient, class F>
CRATON_OUTLINED Duals<F> read_field(FieldReader<F>& reader, const NoiseField& field,
                                    [[maybe_unused]] int32_t separable_slot = no_index) {
  return read_around<Gradient>(reader, field, [&](const NoiseField& rest) CRATON_LAMBDA {
    if constexpr (!Scalar<F>) {
      const SharedWork* shared = reader.nodes.shared;
      if (separable_slot != no_index && shared != nullptr && shared->separable != nullptr) {
        SeparableSums& sums = shared->separable[separable_slot];
        if (has_block_sums<Gradient>(rest, reader.program.domain, *reader.samples, reader.context,
                                     reader.nodes.block, sums))
          return load_block_sums<Gradient>(sums, *reader.samples);
      }
    }
    return layer_fractal<Gradient>(rest, noise_points(reader, field.noise), reader.context);
  });
}

/// As `warp_points`, but the warp's own fields may be interpolated.
template <bool Gradient, class F>
CRATON_FN void read_warp(FieldReader<F>& reader, const WarpFields& warp, NoiseKind for_noise,
                         WarpedPoints<F>& warped) {
  warp_points<Gradient>(
      warp, for_noise, noise_points(reader, for_noise), reader.context.strip,
      [&](const NoiseField& push) CRATON_LAMBDA { return read_field<Gradient>(reader, push); },
      warped);
}

template <bool Gradient, class F>
CRATON_OUTLINED Duals<F> read_warped_field(FieldReader<F>& reader, const NoiseField& field,
                                           const WarpFields& warp) {
  return read_around<Gradient>(reader, field, [&](const NoiseField& rest) CRATON_LAMBDA {
    WarpedPoints<F> warped;
    read_warp<Gradient>(reader, warp, field.noise, warped);
    return pushed_fractal<Gradient>(rest, warped, reader.context);
  });
}

/// A field, through its warp if it has one.
template <bool Gradient, class F>
CRATON_FN Duals<F> read_field(FieldReader<F>& reader, const NoiseField& field,
                              const WarpFields& warp, int32_t separable_slot = no_index) {
  return warp.amplitude == 0 ? read_field<Gradient>(reader, field, separable_slot)
                             : read_warped_field<Gradient>(reader, field, warp);
}

}  // namespace craton
