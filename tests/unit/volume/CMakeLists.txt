if(CRATON_HAS_CUDA)
  set(on_the_standin cuda_test.cpp STANDIN)
endif()
craton_test(volume_tests LABEL unit LIBRARIES craton_terrain craton_jobs nlohmann_json::nlohmann_json
  SOURCES file_test.cpp mesh_test.cpp voxel_test.cpp ${on_the_standin})
# These tests look at millions of voxels.
target_compile_options(volume_tests PRIVATE -Og)
