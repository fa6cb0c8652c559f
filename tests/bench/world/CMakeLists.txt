find_package(benchmark REQUIRED)

add_executable(bench_world world.cpp)
target_link_libraries(bench_world PRIVATE craton_options craton_jobs craton_recipe benchmark::benchmark)
