// Reads the climate, which the host has solved on a coarse grid (host/compile/climate_solver.cpp),
// through a cubic B-spline. Each sample's own height then cools it, and draws more rain.
#pragma once

#include "cuda/math/power.h"
#include "cuda/math/spline.h"
#include "cuda/math/trigonometry.h"
#include "cuda/terrain/site.h"

namespace craton {

/// The grid has this many more cells on every side, so that reading it needs no special case.
inline constexpr int climate_apron = 3;

template <class T>
struct ClimateFields {
  T temperature;  ///< °C, at the base level.
  T log_rain;     ///< The binary logarithm of millimetres a year.
  T ground;       ///< The mean height of the land above the base level. The sea counts as 0.
};
using ClimateCell = ClimateFields<float>;

/// The spline within the square whose first control point is `corner`. Gradients are per cell.
template <class F>
CRATON_FN ClimateFields<Dual<F, 2>> climate_spline(const ClimateCell* corner, int pitch,
                                                   const Vec<F, 2>& within) {
  const SplineWeights<F> across = SplineWeights<F>::at(within[0]);
  const SplineWeights<F> down = SplineWeights<F>::at(within[1]);
  const auto field = [&](float ClimateCell::* member) CRATON_LAMBDA {
    Dual<F, 2> sum = constant<F, 2>(0.0f);
    const float datum = corner[pitch + 1].*member;
    unrolled<4>([&](int y) CRATON_LAMBDA {
      // From the row's own first, so that a level row has no slope, even at a pole.
      const ClimateCell* row = corner + y * pitch;
      F value = splat<F>(row[0].*member - datum);
      F slope{};
      unrolled<3>([&](int x) CRATON_LAMBDA {
        const float rise = row[x + 1].*member - row[0].*member;
        value = craton::fma(across.value[x + 1], rise, value);
        slope = craton::fma(across.slope[x + 1], rise, slope);
      });
      sum = {craton::fma(value, down.value[y], sum.value),
             {craton::fma(slope, down.value[y], sum.gradient[0]),
              craton::fma(value, down.slope[y], sum.gradient[1])}};
    });
    return sum + datum;
  };
  return {field(&ClimateCell::temperature), field(&ClimateCell::log_rain),
          field(&ClimateCell::ground)};
}

/// A site's place on the grid, in cells from the centre of the first that is not apron.
template <class F>
struct ClimatePlace {
  Vec<F, 2> cell;  ///< Whole numbers.
  Vec<Vec3<F>, 2> gradients;
  Vec<F, 2> within{};  ///< On a plane. A sphere's is found for each cell, by `within_on_sphere`.
  Doubles<F> ring{};   ///< On a sphere, the distance from its axis.

  CRATON_FN ClimatePlace(const Program& program, const Site<F>& site) {
    using D = Doubles<F>;
    const ClimateProgram& climate = program.climate;
    const Vec3<D>& point = site.point;
    if (program.is_plane()) {
      unrolled<2>([&](int i) CRATON_LAMBDA {
        const Vec3<double>& row = climate.rows[i];
        const D exact = point[0].times_plus(D::all(row[0]),
                                            point[2].times_plus(D::all(row[2]), D::all(row[1])));
        // Beyond the grid, the climate is that of its edge, where it is level.
        const auto last = static_cast<float>(climate.sides[i]);
        cell[i] = rounded(clamped(narrow(exact), -2.0f, last + 0.75f) - 0.499f);
        within[i] = clamped(narrow(exact - widen(cell[i])), -0.01f, 1.0f);
        gradients[i] = {splat<F>(static_cast<float>(row[0])), F{},
                        splat<F>(static_cast<float>(row[2]))};
      });
      return;
    }
    const D ring_squared =
        point[0].times_plus(point[0], point[2].times_plus(point[2], D::all(1e-12)));
    ring = ring_squared * inverse_sqrt(ring_squared);
    const Vec3<F>& up = site.up;
    const F cosine = greater(narrow(ring) * program.curvature, 1e-9f);
    const float per_degree = static_cast<float>(climate.sides[1]) / 180;
    cell = {rounded(craton::fma(angle_degrees(up[0], up[2]) + 180.0f, per_degree, -1.0f)),
            rounded(craton::fma(90.0f - angle_degrees(up[1], cosine), per_degree, -1.0f))};
    const F scale =
        per_degree * program.curvature * static_cast<float>(1 / radians_per_degree) / cosine;
    const Vec3<F> east{up[2], F{}, -up[0]};
    gradients = {east * (scale / cosine), cross(east, up) * scale};
  }

