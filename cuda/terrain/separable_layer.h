// On a plane's grid, a CPU sums a separable layer's noise for a whole sample block at once, when a
// strip of that block first asks for it.
#pragma once

#include "cuda/noise/separable.h"
#include "cuda/terrain/lane_samples.h"
#include "cuda/terrain/site.h"

namespace craton {

/// Fills `sums` for the block that holds the strip.
template <template <int> class Noise, bool Gradient, class F>
CRATON_OUTLINED void sum_block(const NoiseField& field, const DomainTransform& domain,
                               const StripSamples<F>& samples, const NoiseContext<F>& context,
                               SeparableSums& sums) {
  constexpr int most = longest_sample_block;
  const BatchShape& shape = samples.batch.shape;
  NoiseLines<F, most> lines[2];
  for (int axis = 0; axis < 2; ++axis) {
    const BlockAxis blocks{axis == 0 ? shape.width : shape.height};
    const int block = blocks.block_of(axis == 0 ? samples.first.column : samples.first.row);
    const int first = block * sample_block_side;
    const int count = blocks.end(block) - first;
    const GridLine* grid_lines = samples[0].lines() + axis * shape.pitch() + first;
    lines[axis].fill(count, [&](int i) CRATON_LAMBDA {
      const auto along = Doubles<F>::per_lane([&](int k) CRATON_LAMBDA {
        return grid_lines[lesser(i * lane_count<F> + k, count - 1)].along;
      });
      // The other world coordinate has no part in this axis of noise space.
      return split(in_noise_space<F>(domain, {{along, Doubles<F>::all(0), along}})[axis]);
    });
  }

  OctaveRows<most> tables[max_octaves];
  sums.is_valid =
      sum_by_lines<Noise, Gradient>(field, context.octaves, context.footprint, lines[0], lines[1],
                                    tables, reinterpret_cast<Vec<Dual<F, 2>, most>*>(sums.words));
}

/// Whether `sums` holds the field over the strip's `block`. It is filled now if need be.
template <bool Gradient, class F>
CRATON_FN bool has_block_sums(const NoiseField& field, const DomainTransform& domain,
                              const StripSamples<F>& samples, const NoiseContext<F>& context,
                              int32_t block, SeparableSums& sums) {
  if (sums.block != block + 1) {
    sums.block = block + 1;
    if (field.noise == NoiseKind::perlin) {
      sum_block<Perlin, Gradient>(field, domain, samples, context, sums);
    } else {
      sum_block<ValueNoise, Gradient>(field, domain, samples, context, sums);
    }
  }
  return sums.is_valid;
}

template <bool Gradient, class F>
CRATON_FN Duals<F> load_block_sums(const SeparableSums& sums, const StripSamples<F>& samples) {
  const BatchShape& shape = samples.batch.shape;
  const SampleIndex& first = samples.first;
  const int top = BlockAxis{shape.height}.block_of(first.row) * sample_block_side;
  const int left = BlockAxis{shape.width}.block_of(first.column) * sample_block_side;
  constexpr unsigned lanes = lane_count<F>;
  const auto rows = gather<Vec<const float*, register_rows<F>>>([&](int quad) CRATON_LAMBDA {
    return sums.words + (samples[0].row(quad * quad_size) - top) * 3 * lanes;
  });
  Duals<F> values;
  for (const int i : samples.range()) {
    const auto column = static_cast<unsigned>(first.column - left + i * quad_size);
    const unsigned start = column / lanes * (3 * lanes * longest_sample_block) + column % lanes;
    const auto load = [&](unsigned part) CRATON_LAMBDA {
      return load_quads<F>([&](int quad)
                               CRATON_LAMBDA { return rows[quad] + start + part * lanes; });
    };
    assign<Gradient>(values[i], {load(0), {load(1), load(2), F{}}});
  }
  return values;
}

}  // namespace craton
