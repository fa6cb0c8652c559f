find_package(benchmark REQUIRED)

add_executable(bench_drainage drainage.cpp)
target_link_libraries(bench_drainage PRIVATE craton_options benchmark::benchmark)
target_compile_definitions(bench_drainage PRIVATE CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>")
add_dependencies(bench_drainage craton)
