find_package(PNG REQUIRED)

add_executable(bench_mesh mesh.cpp hmm.cpp)
target_link_libraries(bench_mesh PRIVATE craton_mesh craton_formats PNG::PNG)
target_compile_definitions(bench_mesh PRIVATE CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>")
add_dependencies(bench_mesh craton)
