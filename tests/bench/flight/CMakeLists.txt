if(NOT TARGET craton_terrain_renderer)
  return()
endif()

find_package(benchmark REQUIRED)
add_executable(flight_benchmark flight_benchmark.cpp)
target_link_libraries(flight_benchmark PRIVATE
  craton_terrain_renderer craton_recipe benchmark::benchmark)
