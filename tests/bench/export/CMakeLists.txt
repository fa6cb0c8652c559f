find_package(benchmark REQUIRED)

add_executable(bench_export export.cpp)
target_link_libraries(bench_export PRIVATE craton_jobs craton_recipe benchmark::benchmark)
