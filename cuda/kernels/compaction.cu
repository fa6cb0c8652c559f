// Marks the samples to keep and triangulates each patch, a warp to a patch. Two scans then give
// every vertex and triangle its place in the output, in an order that no scheduling can change.
#include <thrust/scan.h>
#include <thrust/transform_scan.h>

#include "cuda/kernels/compaction.h"
#include "cuda/kernels/warp_team.cuh"
#include "cuda/mesh/compact/mesh_patch.h"
#include "cuda/runtime/thrust.cuh"

namespace craton::gpu {
namespace {

/// What the patches leave behind for the gathering kernels.
struct PatchResults {
  mesh::Workspace workspace;
  mesh::Triangle* workspaces;
  float* errors;
  uint32_t* triangle_starts;  ///< Each patch's count, then its start. One more holds the total.
  uint32_t* vertex_starts;    ///< For each sample, the kept ones before it. Likewise.

  [[nodiscard]] __device__ mesh::Triangle* memory(unsigned patch) const {
    return workspaces + patch * workspace.size();
  }
};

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
    mesh_patches_kernel(mesh::BlockBatch batch, PatchResults results) {
  __shared__ mesh::ScanGroup group;
  __shared__ mesh::Triangulation triangulation;
  const WarpTeam team{&group};
  WarpTeam::once([&] {
    group = {};
    triangulation = results.workspace.carve(results.memory(blockIdx.x));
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
  results.errors[blockIdx.x] = error;
  results.triangle_starts[blockIdx.x] = triangulation.count;
}

__global__ void gather_vertices_kernel(mesh::BlockBatch batch, PatchResults results,
                                       SampleBuffers samples, CompactedBatch output) {
  const size_t entry = thread_index();
  if (entry >= batch.shape.entries() || batch.marks[entry] == mesh::Mark::dropped) return;
  const SampleAddress sample = address_of(batch.shape, entry);
  const mesh::Block& block = batch.blocks[sample.block];
  const uint32_t vertex = results.vertex_starts[entry];
  output.sites[vertex] = {block.columns.rect_start() + sample.column,
                          block.rows.rect_start() + sample.row};
  if (output.vertices != nullptr) output.vertices[vertex] = samples.vertices[entry];
  if (output.colors != nullptr) output.colors[vertex] = samples.color[entry];
}

/// A block of threads for each patch.
__global__ void gather_triangles_kernel(mesh::BlockBatch batch, PatchResults results,
                                        CompactedBatch output) {
  const mesh::PatchPlace place = mesh::place_patch(batch, static_cast<int>(blockIdx.x));
  const uint32_t first_vertex = results.vertex_starts[batch.shape.index(place.block, 0, 0)];
  const uint32_t start = results.triangle_starts[blockIdx.x];
  const uint32_t count = results.triangle_starts[blockIdx.x + 1] - start;
  for (uint32_t t = threadIdx.x; t < count; t += blockDim.x) {
    const mesh::Triangle triangle = results.memory(blockIdx.x)[t];
    CRATON_UNROLL
    for (int k = 0; k < 3; ++k) {
      const mesh::Point corner = triangle.corners[k];
      const size_t entry =
          batch.shape.index(place.block, place.row + corner.y(), place.column + corner.x());
      output.triangles[start + t][k] = results.vertex_starts[entry] - first_vertex;
    }
  }
}

/// A warp for each block.
__global__ void summarize_blocks_kernel(mesh::BlockBatch batch, PatchResults results,
                                        CompactedBatch output) {
  const auto block = static_cast<int>(blockIdx.x);
  const int patches = batch.rules.patches_per_block();
  float error = 0;
  for (int patch = WarpLanes::rank(); patch < patches; patch += warp_size) {
    error = greater(error, results.errors[block * patches + patch]);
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
  const BlockSummary summary{results.vertex_starts[batch.shape.index(block + 1, 0, 0)],
                             results.triangle_starts[next_patch], warp_max(error),
                             -warp_max(-lowest), warp_max(highest)};
  if (threadIdx.x == 0) output.summaries[block] = summary;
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

template <class T>
T* reserved(DeviceBuffer<T>& buffer, size_t count) {
  buffer.reserve(count);
  return buffer.data();
}

}  // namespace

mesh::BlockBatch Compaction::prepare(const mesh::Rules& rules, const BatchView& samples) {
  const BatchShape& shape = samples.shape;
  const size_t lines = static_cast<size_t>(shape.rects) * shape.lines_per_rect();
  mesh::BlockBatch batch{rules,
                         shape,
                         samples.rects,
                         reserved(blocks_, shape.rects),
                         samples.samples.height,
                         reserved(marks_, shape.entries() + 1),
                         reserved(along_, lines),
                         reserved(place_, lines)};
  if (rules.curved()) batch.carve_sphere_fields(reserved(sphere_fields_, 3 * shape.entries()));
  return batch;
}

CompactedBatch Compaction::reserve_output(const BatchView& samples) {
  const size_t entries = samples.shape.entries();
  return {reserved(summaries_, samples.shape.rects), reserved(sites_, entries),
          samples.samples.vertices == nullptr ? nullptr : reserved(vertices_, entries),
          samples.samples.color == nullptr ? nullptr : reserved(colors_, entries),
          reserved(triangles_, 2 * entries)};
}

CompactedBatch Compaction::enqueue(const mesh::Rules& rules, const BatchView& samples,
                                   const mesh::Block* blocks, const Stream& stream) {
  const BatchShape& shape = samples.shape;
  const size_t entries = shape.entries();
  const auto block_count = static_cast<unsigned>(shape.rects);
  const unsigned patches = block_count * rules.patches_per_block();
  const mesh::BlockBatch batch = prepare(rules, samples);
  const mesh::Workspace workspace = mesh::workspace_for(rules, shape);
  const PatchResults results{workspace, reserved(workspaces_, patches * workspace.size()),
                             reserved(errors_, patches), reserved(triangle_starts_, patches + 1),
                             reserved(vertex_starts_, entries + 1)};
  const CompactedBatch output = reserve_output(samples);

  stream.upload(blocks_.data(), blocks, block_count);
  stream.zero(batch.marks, entries + 1);
  stream.zero(results.triangle_starts + patches, 1);
  launch("project lines", project_lines_kernel, cover(size_t{block_count} * shape.lines_per_rect()),
         stream, batch);
  if (rules.prepares_samples()) {
    launch("prepare samples", prepare_samples_kernel, cover(entries), stream, batch);
  }
  launch("mesh patches", mesh_patches_kernel, {patches, warp_size}, stream, batch, results);

  run_thrust("number vertices", stream, scratch_, [&](const auto& policy) {
    thrust::transform_exclusive_scan(policy, batch.marks, batch.marks + entries + 1,
                                     results.vertex_starts, CountKept{}, uint32_t{0}, Add{});
  });
  run_thrust("number triangles", stream, scratch_, [&](const auto& policy) {
    thrust::exclusive_scan(policy, results.triangle_starts, results.triangle_starts + patches + 1,
                           results.triangle_starts);
  });
  launch("gather vertices", gather_vertices_kernel, cover(entries), stream, batch, results,
         samples.samples, output);
  launch("gather triangles", gather_triangles_kernel, {patches, 4 * warp_size}, stream, batch,
         results, output);
  launch("summarize blocks", summarize_blocks_kernel, {block_count, warp_size}, stream, batch,
         results, output);
  return output;
}

}  // namespace craton::gpu
