// 3D noise at points in space. Most voxels only need to know which side of a threshold the noise is
// on, so the octave loop exits as soon as the remaining octaves cannot change the answer.
#pragma once

#include "cuda/terrain/site.h"
#include "cuda/volume/program.h"

namespace craton {

/// A point's altitude above the bare shape, in metres.
template <class F>
struct Vertical {
  Doubles<F> altitude;
  Doubles<F> inverse_distance;  ///< From a sphere's centre.
};

template <class F>
CRATON_FN Vertical<F> vertical_at(double radius, const Vec3<Doubles<F>>& point) {
  using D = Doubles<F>;
  if (radius == 0) return {point[1], {}};
  D squared = D::all(1e-20);  // Keeps the very centre finite.
  unrolled<3>([&](int i) CRATON_LAMBDA { squared = point[i].times_plus(point[i], squared); });
  const D inverse = inverse_sqrt(squared);
  return {squared.times_plus(inverse, D::all(-radius)), inverse};
}

/// Per lane, the interval `level ± within` in which a noise value must be exact. A lane whose true
/// value is outside gets some value on the same side of the interval.
template <class F>
struct ExactInterval {
  F level;
  F within;

  /// A lane that is not `needed` gets an empty interval, and so an unspecified value.
  template <class Mask>
  CRATON_FN static ExactInterval where(Mask needed, F about, F margin) {
    return {about, select(needed, margin, -endless_metres)};
  }
  [[nodiscard]] CRATON_FN auto reachable_from(F sum, float rest) const {
    return magnitude(sum - level) <= within + rest;
  }
};

template <class F>
using ExactIntervals = Strip<F, ExactInterval<F>>;

template <template <int> class Noise, bool Gradient, class F>
CRATON_OUTLINED void sum_with_early_exit(const NoiseField& field, const VolumeOctave* octaves,
                                         CellMemo* memos, const WidePoints<F>& points,
                                         StripRange<F> strip, const ExactIntervals<F>& exact,
                                         Duals<F>& sums) {
  for (const int i : strip) assign<Gradient>(sums[i], constant<F>(field.mean));
  CRATON_NO_UNROLL
  for (int index = field.first_octave; index < field.first_octave + field.octave_count; ++index) {
    const VolumeOctave octave = octaves[index];
    CellMemo* memo = uses_memos<F> && octave.is_coarse ? memos + index : nullptr;

    // List the pending registers first, without branches, which a CPU would mispredict.
    Strip<F, int> pending{};
    int count = 0;
    for (const int i : strip) {
      pending[Scalar<F> ? 0 : count] = i;
      count += any(exact[i].reachable_from(sums[i].value, octave.rest)) ? 1 : 0;
    }
    if (count == 0) return;

    for (const int entry : StripRange<F>{count}) {
      const int i = Scalar<F> ? 0 : pending[entry];
      const Dual<F> noise =
          Noise<3>::at(find_cell<3>(points, i, octave.lattice), octave.lattice, field, memo);
      assign<Gradient>(sums[i],
                       add_scaled(sums[i], chain(noise, noise.value, octave.lattice.frequency),
                                  octave.lattice.amplitude * Noise<3>::scale));
    }
  }
}

/// A strip of points in space. Consecutive fields with the same frame share the transform into it.
template <bool Gradient, class F>
class Space {
 public:
  /// `memos` has an entry for each octave, or is null for lanes that use none.
  CRATON_FN Space(const VolumeView& view, CellMemo* memos, StripRange<F> range)
      : strip(range), program(*view.program), octaves_(view.octaves), memos_(memos) {}

  CRATON_FN void place(int i, const Vec3<Doubles<F>>& point) {
    sites_[i].point = point;
    if constexpr (Gradient) {
      const Doubles<F> inverse = vertical(i).inverse_distance;
      sites_[i].up = per_axis<3>([&](int axis) CRATON_LAMBDA {
        return program.radius == 0 ? splat<F>(axis == 1 ? 1.0f : 0.0f)
                                   : narrow(point[axis] * inverse);
      });
    }
  }

  [[nodiscard]] CRATON_FN Vertical<F> vertical(int i) const {
    return vertical_at(program.radius, sites_[i].point);
  }
  /// The local vertical. Set only with `Gradient`.
  [[nodiscard]] CRATON_FN const Vec3<F>& up(int i) const { return sites_[i].up; }

  /// Evaluates the field, and with `Gradient` its gradient per world metre.
  CRATON_FN void read(const VolumeField& field, const ExactIntervals<F>& exact, Duals<F>& values) {
    const VolumeFrame& frame = program.frames[field.frame];
    if (field.frame != frame_) enter(frame);
    frame_ = field.frame;

    const NoiseField& noise = field.noise;
    if (noise.noise == NoiseKind::simplex) {
      sum_with_early_exit<Simplex, Gradient>(noise, octaves_, memos_, points_.skewed, strip, exact,
                                             values);
    } else if (noise.noise == NoiseKind::perlin) {
      sum_with_early_exit<Perlin, Gradient>(noise, octaves_, memos_, points_.straight, strip, exact,
                                            values);
    } else {
      sum_with_early_exit<Voronoi, Gradient>(noise, octaves_, memos_, points_.straight, strip,
                                             exact, values);
    }
    if constexpr (Gradient) {
      for (const int i : strip) values[i] = out_of_frame(frame, i, values[i]);
    }
  }

  const StripRange<F> strip;
  const VolumeProgram& program;

 private:
  /// A point's altitude in the frame. On a sphere, the factor that scales the point to it.
  [[nodiscard]] CRATON_FN Doubles<F> raised(const VolumeFrame& frame, int i) const {
    using D = Doubles<F>;
    const Vertical<F> at = vertical(i);
    const D distance = at.altitude.times_plus(D::all(frame.flatten),
                                              D::all(frame.lift * frame.flatten + program.radius));
    return program.radius == 0 ? distance : distance * at.inverse_distance;
  }

  CRATON_FN void enter(const VolumeFrame& frame) {
    Sites<F> moved;
    for (const int i : strip) {
      const Vec3<Doubles<F>>& point = sites_[i].point;
      const Doubles<F> change = raised(frame, i);
      moved[i].point =
          program.radius == 0 ? Vec3<Doubles<F>>{point[0], change, point[2]} : point * change;
    }
    to_noise_space(frame.domain, moved, strip, points_);
  }

  [[nodiscard]] CRATON_FN Dual<F> out_of_frame(const VolumeFrame& frame, int i,
                                               const Dual<F>& noise) const {
    const Vec3<F> gradient = to_world(frame.domain, noise).gradient;
    const F spread = program.radius == 0 ? splat<F>(1.0f) : narrow(raised(frame, i));
    const F rise = dot(gradient, up(i)) * static_cast<float>(frame.flatten);
    return {noise.value, level_part(gradient, up(i)) * spread + up(i) * rise};
  }

  const VolumeOctave* octaves_;
  CellMemo* memos_;
  int32_t frame_ = no_index;
  Sites<F> sites_;
  NoisePoints<F> points_;
};

/// Evaluates the field. Returns false, and leaves `values` alone, if no lane needs it.
template <bool Gradient, class F>
CRATON_OUTLINED bool read_where_needed(Space<Gradient, F>& space, const VolumeField& field,
                                       const ExactIntervals<F>& exact, Duals<F>& values) {
  F widest = splat<F>(-endless_metres);
  for (const int i : space.strip) widest = greater(exact[i].within, widest);
  if (!any(widest > -endless_metres)) return false;
  space.read(field, exact, values);
  return true;
}

}  // namespace craton
