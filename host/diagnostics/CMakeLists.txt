craton_library(craton_diagnostics
  SOURCES machine.cpp parity.cpp throughput.cpp voxel_parity.cpp
  PUBLIC craton_mesh craton_volume)
