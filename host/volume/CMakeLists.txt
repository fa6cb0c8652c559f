craton_library(craton_volume
  SOURCES cpu_device.cpp voxel_maker.cpp voxel_run.cpp
  WITH_CUDA cuda_device.cpp
  PUBLIC craton_terrain)
craton_per_instruction_set(craton_volume cpu_steps.cpp)
