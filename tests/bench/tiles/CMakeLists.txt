find_package(benchmark REQUIRED)

add_executable(bench_tiles tiles.cpp)
target_link_libraries(bench_tiles PRIVATE craton_options benchmark::benchmark)
target_compile_definitions(bench_tiles PRIVATE CRATON_HAS_MPI=$<TARGET_EXISTS:craton-mpi>
  CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>")
add_dependencies(bench_tiles craton)
if(TARGET craton-mpi)
  add_dependencies(bench_tiles craton-mpi)
endif()
