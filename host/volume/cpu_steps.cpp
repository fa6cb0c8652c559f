// The CPU's counterpart of a volume's kernels, compiled once for each instruction set.
#include "host/volume/cpu_steps.h"

#include "cuda/mesh/nets/surface_nets.h"
#include "cuda/volume/stages.h"

namespace craton::CRATON_INSTRUCTION_SET {
namespace {

using VoxelLanes = Floats<CRATON_LANES>;

constexpr int strip_voxels = CRATON_LANES == 1 ? 1 : max_strip_length<VoxelLanes> * quad_size;

/// Calls `step(batch, address)` for every `Columns` along X and `Rows` along Z.
template <int Columns = 1, int Rows = 1, class Step>
[[gnu::noinline]] void each_voxel(const VoxelBatch& shared, const Step& step) {
  // The stores cannot change a copy, so its fields stay in registers.
  const VoxelBatch batch = shared;
  for (int chunk = 0; chunk < batch.chunk_count; ++chunk) {
    for (int z = 0; z < batch.side(); z += Rows) {
      for (int y = 0; y < batch.side(); ++y) {
        for (int x = 0; x < batch.pitch(); x += Columns) step(batch, {chunk, {x, y, z}});
      }
    }
  }
}

void turn_counts_into_starts(const VoxelBatch& batch) {
  const size_t cells = batch.entries();
  uint64_t so_far = 0;
  for (size_t cell = 0; cell < cells; ++cell) {
    const uint64_t counts = batch.starts[cell];
    batch.starts[cell] = so_far;
    so_far += counts;
  }
  batch.starts[cells] = so_far;
}

[[gnu::noinline]] void shade_vertices(const VolumeView& volume, const VoxelBatch& batch,
                                      CellMemo* memos) {
  const BatchShape& shape = batch.surface.shape;
  for (int row = 0; row < shape.height; row += register_rows<VoxelLanes>) {
    for (int column = 0; column < shape.width; column += strip_voxels) {
      shading_stage<VoxelLanes>(volume, batch, {0, row, column}, memos);
    }
  }
}

}  // namespace

RunVolumeStep run_volume_step;

void run_volume_step(VolumeStep step, const VolumeView& volume, const VoxelBatch& batch,
                     CellMemo* memos) {
  const VolumeProgram& program = *volume.program;
  switch (step) {
    case VolumeStep::sample_points:
      each_voxel(batch, [&](const VoxelBatch& all, const VoxelAddress& at)
                            CRATON_LAMBDA { find_sample_point(program, all, at); });
      break;
    case VolumeStep::voxels:
      each_voxel<strip_voxels, register_rows<VoxelLanes>>(
          batch, [&](const VoxelBatch& all, const VoxelAddress& at)
                     CRATON_LAMBDA { voxel_stage<VoxelLanes>(volume, all, at, memos); });
      break;
    case VolumeStep::count_cells:
      each_voxel(batch, [](const VoxelBatch& all, const VoxelAddress& at)
                            CRATON_LAMBDA { count_cell(all, at); });
      turn_counts_into_starts(batch);
      break;
    case VolumeStep::place_vertices:
      each_voxel(batch, [&](const VoxelBatch& all, const VoxelAddress& at)
                            CRATON_LAMBDA { place_vertices(program, all, at); });
      break;
    case VolumeStep::connect_vertices:
      each_voxel(batch, [](const VoxelBatch& all, const VoxelAddress& at)
                            CRATON_LAMBDA { connect_vertices(all, at); });
      break;
    case VolumeStep::vertex_points:
      for (uint32_t entry = 0; entry < batch.surface.shape.entries(); ++entry) {
        find_vertex_point(program, batch, entry);
      }
      break;
    case VolumeStep::shade_vertices:
      shade_vertices(volume, batch, memos);
      break;
  }
}

}  // namespace craton::CRATON_INSTRUCTION_SET
