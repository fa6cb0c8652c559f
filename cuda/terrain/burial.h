// What covers the finished ground: sand seas and ice sheets, which follow the climate, and sculpts
// that level it. Each buries the gullies and the rivers under it.
#pragma once

#include "cuda/terrain/climate.h"
#include "cuda/terrain/drained.h"

namespace craton {

/// Moves register `i` to `height`. `share`, from 0 to 1, says how much of the old ground is hidden;
/// where it is 0, every bit is kept. `sediment` is that of the new surface.
template <bool Gradient, class F>
CRATON_FN void bury(FieldReader<F>& reader, Ground<F>& ground, int i, const Dual<F>& height,
                    F share, float sediment) {
  const auto is_buried = share > 0.0f;
  const F before = ground.heights[i].value;
  const F left = 1.0f - share;
  assign<Gradient>(ground.heights[i], choose(is_buried, at_least(height, reader.program.min_height),
                                             ground.heights[i]));
  ground.erosion[i] = select(is_buried, ground.erosion[i] * left + 0.0f, ground.erosion[i]);

  const LaneSamples<F> samples = (*reader.samples)[i];
  if (!samples.batch.has_drained_water) return;
  Drained<F> drained = load_drained(samples);
  const F level = craton::fma(greater(drained.level - before, 0.0f), left, ground.heights[i].value);
  drained.level = select(is_buried, lesser(level, drained.level), drained.level);
  drained.film *= left;
  drained.flow *= left;
  drained.sediment = mix(drained.sediment, sediment, share);
  store_drained_water(samples, drained);
}

/// max(x, 0), rounded off within `width` of 0.
template <class F>
CRATON_FN Dual<F> soft_ramp(const Dual<F>& x, float width) {
  return choose(x.value > width, x, squared(at_least(x + width, 0.0f)) * (0.25f / width));
}

/// Both fill the valleys up to a smooth surface, through which the hills still stand.
template <bool Gradient, class F>
CRATON_OUTLINED void lay_sand_and_ice(FieldReader<F>& reader, Ground<F>& ground) {
  const ClimateProgram& climate = reader.program.climate;
  const Sites<F>& sites = sites_of(reader);
  Duals<F> sands;
  Duals<F> means;
  F most_sand{};
  for (const int i : reader.context.strip) {
    const ClimateFields<Dual<F>> fields = read_climate<Gradient>(reader.view, sites[i]);
    const Dual<F> inland = smooth_step(fields.ground * climate.coast_scale);
    const Dual<F> warmth = add_scaled(fields.temperature, fields.ground, -climate.lapse);
    means[i] = fields.ground + climate.base_level;
    // Sand gathers in warm lowlands with under 100 mm of rain.
    sands[i] = smooth_step(affine(fields.log_rain, -1.55f, 10.8f)) * smooth_step(warmth * 0.125f) *
               inland * smooth_step(affine(fields.ground, -0.08f * climate.coast_scale, 1.7f));
    most_sand = greater(sands[i].value, most_sand);
    if (climate.ice == 0) continue;

    const Dual<F> frost = smooth_step(affine(fields.temperature, -1.0f / 7, -9.0f / 7)) * inland;
    if (!any(frost.value > 0.0f)) continue;
    const Dual<F> depth = soft_ramp(add_scaled(means[i], frost, climate.ice) - ground.heights[i],
                                    0.03f * climate.ice);
    // A sheet's surface keeps a little of the shape of its bed.
    const Dual<F> whole = smooth_step(frost * 4.0f);
    bury<Gradient>(reader, ground, i, add_scaled(ground.heights[i], depth * whole, 0.8f),
                   whole.value * smooth_step(depth.value * (20 / climate.ice)), 1);
  }
  if (climate.dunes == 0 || !any(most_sand > 0.0f)) return;

  const Duals<F> noise = read_field<Gradient>(reader, climate.dune_field, climate.dune_warp);
  for (const int i : reader.context.strip) {
    const Dual<F> crests = affine(to_world(reader.program.domain, noise[i]), 0.5f, 0.5f);
    const Dual<F> room = means[i] - ground.heights[i];
    // Dunes climb the hills to ten times their own height.
    const Dual<F> cover = smooth_step(affine(room, 0.1f / climate.dunes, 1));
    const Dual<F> depth = add_scaled(soft_ramp(room, climate.dunes), crests * cover, climate.dunes);
    bury<Gradient>(reader, ground, i, ground.heights[i] + depth * sands[i],
                   sands[i].value * cover.value, 1);
  }
}

template <bool Gradient, class F>
CRATON_OUTLINED void level_ground(FieldReader<F>& reader, Ground<F>& ground) {
  each_sculpt<Gradient>(
      reader,
      [](int, const SculptProgram& sculpt)
          CRATON_LAMBDA { return sculpt.kind == SculptKind::level; },
      [&](int i, const Dual<F>& strength, const Dual<F>& height) CRATON_LAMBDA {
        const Dual<F> blended = ground.heights[i] + (height - ground.heights[i]) * strength;
        bury<Gradient>(reader, ground, i, choose(strength.value == 1.0f, height, blended),
                       strength.value, 0);
      });
}

}  // namespace craton
