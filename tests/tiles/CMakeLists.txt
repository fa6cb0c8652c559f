find_package(assimp REQUIRED)

craton_test(tiles_tests LABEL cli
  SOURCES ../unit/io/mesh_file.cpp grid_test.cpp mpi_test.cpp pyramid_test.cpp resume_test.cpp
  LIBRARIES craton_base assimp::assimp nlohmann_json::nlohmann_json ${tinygltf})
add_dependencies(tiles_tests craton)
if(TARGET craton-mpi)
  add_dependencies(tiles_tests craton-mpi)
endif()
target_compile_definitions(tiles_tests PRIVATE CRATON_HAS_MPI=$<TARGET_EXISTS:craton-mpi>
  CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>" CRATON_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
