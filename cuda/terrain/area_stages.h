// The two stages that lay a planet flat. One runs before the per-sample stages and one after, so
// those see only the planet, and any other terrain pays nothing.
#pragma once

#include "cuda/math/work.h"
#include "cuda/terrain/displacement.h"
#include "cuda/terrain/lane_samples.h"

namespace craton {

struct AreaStage {
  static constexpr LaneUse lanes = LaneUse::strip;

  AreaProjection area;
  BatchView batch;  ///< Its rects or points are flat.

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {batch.shape.rects, {batch.shape.pitch(), 1, batch.shape.height}};
  }

  /// Calls `visit` with the LaneSamples of each register of the item's strip.
  template <class F, class Visit>
  CRATON_FN void each_register(const WorkItem& item, const Visit& visit) const {
    const StripSamples<F> strip{batch, {item.box, item.at[2], item.at[0]}};
    for (const int i : strip.range()) visit(strip[i]);
  }
};

/// Finds each sample's place on the bare sphere.
struct ProjectArea : AreaStage {
  Vec3<double>* on_planet;

  /// As in the batch's grid lines, padding repeats the last column.
  template <class F>
  CRATON_FN static Vec3<Doubles<F>> flat_points(const LaneSamples<F>& samples) {
    if (samples.batch.points != nullptr) return samples.bare_points(0);
    const GridRect& rect = samples.rect();
    const int last_column = samples.batch.shape.width - 1;
    return {Doubles<F>::per_lane([&](int k) CRATON_LAMBDA {
              return axis_coordinate(rect.grid.columns,
                                     rect.first_column + lesser(samples.column(k), last_column));
            }),
            Doubles<F>::all(0), Doubles<F>::per_lane([&](int k) CRATON_LAMBDA {
              return axis_coordinate(rect.grid.rows, rect.first_row + samples.row(k));
            })};
  }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    each_register<F>(item, [&](const LaneSamples<F>& samples) CRATON_LAMBDA {
      const Vec3<Doubles<F>> point = point_on_planet(area, flat_points(samples));
      for (int k = 0; k < lane_count<F>; ++k) {
        on_planet[samples.index(k)] = {point[0][k], point[1][k], point[2][k]};
      }
    });
  }
};

/// Turns the planet's normals into the flat ground's, and makes the vertices if there are any.
struct FlattenArea : AreaStage {
  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    each_register<F>(item, [&](const LaneSamples<F>& samples) CRATON_LAMBDA {
      const SampleBuffers& buffers = batch.samples;
      const Vec3<Doubles<F>> flat = samples.bare_points(0);
      const F height = samples.load(buffers.height);
      const Vec3<F> normal = flat_normal(area, flat, per_axis<3>([&](int i) CRATON_LAMBDA {
                                           return samples.load(buffers.normal[i]);
                                         }),
                                         height);
      for (int k = 0; k < lane_count<F>; ++k) {
        unrolled<3>(
            [&](int i) CRATON_LAMBDA { buffers.normal[i][samples.index(k)] = lane(normal[i], k); });
      }
      if (buffers.vertices != nullptr)
        write_vertices(samples, {flat[0], widen(height), flat[2]}, normal);
    });
  }

  /// As `displacement_stage` does on a plane.
  template <class F>
  CRATON_FN void write_vertices(const LaneSamples<F>& samples, const Vec3<Doubles<F>>& ground,
                                const Vec3<F>& normal) const {
    const GridRect& rect = samples.rect();
    const Vec3<F> position = per_axis<3>(
        [&](int i) CRATON_LAMBDA { return narrow(ground[i] - Doubles<F>::all(rect.origin[i])); });
    const float along_u = rect.u.step < 0 ? -1.0f : 1.0f;
    const Vec3<F> tangent =
        surface_tangent<F>({splat<F>(along_u), F{}, F{}}, {F{}, splat<F>(1.0f), F{}}, normal);
    for (int k = 0; k < lane_count<F>; ++k) {
      batch.samples.vertices[samples.index(k)] = {
          {lane(position[0], k), lane(position[1], k), lane(position[2], k)},
          {lane(normal[0], k), lane(normal[1], k), lane(normal[2], k)},
          {lane(tangent[0], k), lane(tangent[1], k), lane(tangent[2], k),
           rect.v.step < 0 ? -along_u : along_u},
          {samples.column_line(k).uv, samples.row_line(k).uv}};
    }
  }
};

}  // namespace craton
