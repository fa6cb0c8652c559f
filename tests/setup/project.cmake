# The CMakeLists.txt that ./run builds in these tests. It chooses nvcc as Craton does, but only from
# the test's folder, and its build writes down that choice.
cmake_minimum_required(VERSION 3.25)
project(Toy LANGUAGES NONE)
get_filename_component(CMAKE_FIND_ROOT_PATH "${PROJECT_SOURCE_DIR}" DIRECTORY)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM ONLY)

# A mock nvcc would not pass these.
macro(enable_language)
endmacro()
macro(find_package)
endmacro()

add_library(craton_options INTERFACE)
include(cmake/cuda.cmake)

set(choice cpu)
if(CRATON_HAS_CUDA)
  set(choice "${CMAKE_CUDA_COMPILER}" ${CMAKE_CUDA_ARCHITECTURES} ${CMAKE_CUDA_HOST_COMPILER})
endif()
add_custom_target(built ALL COMMAND "${CMAKE_COMMAND}" -E echo ${choice} > built)

enable_testing()
add_test(NAME built COMMAND "${CMAKE_COMMAND}" -E cat built)
