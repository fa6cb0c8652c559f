craton_library(craton_backend
  SOURCES
    backend.cpp
    batch.cpp
    compaction/block_mesher.cpp
    compaction/block_plan.cpp
    compaction/compactor.cpp
    compaction/cpu_compactor.cpp
    compaction/options.cpp
    compaction/rounding.cpp
    compaction/triangle_budget.cpp
    compaction/welder.cpp
    cpu_backend.cpp
    cpu_evaluator.cpp
    height_range.cpp
    instruction_set.cpp
    volume/cpu_device.cpp
    volume/voxel_maker.cpp
    volume/voxel_run.cpp
  WITH_CUDA
    compaction/cuda_compactor.cpp
    cuda_backend.cpp
    device_batch.cpp
    volume/cuda_device.cpp
  WITHOUT_CUDA
    no_cuda_backend.cpp
  PUBLIC craton_cuda craton_maths fmt::fmt
  PRIVATE craton_io)
craton_per_instruction_set(craton_backend cpu_stages.cpp)
craton_per_instruction_set(craton_backend compaction/mesh_lanes.cpp)
craton_per_instruction_set(craton_backend volume/cpu_steps.cpp)

# Chunks for drawing, which only the viewer and other users of level of detail need.
craton_library(craton_chunk_makers
  SOURCES chunk_maker.cpp cpu_chunk_maker.cpp
  WITH_CUDA cuda_chunk_maker.cpp
  PUBLIC craton_backend)
