// The table of stages. A stage is one piece of work, written once, that runs as a CUDA kernel or as
// a CPU loop. The kernels, the loops and `Device::run` are all generated from these rows, so a
// stage that is missing here does not compile.
#pragma once

// Per-sample stages, in the order in which they run. Each is `NAME_stage` in cuda/terrain/stages.h.
// X(NAME, the channels that must be in the batch for it to run)
#define CRATON_SAMPLE_STAGES(X)    \
  X(height, Channel::height)       \
  X(surface, Channel::normal)      \
  X(displacement, Channel::normal) \
  X(color, Channel::normal, Channel::erosion)

// The other stages are structs that hold their own arguments. cuda/math/work.h says what they need.
// X(struct, the kernel's name)

// Grid stages, in cuda/volume/stages.h and cuda/mesh/nets/stages.h.
#define CRATON_VOLUME_STAGES(X)        \
  X(FindSamplePoints, sample_points)   \
  X(FillVoxels, voxel)                 \
  X(CountCells, count_cells)           \
  X(PlaceVertices, place_vertices)     \
  X(ConnectVertices, connect_vertices) \
  X(FindVertexPoints, vertex_points)   \
  X(ShadeVertices, shade_vertices)

// Grid stages, in cuda/terrain/area_stages.h.
#define CRATON_AREA_STAGES(X)  \
  X(ProjectArea, project_area) \
  X(FlattenArea, flatten_area)

// Team stages, in cuda/mesh/lod/stages.h.
#define CRATON_CHUNK_STAGES(X) \
  X(PlanChunks, plan_chunks)   \
  X(WriteChunks, write_chunks) \
  X(UnpackChunks, unpack_chunks)

// Stages that each processor schedules in its own way.
#define CRATON_SCHEDULED_STAGES(X) \
  X(SampleTerrain, sample_terrain) \
  X(CompactBlocks, compact_blocks) \
  X(NumberCells, number_cells)

#define CRATON_STAGES(X) \
  CRATON_AREA_STAGES(X) CRATON_VOLUME_STAGES(X) CRATON_CHUNK_STAGES(X) CRATON_SCHEDULED_STAGES(X)

namespace craton {

#define CRATON_ROW(name, ...) name,
enum class SampleStage { CRATON_SAMPLE_STAGES(CRATON_ROW) };
#undef CRATON_ROW

#define CRATON_ROW(Stage, name) struct Stage;
CRATON_STAGES(CRATON_ROW)
#undef CRATON_ROW

}  // namespace craton
