cmake_minimum_required(VERSION 3.25)
project(Craton VERSION 0.1.0 DESCRIPTION "GPU terrain generator" LANGUAGES C CXX)

include(cmake/options.cmake)
include(cmake/targets.cmake)
include(cmake/embed.cmake)
include(cmake/instruction_sets.cmake)
include(cmake/cuda.cmake)

add_subdirectory(cuda)
add_subdirectory(host)
if(CRATON_VIEWER)
  add_subdirectory(viewer)
endif()

if(CRATON_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
