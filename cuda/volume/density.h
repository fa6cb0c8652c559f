// Density: roughly how many metres a point lies inside the solid. It is the depth below the
// surface, moved by overhang noise and carved by caves. It is exact only within `narrow_band`
// metres of 0. Elsewhere it is only on the correct side of that, so most noise can be skipped.
#pragma once

#include "cuda/volume/space.h"
#include "cuda/volume/water.h"

namespace craton {

template <class F>
CRATON_FN Dual<F> lesser_of(const Dual<F>& a, const Dual<F>& b) {
  return choose(a.value < b.value, a, b);
}

/// Moves the surface by up to the amplitude. The noise fades out at three times that depth, gently
/// enough not to fold the ground. Lanes that are not `wanted` get unspecified values.
template <bool Gradient, class F>
CRATON_FN void add_overhang(Space<Gradient, F>& space, const VolumeField& field, float narrow_band,
                            const Strip<F, Ints<F>>& wanted, Duals<F>& depths) {
  const float amplitude = space.program.overhang_amplitude;
  if (amplitude == 0) return;
  const float highest = -1.001f * (amplitude + narrow_band);
  const auto strength = [&](int i) CRATON_LAMBDA {
    return smooth_step(affine(depths[i], -0.5f / amplitude, 1.5f));
  };

  ExactIntervals<F> exact;
  for (const int i : space.strip) {
    const auto is_near = depths[i].value > highest && strength(i).value > 0.0f;
    exact[i] = ExactInterval<F>::where(wanted[i] != 0 && is_near, F{}, splat<F>(endless_metres));
  }
  Duals<F> noise;
  if (!read_where_needed(space, field, exact, noise)) return;
  for (const int i : space.strip) {
    const Dual<F> push = at_most(at_least(noise[i], -1.0f), 1.0f) * strength(i);
    assign<Gradient>(depths[i], add_scaled(depths[i], push, amplitude));
  }
}

/// Signed distance in metres inside the range of depths and altitudes that allows the cave.
template <class F>
CRATON_FN Dual<F> distance_inside_range(const VolumeProgram& program, const CaveProgram& cave,
                                        const Dual<F>& depth, const Dual<F>& altitude,
                                        F dry_level) {
  const Dual<F> roofed = depth - program.roof;
  const Dual<F> ashore{altitude.value - dry_level, altitude.gradient};
  return lesser_of(lesser_of(depth - cave.depths[0], cave.depths[1] - depth),
                   choose(roofed.value > ashore.value, roofed, ashore));
}

template <class F>
struct DensityFields {
  Strip<F, WaterLevels<F>> water;
  Duals<F> altitudes;
  Duals<F> depths;  ///< Below the surface. These three are inputs; overhangs are added here.
  Duals<F> density;
};

template <bool Gradient, class F>
CRATON_FN void carve_cave(Space<Gradient, F>& space, const CaveProgram& cave, float narrow_band,
                          DensityFields<F>& fields) {
  Duals<F>& density = fields.density;
  const float band_in_units = narrow_band / cave.metres_per_unit;
  Duals<F> rooms;
  Duals<F> levels;
  ExactIntervals<F> exact;
  for (const int i : space.strip) {
    const Dual<F> room = distance_inside_range(space.program, cave, fields.depths[i],
                                               fields.altitudes[i], fields.water[i].roofed);
    const Dual<F> level = affine(smooth_step(room * cave.taper), cave.open - cave.shut, cave.shut);
    const auto needed = room.value >= -narrow_band && density[i].value > -narrow_band;
    exact[i] = cave.is_tunnel
                   ? ExactInterval<F>::where(needed, F{}, level.value + band_in_units)
                   : ExactInterval<F>::where(needed, level.value, splat<F>(band_in_units));
    assign<Gradient>(rooms[i], room);
    assign<Gradient>(levels[i], level);
  }
  Duals<F> first;
  if (!read_where_needed(space, cave.fields[0], exact, first)) return;

  Duals<F> second;
  if (cave.is_tunnel) {
    for (const int i : space.strip) {
      exact[i] = ExactInterval<F>::where(exact[i].reachable_from(first[i].value, 1e-4f), F{},
                                         exact[i].within);
    }
    if (!read_where_needed(space, cave.fields[1], exact, second)) return;
  }

  for (const int i : space.strip) {
    Dual<F> rock = levels[i] - first[i];
    if (cave.is_tunnel) {
      const Dual<F> square = squared(first[i]) + squared(second[i]) + 1e-12f;
      rock = square * inverse_sqrt(square) - levels[i];
    }
    const Dual<F> hollow = lesser_of(rock * -cave.metres_per_unit, rooms[i]);
    assign<Gradient>(density[i], lesser_of(density[i], hollow * -1.0f));
  }
}

template <bool Gradient, class F>
CRATON_FN void find_density(Space<Gradient, F>& space, float narrow_band,
                            DensityFields<F>& fields) {
  const VolumeProgram& program = space.program;
  Strip<F, Ints<F>> every_lane;
  for (const int i : space.strip) every_lane[i] = splat<Ints<F>>(1);
  add_overhang(space, program.overhang, narrow_band, every_lane, fields.depths);
  for (const int i : space.strip) assign<Gradient>(fields.density[i], fields.depths[i]);
  CRATON_NO_UNROLL
  for (int index = 0; index < program.cave_count; ++index) {
    carve_cave(space, program.caves[index], narrow_band, fields);
  }
}

}  // namespace craton
