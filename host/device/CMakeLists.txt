craton_library(craton_device
  SOURCES backend.cpp batch.cpp cpu/compaction.cpp cpu_device.cpp device_pool.cpp instruction_set.cpp
    node_plan.cpp shared_work.cpp
  WITH_CUDA cuda_device.cpp
  PUBLIC craton_base craton_cuda craton_maths)
foreach(stages area drainage lod_chunks mesh_lanes scatter terrain volume)
  craton_per_instruction_set(craton_device cpu/${stages}.cpp)
endforeach()
