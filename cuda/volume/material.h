// What each voxel is made of: air, water, the top material, a stratum or an ore.
#pragma once

#include "cuda/volume/density.h"

namespace craton {

template <class F>
using Materials = Strip<F, Bits<F>>;

/// The material with the greatest weight. Ties go to the first. `splat_map(k)` gives the weights of
/// the kth four, of which there are `maps`.
template <class U, class SplatMap>
CRATON_FN U top_material(int maps, const SplatMap& splat_map) {
  constexpr uint32_t last = max_materials - 1;
  U best{};
  for (int k = 0; k < maps; ++k) {
    const U weights = splat_map(k);
    unrolled<splat_materials>([&](int i) CRATON_LAMBDA {
      const U ranked = ((weights >> static_cast<uint32_t>(8 * i)) & 0xffU) * max_materials +
                       (last - static_cast<uint32_t>(k * splat_materials + i));
      best = select(ranked > best, ranked, best);
    });
  }
  return (first_solid_material + last) - (best & last);
}

/// The material of the first stratum that matches `depth` and `top`, or else of the last.
template <class F>
CRATON_FN Bits<F> stratum_material(const VolumeProgram& program, F depth, Bits<F> top) {
  Bits<F> material = splat<Bits<F>>(program.strata[program.stratum_count - 1].material);
  CRATON_NO_UNROLL
  for (int index = program.stratum_count - 2; index >= 0; --index) {
    const StratumProgram& stratum = program.strata[index];
    const Bits<F> found = select(depth <= stratum.depth, stratum.material, material);
    material =
        stratum.under == air_material ? found : select(top == stratum.under, found, material);
  }
  return material;
}

/// Rarer ores come later, and so are never hidden by commoner ones.
template <class F>
CRATON_FN void add_ores(Space<false, F>& space, const DensityFields<F>& fields,
                        Materials<F>& materials) {
  CRATON_NO_UNROLL
  for (int index = 0; index < space.program.ore_count; ++index) {
    const OreProgram& ore = space.program.ores[index];
    ExactIntervals<F> exact;
    for (const int i : space.strip) {
      const F depth = fields.depths[i].value;
      const auto may_hold =
          fields.density[i].value > 0.0f && depth >= ore.depths[0] && depth <= ore.depths[1];
      exact[i] = ExactInterval<F>::where(may_hold, splat<F>(ore.threshold), F{});
    }
    Duals<F> noise;
    if (!read_where_needed(space, ore.field, exact, noise)) continue;
    for (const int i : space.strip) {
      const auto holds = exact[i].within == 0.0f && noise[i].value > ore.threshold;
      materials[i] = select(holds, ore.material, materials[i]);
    }
  }
}

/// On entry, `above` holds the depths `top_depth` higher up, without overhangs, and `materials` the
/// top material of each lane's column.
template <class F>
CRATON_FN void choose_materials(Space<false, F>& space, const DensityFields<F>& fields,
                                Duals<F>& above, Materials<F>& materials) {
  const VolumeProgram& program = space.program;
  // Testing the point above, not the depth, keeps top material off the undersides of overhangs.
  Strip<F, Ints<F>> is_shallow;
  for (const int i : space.strip) {
    is_shallow[i] = fields.density[i].value > 0.0f && fields.depths[i].value <= program.top_reach;
  }
  add_overhang(space, program.overhang_above, 0, is_shallow, above);

  for (const int i : space.strip) {
    const F depth = fields.depths[i].value;
    const Bits<F> solid = select(is_shallow[i] != 0 && above[i].value <= 0.0f, materials[i],
                                 stratum_material(program, depth, materials[i]));
    const WaterLevels<F>& water = fields.water[i];
    const auto is_wet = fields.altitudes[i].value < select(depth <= 0.0f, water.open, water.caves);
    const Bits<F> fluid = select(is_wet, splat<Bits<F>>(water_material), air_material);
    materials[i] = select(fields.density[i].value > 0.0f, solid, fluid);
  }
  add_ores(space, fields, materials);
}

}  // namespace craton
