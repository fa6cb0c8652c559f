// A smooth mesh's normals, from the density's analytic gradient at each vertex, and its colours.
#pragma once

#include "cuda/terrain/stages.h"
#include "cuda/volume/batch.h"
#include "cuda/volume/density.h"

namespace craton {

/// A mesh needs true densities this many voxels from the surface, where they are steep.
inline constexpr float mesh_band_voxels = 16;

CRATON_FN float mesh_band(const VolumeProgram& program) {
  return mesh_band_voxels * static_cast<float>(program.voxel_size);
}

/// Scaling by the components' sum first keeps the squares within a float.
CRATON_FN Vec3<float> unit_or(const Vec3<float>& vector, const Vec3<float>& otherwise) {
  const float size = magnitude(vector[0]) + magnitude(vector[1]) + magnitude(vector[2]);
  return size > 1e-20f && size < 1e30f ? normalized(vector * (1 / size)) : otherwise;
}

CRATON_FN Rgba8 blend_colors(Rgba8 from, Rgba8 to, float share) {
  Rgba8 result = 0xff000000U;
  for (uint32_t shift = 0; shift < 24; shift += 8) {
    const auto channel = [&](Rgba8 color)
                             CRATON_LAMBDA { return static_cast<float>(color >> shift & 0xffU); };
    result |= to_byte(mix(channel(from), channel(to), share)) << shift;
  }
  return result;
}

/// Ground that faces the way the plain surface does takes the colour rules' paint. Cave walls,
/// overhangs and ores take their material's colour.
CRATON_FN void finish_vertex(const VolumeProgram& program, const VoxelBatch& batch, size_t index,
                             const Vec3<float>& gradient, bool is_open_ground) {
  const NetVertex& net = batch.net_vertices[index];
  // Where the surface is finer than the voxels, its gradient can point into the mesh.
  const Vec3<float> rough = unit_or(net.outward, {0, 1, 0});
  Vec3<float> normal = unit_or(gradient * -1.0f, rough);
  if (net.is_on_wall || dot(normal, net.outward) < 0) normal = rough;

  const Vec3<float> east =
      magnitude(normal[0]) < 0.9f ? Vec3<float>{1, 0, 0} : Vec3<float>{0, 0, 1};
  const Vec3<float> tangent = normalized(level_part(east, normal));
  const Vec3<float> at = per_axis<3>(
      [&](int i) CRATON_LAMBDA { return static_cast<float>(net.point[i] - batch.net.origin[i]); });
  batch.vertices[index] = {{at[0], at[1], at[2]},
                           {normal[0], normal[1], normal[2]},
                           {tangent[0], tangent[1], tangent[2], 1},
                           {at[0], at[2]}};

  const SampleBuffers& ground = batch.surface.samples;
  const float agreement =
      dot(normal, per_axis<3>([&](int i) CRATON_LAMBDA { return ground.normal[i][index]; }));
  const bool is_painted = is_open_ground && net.material < program.first_ore_material;
  batch.colors[index] = blend_colors(program.palette[net.material], ground.color[index],
                                     is_painted ? smooth_step((agreement - 0.5f) * 4) : 0);
}

/// The gradient of the depth, from the normal that the surface has below or above the point.
template <class F>
CRATON_FN Vec3<F> depth_gradient(double radius, const Vertical<F>& vertical, const Vec3<F>& up,
                                 F height, const Vec3<F>& normal) {
  const F spread =
      radius == 0 ? splat<F>(1.0f)
                  : narrow((widen(height) + Doubles<F>::all(radius)) * vertical.inverse_distance);
  return level_part(normal, up) * (-spread / greater(dot(normal, up), 1e-6f)) - up;
}

/// Finishes the vertices of the strip that starts at `first` of the surface batch.
template <class F>
CRATON_FN void shade_vertices(const VolumeView& view, const VoxelBatch& batch,
                              const SampleIndex& first, CellMemo* memos) {
  const VolumeProgram& program = *view.program;
  const StripSamples<F> samples{batch.surface, first};
  const size_t last = batch.vertex_count - 1;
  Space<true, F> space(view, memos, samples.range());
  DensityFields<F> fields;
  for (const int i : space.strip) {
    space.place(i, per_axis<3>([&](int axis) CRATON_LAMBDA {
                  return Doubles<F>::per_lane([&](int k) CRATON_LAMBDA {
                    return batch.net_vertices[lesser(samples[i].index(k), last)].point[axis];
                  });
                }));
    const Vertical<F> vertical = space.vertical(i);
    const F height = samples[i].load(batch.surface.samples.height);
    fields.water[i] = water_levels(program, samples[i], height);
    fields.altitudes[i] = {narrow(vertical.altitude), space.up(i)};
    fields.depths[i] = {
        narrow(widen(height) - vertical.altitude),
        depth_gradient(program.radius, vertical, space.up(i), height, normal_of(samples[i]))};
  }
  const float band = mesh_band(program);
  find_density(space, band, fields);

  for (const int i : space.strip) {
    CRATON_NO_UNROLL
    for (int k = 0; k < lane_count<F>; ++k) {
      if (samples[i].index(k) > last) continue;
      const float density = lane(fields.density[i].value, k);
      const bool is_known = magnitude(density) < band;
      const Vec3<float> gradient = per_axis<3>([&](int axis) CRATON_LAMBDA {
        return is_known ? lane(fields.density[i].gradient[axis], k) : 0.0f;
      });
      finish_vertex(program, batch, samples[i].index(k), gradient,
                    is_known && density == lane(fields.depths[i].value, k));
    }
  }
}

}  // namespace craton
