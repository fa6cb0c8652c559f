// The stages that turn a batch of chunks into voxels. A GPU thread takes one voxel. A CPU takes a
// level strip of them, which lies mostly on one side of the surface and of each range of depths.
#pragma once

#include "cuda/volume/material.h"
#include "cuda/volume/shading.h"

namespace craton {

/// The centres of a register's voxels: quads along X, stacked along Z.
template <class F>
CRATON_FN Vec3<Doubles<F>> voxel_centres(const VolumeProgram& program, const VoxelBatch& batch,
                                         const VoxelAddress& first) {
  using D = Doubles<F>;
  return per_axis<3>([&](int axis) CRATON_LAMBDA {
    const D within = D::per_lane([&](int k) CRATON_LAMBDA {
      const Vec3<int> step{k % quad_size, 0, k / quad_size};
      return step[axis] + 0.5;
    });
    const int64_t line = batch.chunks[first.chunk].first[axis] + first.at[axis];
    return (D::all(static_cast<double>(line)) + within) * program.voxel_size;
  });
}

/// Where the surface batch holds the ground under a sample.
CRATON_FN SampleIndex ground_under(const VolumeProgram& program, const VoxelBatch& batch,
                                   const VoxelAddress& sample) {
  const int32_t rect = program.radius == 0 ? batch.chunks[sample.chunk].surface
                                           : sample.chunk * batch.side() + sample.at[1];
  return {rect, sample.at[2], sample.at[0]};
}

CRATON_FN Vec3<double> bare_point_under(double radius, const Vec3<Doubles<float>>& point) {
  if (radius == 0) return {point[0][0], 0, point[2][0]};
  const Vec3<Doubles<float>> bare = point * (vertical_at(radius, point).inverse_distance * radius);
  return {bare[0][0], bare[1][0], bare[2][0]};
}

/// On a sphere, finds the point of the bare shape under each voxel.
struct FindSamplePoints : VolumeStage {
  template <class F>
  CRATON_FN void run(const VoxelAddress& sample) const {
    const VolumeProgram& program = *volume.program;
    const SampleIndex ground = ground_under(program, batch, sample);
    batch.surface_points[batch.surface.shape.index(ground.rect, ground.row, ground.column)] =
        bare_point_under(program.radius, voxel_centres<F>(program, batch, sample));
  }
};

/// Finds the point of the bare shape under each vertex. Entries past the last vertex repeat it.
struct FindVertexPoints : VolumeStage {
  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {1, {static_cast<int32_t>(batch.surface.shape.entries()), 1, 1}};
  }

  template <class F>
  CRATON_FN void run(const WorkItem& item) const {
    const auto entry = static_cast<uint32_t>(item.at[0]);
    const Vec3<double>& point = batch.net_vertices[lesser(entry, batch.vertex_count - 1)].point;
    batch.surface_points[entry] = bare_point_under(
        volume.program->radius,
        per_axis<3>([&](int i) CRATON_LAMBDA { return Doubles<F>::all(point[i]); }));
  }
};

/// Stores a register's lanes as values of type `T`.
template <class T, class Lanes>
CRATON_FN void store_voxels(T* buffer, const VoxelBatch& batch, const VoxelAddress& first,
                            Lanes lanes) {
  T* row = buffer + batch.index(first);
  if constexpr (Scalar<Lanes>) {
    *row = static_cast<T>(lanes);
  } else {
    const auto values = convert<typename Register<T, lane_count<Lanes>>::Type>(lanes);
    const auto quads = reinterpret<Vec<Vec<T, quad_size>, register_rows<Lanes>>>(values);
    const size_t layer = batch.index({0, {0, 0, 1}});
    unrolled<register_rows<Lanes>>([&](int z) CRATON_LAMBDA {
      if (first.at[2] + z < batch.side()) memcpy(row + z * layer, &quads[z], sizeof(quads[z]));
    });
  }
}

/// Materials, and for a mesh densities, for the strip that starts at `first`.
template <class F>
CRATON_FN void fill_voxels(const VolumeView& view, const VoxelBatch& batch,
                           const VoxelAddress& first, CellMemo* memos) {
  const VolumeProgram& program = *view.program;
  const SampleBuffers& ground = batch.surface.samples;
  const StripSamples<F> samples{batch.surface, ground_under(program, batch, first)};
  const auto address = [&](int i) CRATON_LAMBDA {
    return VoxelAddress{first.chunk, {first.at[0] + i * quad_size, first.at[1], first.at[2]}};
  };

  Space<false, F> space(view, memos, samples.range());
  DensityFields<F> fields;
  Duals<F> above;
  Materials<F> materials;
  for (const int i : space.strip) {
    space.place(i, voxel_centres<F>(program, batch, address(i)));
    const Doubles<F> altitude = space.vertical(i).altitude;
    const F height = samples[i].load(ground.height);
    fields.water[i] = water_levels(program, samples[i], height);
    fields.altitudes[i].value = narrow(altitude);
    fields.depths[i].value = narrow(widen(height) - altitude);
    above[i].value = fields.depths[i].value - program.top_depth;
    materials[i] = ground.splat == nullptr
                       ? splat<Bits<F>>(first_solid_material)
                       : top_material<Bits<F>>(
                             ground.more_splat[0] == nullptr ? 1 : 4, [&](int k) CRATON_LAMBDA {
                               return bits_of(samples[i].load(
                                   reinterpret_cast<const float*>(ground.splat_map(k))));
                             });
  }

  const float band = batch.density == nullptr ? 0 : mesh_band(program);
  find_density(space, band, fields);
  choose_materials(space, fields, above, materials);
  for (const int i : space.strip) {
    store_voxels(batch.materials, batch, address(i), materials[i]);
    if (batch.density == nullptr) continue;
    store_voxels(batch.density, batch, address(i), clamped(fields.density[i].value, -band, band));
  }
}

struct FillVoxels : VolumeStage {
  static constexpr LaneUse lanes = LaneUse::strip;

  template <class F>
  CRATON_FN void run(const VoxelAddress& first) const {
    fill_voxels<F>(volume, batch, first, memos);
  }
};

struct ShadeVertices : VolumeStage {
  static constexpr LaneUse lanes = LaneUse::strip;

  [[nodiscard]] CRATON_FN WorkSize size() const {
    return {1, {batch.surface.shape.width, 1, batch.surface.shape.height}};
  }

  template <class F>
  CRATON_FN void run(const WorkItem& first) const {
    shade_vertices<F>(volume, batch, {0, first.at[2], first.at[0]}, memos);
  }
};

}  // namespace craton
