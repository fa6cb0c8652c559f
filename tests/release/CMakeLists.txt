if(NOT TinyGLTF_FOUND)
  craton_skip_without_tinygltf(Release release)
  return()
endif()

craton_test(release_tests LABEL release SOURCES release_test.cpp
  LIBRARIES nlohmann_json::nlohmann_json ${tinygltf})
target_compile_definitions(release_tests PRIVATE
  CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>"
  RELEASE_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/0.1.0"
  RELEASE_PROGRAM_DIR="${CMAKE_CURRENT_BINARY_DIR}"
  CRATON_HAS_MPI=$<TARGET_EXISTS:craton-mpi>
  CRATON_HAS_VIEWER=$<TARGET_EXISTS:craton-view>)
foreach(program craton craton-mpi craton-view)
  if(TARGET ${program})
    add_dependencies(release_tests ${program})
  endif()
endforeach()

# A user's programs, built as another project would. They can never be edited, so clang-tidy is not
# shown them. Without -pedantic-errors, clang lets designated initialisers stand in any order.
foreach(program api engine server)
  add_executable(release_${program} 0.1.0/programs/${program}.cpp)
  target_link_libraries(release_${program} PRIVATE Craton::craton)
  target_compile_options(release_${program} PRIVATE -O0 -pedantic-errors)
  set_target_properties(release_${program} PROPERTIES
    EXPORT_COMPILE_COMMANDS OFF RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  add_dependencies(release_tests release_${program})
endforeach()
