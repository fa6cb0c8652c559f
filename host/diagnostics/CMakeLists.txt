craton_library(craton_diagnostics
  SOURCES kernel_times.cpp kernel_trial.cpp machine.cpp parity.cpp throughput.cpp voxel_parity.cpp
  PUBLIC craton_mesh craton_volume
  PRIVATE craton_jobs craton_lod craton_recipe)