  /// Angles are taken from the cell's own corner, as a float's longitude is a metre coarse.
  [[nodiscard]] CRATON_FN Vec<F, 2> within_on_sphere(const Site<F>& site, const SineCosine& column,
                                                     const SineCosine& row,
                                                     float per_degree) const {
    const auto past = [&](const Doubles<F>& y, const Doubles<F>& x, const SineCosine& line)
                          CRATON_LAMBDA {
                            return angle_degrees(narrow(y * line.cosine - x * line.sine),
                                                 narrow(y * line.sine + x * line.cosine)) *
                                   per_degree;
                          };
    return {clamped(past(site.point[0], site.point[2], column), -1.0f, 2.0f),
            -past(site.point[1], ring, row)};
  }
};

/// The grid's fields at a site, with gradients in world axes. Lanes that share a cell, as nearly
/// all do, are read together.
template <bool Gradient, class F>
CRATON_OUTLINED ClimateFields<Dual<F>> read_climate(const ProgramView& view, const Site<F>& site) {
  const Program& program = *view.program;
  const ClimateProgram& climate = program.climate;
  const int pitch = climate.sides[0] + 2 * climate_apron;
  const SineCosine* lines = view.table<SineCosine>(climate.lines);
  const ClimatePlace<F> place(program, site);
  ClimateFields<Dual<F>> result{constant<F>(0.0f), constant<F>(0.0f), constant<F>(0.0f)};
  Ints<F> is_left = splat<Ints<F>>(1);
  for (int k = 0; any(is_left); ++k) {
    if (lane(is_left, k) == 0) continue;
    const Vec<float, 2> cell{lane(place.cell[0], k), lane(place.cell[1], k)};
    const int x = static_cast<int>(cell[0]) + climate_apron;
    const int y = static_cast<int>(cell[1]) + climate_apron;
    const ClimateFields<Dual<F, 2>> fields = climate_spline<F>(
        view.table<ClimateCell>(climate.cells) + (y - 1) * pitch + x - 1, pitch,
        program.is_plane() ? place.within
                           : place.within_on_sphere(site, lines[x], lines[pitch + y],
                                                    static_cast<float>(climate.sides[1]) / 180));
    const auto is_here = place.cell[0] == cell[0] && place.cell[1] == cell[1];
    const auto take = [&](Dual<F>& target, const Dual<F, 2>& field) CRATON_LAMBDA {
      const Dual<F> in_world{field.value, place.gradients[0] * field.gradient[0] +
                                              place.gradients[1] * field.gradient[1]};
      assign<Gradient>(target, choose(is_here, in_world, target));
    };
    take(result.temperature, fields.temperature);
    take(result.log_rain, fields.log_rain);
    take(result.ground, fields.ground);
    is_left = select(is_here, 0, is_left);
  }
  return result;
}

template <class F>
struct Weather {
  F temperature;  ///< The mean of the year, in °C.
  F rain;         ///< Millimetres a year.
};

/// How many times a sample's own height may halve its rain, and double it.
inline constexpr float most_valley_drying = 0.6f;
inline constexpr float most_hill_wetting = 1.6f;

/// With no climate, it is mild and damp everywhere.
template <class F>
CRATON_FN Weather<F> weather_at(const ProgramView& view, const Site<F>& site, F height) {
  const ClimateProgram& climate = view.program->climate;
  if (!climate.applies) return {splat<F>(15.0f), splat<F>(1000.0f)};
  const ClimateFields<Dual<F>> fields = read_climate<false>(view, site);
  const F altitude = greater(height - climate.base_level, climate.lowest_altitude);
  const F lift = clamped((altitude - fields.ground.value) * climate.lift_scale, -most_valley_drying,
                         most_hill_wetting);
  return {craton::fma(altitude, -climate.lapse, fields.temperature.value),
          power_of_two(fields.log_rain.value + lift)};
}

}  // namespace craton
