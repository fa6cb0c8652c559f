add_executable(bench_release release.cpp)
target_link_libraries(bench_release PRIVATE craton_options fmt::fmt)
target_compile_definitions(bench_release PRIVATE CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>")
add_dependencies(bench_release craton)
