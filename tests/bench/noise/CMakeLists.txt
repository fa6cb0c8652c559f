find_package(benchmark REQUIRED)
find_package(FastNoise2 QUIET)

add_executable(bench_noise noise.cpp voxels.cpp)
target_link_libraries(bench_noise PRIVATE craton_terrain craton_jobs benchmark::benchmark)
if(FastNoise2_FOUND)
  target_link_libraries(bench_noise PRIVATE FastNoise2::FastNoise)
  target_compile_definitions(bench_noise PRIVATE CRATON_HAS_FASTNOISE2)
endif()
