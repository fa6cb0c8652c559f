// One thread a voxel, cell or vertex, numbered as they lie in memory. A scan gives every vertex and
// quad its place in the output, in an order that no scheduling can change.
#include <thrust/scan.h>

#include "cuda/kernels/volume.h"
#include "cuda/mesh/nets/surface_nets.h"
#include "cuda/runtime/launch.cuh"
#include "cuda/runtime/thrust.cuh"
#include "cuda/volume/stages.h"

namespace craton::gpu {
namespace {

constexpr int volume_threads = 128;

/// Calls `step(address)` with this thread's sample or cell, if it has one.
template <class Step>
__device__ __forceinline__ void on_own_voxel(const VoxelBatch& batch, const Step& step) {
  const auto entry = static_cast<uint32_t>(thread_index());
  const uint32_t side = batch.side();
  const uint32_t row = entry / batch.pitch();
  const uint32_t layer = row / side;
  const VoxelAddress address{
      static_cast<int32_t>(layer / side),
      {static_cast<int32_t>(entry % batch.pitch()), static_cast<int32_t>(row % side),
       static_cast<int32_t>(layer % side)}};
  if (address.chunk < batch.chunk_count) step(address);
}

__global__ void sample_points_kernel(const __grid_constant__ VolumeView volume,
                                     const __grid_constant__ VoxelBatch batch) {
  on_own_voxel(batch, [&](VoxelAddress at) { find_sample_point(*volume.program, batch, at); });
}

__global__ void __launch_bounds__(volume_threads, 1)
    voxel_kernel(const __grid_constant__ VolumeView volume,
                 const __grid_constant__ VoxelBatch batch) {
  on_own_voxel(batch, [&](VoxelAddress at) { voxel_stage<float>(volume, batch, at); });
}

__global__ void count_cells_kernel(const __grid_constant__ VoxelBatch batch) {
  if (thread_index() == 0) batch.starts[batch.entries()] = 0;
  on_own_voxel(batch, [&](VoxelAddress at) { count_cell(batch, at); });
}

__global__ void place_vertices_kernel(const __grid_constant__ VolumeView volume,
                                      const __grid_constant__ VoxelBatch batch) {
  on_own_voxel(batch, [&](VoxelAddress at) { place_vertices(*volume.program, batch, at); });
}

__global__ void connect_vertices_kernel(const __grid_constant__ VoxelBatch batch) {
  on_own_voxel(batch, [&](VoxelAddress at) { connect_vertices(batch, at); });
}

__global__ void vertex_points_kernel(const __grid_constant__ VolumeView volume,
                                     const __grid_constant__ VoxelBatch batch) {
  const auto entry = static_cast<uint32_t>(thread_index());
  if (entry < batch.surface.shape.entries()) find_vertex_point(*volume.program, batch, entry);
}

__global__ void __launch_bounds__(volume_threads, 1)
    shade_vertices_kernel(const __grid_constant__ VolumeView volume,
                          const __grid_constant__ VoxelBatch batch) {
  const auto vertex = static_cast<uint32_t>(thread_index());
  if (vertex >= batch.vertex_count) return;
  const uint32_t pitch = batch.surface.shape.pitch();
  shading_stage<float>(
      volume, batch,
      {0, static_cast<int32_t>(vertex / pitch), static_cast<int32_t>(vertex % pitch)});
}

}  // namespace

void enqueue_volume_step(VolumeStep step, const VolumeView& volume, const VoxelBatch& batch,
                         const Stream& stream, Scratch& scratch) {
  const LaunchShape voxels = cover(batch.entries(), volume_threads);
  const LaunchShape vertices = cover(batch.surface.shape.entries(), volume_threads);
  switch (step) {
    case VolumeStep::sample_points:
      launch("sample points", sample_points_kernel, voxels, stream, volume, batch);
      break;
    case VolumeStep::voxels:
      launch("voxels", voxel_kernel, voxels, stream, volume, batch);
      break;
    case VolumeStep::count_cells:
      launch("count cells", count_cells_kernel, voxels, stream, batch);
      run_thrust("number cells", stream, scratch, [&](const auto& policy) {
        thrust::exclusive_scan(policy, batch.starts, batch.starts + batch.entries() + 1,
                               batch.starts);
      });
      break;
    case VolumeStep::place_vertices:
      launch("place vertices", place_vertices_kernel, voxels, stream, volume, batch);
      break;
    case VolumeStep::connect_vertices:
      launch("connect vertices", connect_vertices_kernel, voxels, stream, batch);
      break;
    case VolumeStep::vertex_points:
      launch("vertex points", vertex_points_kernel, vertices, stream, volume, batch);
      break;
    case VolumeStep::shade_vertices:
      launch("shade vertices", shade_vertices_kernel, vertices, stream, volume, batch);
      break;
  }
}

}  // namespace craton::gpu
