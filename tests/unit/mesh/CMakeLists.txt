# The rasterisers are optimised, and the assertions around them are not.
craton_library(mesh_audit SOURCES audit.cpp PUBLIC craton_mesh craton_terrain)

craton_test(mesh_tests LABEL unit
  SOURCES compactor_test.cpp grids_test.cpp planets_test.cpp
  LIBRARIES mesh_audit)
craton_test(mesh_standin_tests LABEL standin STANDIN
  SOURCES cuda_test.cpp standin_test.cpp
  LIBRARIES mesh_audit)
craton_test(mesh_gpu_tests LABEL gpu SOURCES cuda_test.cpp LIBRARIES mesh_audit)
