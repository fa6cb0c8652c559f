// The table of stages. A stage is one piece of work, written once, that runs as a CUDA kernel or as
// a CPU loop. The kernels, the loops and `Device::run` are all generated from these rows, so a
// stage that is missing here does not compile.
#pragma once

// Per-sample stages, in the order in which they run. Each is `NAME_stage` in cuda/terrain/stages.h.
// X(NAME, the channels that must be in the batch for it to run)
#define CRATON_SAMPLE_STAGES(X)               \
  X(height, Channel::height)                  \
  X(surface, Channel::normal)                 \
  X(displacement, Channel::normal)            \
  X(color, Channel::normal, Channel::erosion) \
  X(water, Channel::height)                   \
  X(climate, Channel::height)                 \
  X(scatter, Channel::normal, Channel::erosion)

// The other stages are structs that hold their own arguments. cuda/math/work.h says what they need.
// X(struct, the kernel's name)

// The grid stage that comes before them, in cuda/terrain/stages.h.
#define CRATON_LINE_STAGES(X) X(FindGridLines, line)

// Grid stages, in cuda/terrain/node_stages.h.
#define CRATON_NODE_STAGES(X)     \
  X(FindNodeWindows, node_window) \
  X(FillNodes, node)

// Grid stages, in cuda/drainage.
#define CRATON_DRAINAGE_STAGES(X)    \
  X(LocateParents, locate_parents)   \
  X(GatherParents, gather_parents)   \
  X(PrepareParents, prepare_parents) \
  X(RouteLinks, route_links)         \
  X(HandDown, hand_down)             \
  X(MeasureLinks, measure_links)     \
  X(BeginRound, begin_round)         \
  X(LowerNodes, lower_nodes)         \
  X(CountDonors, count_donors)       \
  X(SettleNodes, settle_nodes)       \
  X(MarkStreams, mark_streams)       \
  X(FindStreams, find_streams)       \
  X(FindGround, find_ground)         \
  X(CentreGround, centre_ground)     \
  X(CreepSoil, creep_soil)           \
  X(PackTile, pack_tile)             \
  X(ReadDrainage, read_drainage)     \
  X(ReadDrainedHeights, read_drained_heights)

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

// A grid stage, in cuda/scatter/placement.h.
#define CRATON_SCATTER_STAGES(X) X(PlaceInstances, place_instances)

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

// clang-format off
#define CRATON_STAGES(X)    \
  CRATON_LINE_STAGES(X)     \
  CRATON_NODE_STAGES(X)     \
  CRATON_AREA_STAGES(X)     \
  CRATON_DRAINAGE_STAGES(X) \
  CRATON_SCATTER_STAGES(X)  \
  CRATON_VOLUME_STAGES(X)   \
  CRATON_CHUNK_STAGES(X)    \
  CRATON_SCHEDULED_STAGES(X)
// clang-format on

namespace craton {

#define CRATON_ROW(name, ...) name,
enum class SampleStage { CRATON_SAMPLE_STAGES(CRATON_ROW) };
#undef CRATON_ROW

#define CRATON_ROW(Stage, name) struct Stage;
CRATON_STAGES(CRATON_ROW)
#undef CRATON_ROW

}  // namespace craton
