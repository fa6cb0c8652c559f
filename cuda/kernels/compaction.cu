// Marks the samples to keep and triangulates each patch, a warp to a patch. Two scans then give
// every vertex and triangle its place in the output, in an order that no scheduling can change.
#include <thrust/scan.h>
#include <thrust/transform_scan.h>

#include "cuda/kernels/stages.h"
#include "cuda/kernels/warp_team.cuh"
#include "cuda/mesh/compact/mesh_patch.h"
#include "cuda/runtime/thrust.cuh"

namespace craton::gpu {
namespace {

__device__ mesh::Triangle* patch_memory(const CompactBlocks& stage, unsigned patch) {
  return stage.workspaces + patch * stage.workspace.size();
}

struct SampleAddress {
  int block;
  int row;
  int column;
};

__device__ SampleAddress address_of(const BatchShape& shape, size_t entry) {
  const auto rows = static_cast<int>(entry) / shape.pitch();
  return {rows / shape.height, rows % shape.height, static_cast<int>(entry) % shape.pitch()};
}

__global__ void project_lines_kernel(mesh::BlockBatch batch) {
  const auto line = static_cast<int>(thread_index());
  const int lines = batch.shape.lines_per_rect();
  if (line < batch.shape.rects * lines) mesh::project_line(batch, line / lines, line % lines);
}

__global__ void prepare_samples_kernel(mesh::BlockBatch batch) {
  if (thread_index() >= batch.shape.entries()) return;
  const SampleAddress sample = address_of(batch.shape, thread_index());
  if (sample.column >= batch.shape.width) return;
  mesh::prepare_sample(batch, sample.block, sample.row, sample.column);
}

__global__ void __launch_bounds__(warp_size)
    mesh_patches_kernel(const __grid_constant__ CompactBlocks stage) {
  const mesh::BlockBatch& batch = stage.batch;
  __shared__ mesh::ScanGroup group;
  __shared__ mesh::Triangulation triangulation;
  const WarpTeam team{&group};
  WarpTeam::once([&] {
    group = {};
    triangulation = stage.workspace.carve(patch_memory(stage, blockIdx.x));
  });

  float error = 0;
  const mesh::PatchPlace place = mesh::place_patch(batch, static_cast<int>(blockIdx.x));
  if (!place.empty()) {
    const int side = WarpLanes::rank();
    if (side < mesh::sides_per_patch) error = mesh::settle_side(batch, place, side);
    error = warp_max(error);
    const mesh::Patch patch = mesh::view_patch(batch, place);
    mesh::triangulate_patch(team, batch.rules, patch, triangulation);
    error = greater(error, mesh::finish_patch(team, patch, triangulation));
  }
  if (threadIdx.x != 0) return;
  stage.errors[blockIdx.x] = error;
  stage.triangle_starts[blockIdx.x] = triangulation.count;
}

__global__ void gather_vertices_kernel(const __grid_constant__ CompactBlocks stage) {
  const mesh::BlockBatch& batch = stage.batch;
  const size_t entry = thread_index();
  if (entry >= batch.shape.entries() || batch.marks[entry] == mesh::Mark::dropped) return;
  const SampleAddress sample = address_of(batch.shape, entry);
  stage.keep(entry, stage.vertex_starts[entry], sample.block, sample.row, sample.column);
}

/// A thread block for each patch.
__global__ void gather_triangles_kernel(const __grid_constant__ CompactBlocks stage) {
  const mesh::BlockBatch& batch = stage.batch;
  const mesh::PatchPlace place = mesh::place_patch(batch, static_cast<int>(blockIdx.x));
  const uint32_t first_vertex = stage.vertex_starts[batch.shape.index(place.block, 0, 0)];
  const uint32_t start = stage.triangle_starts[blockIdx.x];
  const uint32_t count = stage.triangle_starts[blockIdx.x + 1] - start;
  for (uint32_t t = threadIdx.x; t < count; t += blockDim.x) {
    const mesh::Triangle triangle = patch_memory(stage, blockIdx.x)[t];
    CRATON_UNROLL
    for (int k = 0; k < 3; ++k) {
      const mesh::Point corner = triangle.corners[k];
      const size_t entry =
          batch.shape.index(place.block, place.row + corner.y(), place.column + corner.x());
      stage.output.triangles[start + t][k] = stage.vertex_starts[entry] - first_vertex;
    }
  }
}

/// A warp for each block.
__global__ void summarize_blocks_kernel(const __grid_constant__ CompactBlocks stage) {
  const mesh::BlockBatch& batch = stage.batch;
  const auto block = static_cast<int>(blockIdx.x);
  const int patches = batch.rules.patches_per_block();
  float error = 0;
  for (int patch = WarpLanes::rank(); patch < patches; patch += warp_size) {
    error = greater(error, stage.errors[block * patches + patch]);
  }
  float lowest = batch.heights[batch.shape.index(block, 0, 0)];
  float highest = lowest;
  for (int row = 0; row < batch.shape.height; ++row) {
    for (int column = WarpLanes::rank(); column < batch.shape.width; column += warp_size) {
      const float height = batch.heights[batch.shape.index(block, row, column)];
      lowest = lesser(lowest, height);
      highest = greater(highest, height);
    }
  }
  const int next_patch = (block + 1) * patches;
  const mesh::BlockSummary summary{stage.vertex_starts[batch.shape.index(block + 1, 0, 0)],
                                   stage.triangle_starts[next_patch], warp_max(error),
                                   -warp_max(-lowest), warp_max(highest)};
  if (threadIdx.x == 0) stage.output.summaries[block] = summary;
}

struct CountKept {
  CRATON_FN uint32_t operator()(mesh::Mark mark) const {
    return mark == mesh::Mark::dropped ? 0 : 1;
  }
};

/// The toolkits that Craton builds with have no name for this in common.
struct Add {
  CRATON_FN uint32_t operator()(uint32_t a, uint32_t b) const { return a + b; }
};

}  // namespace

void launch_stage(const CompactBlocks& stage, const Stream& stream, Scratch& scratch) {
  const mesh::BlockBatch& batch = stage.batch;
  const size_t entries = batch.shape.entries();
  const auto blocks = static_cast<unsigned>(batch.shape.rects);
  const unsigned patches = blocks * batch.rules.patches_per_block();

  stream.zero(batch.marks, entries + 1);
  stream.zero(stage.triangle_starts + patches, 1);
  launch("project_lines", project_lines_kernel,
         cover(size_t{blocks} * batch.shape.lines_per_rect()), stream, batch);
  if (batch.rules.prepares_samples()) {
    launch("prepare_samples", prepare_samples_kernel, cover(entries), stream, batch);
  }
  launch("mesh_patches", mesh_patches_kernel, {patches, warp_size}, stream, stage);

  run_thrust("number vertices", stream, scratch, [&](const auto& policy) {
    thrust::transform_exclusive_scan(policy, batch.marks, batch.marks + entries + 1,
                                     stage.vertex_starts, CountKept{}, uint32_t{0}, Add{});
  });
  run_thrust("number triangles", stream, scratch, [&](const auto& policy) {
    thrust::exclusive_scan(policy, stage.triangle_starts, stage.triangle_starts + patches + 1,
                           stage.triangle_starts);
  });

  launch("gather_vertices", gather_vertices_kernel, cover(entries), stream, stage);
  launch("gather_triangles", gather_triangles_kernel, {patches, 4 * warp_size}, stream, stage);
  launch("summarize_blocks", summarize_blocks_kernel, {blocks, warp_size}, stream, stage);
}

}  // namespace craton::gpu
