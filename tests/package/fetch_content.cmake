# The CMakeLists.txt of a project that pulls Craton in from the git URL in CRATON_URL, and builds
# the examples unchanged. It has settings of its own, of the kinds that a game has.
cmake_minimum_required(VERSION 3.25)
project(Game LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
add_compile_options(-ffast-math)
set(BUILD_SHARED_LIBS ON)
enable_testing()

set(settings CMAKE_BUILD_TYPE CMAKE_CXX_FLAGS CMAKE_CXX_FLAGS_RELEASE CMAKE_CXX_STANDARD
  CMAKE_CUDA_ARCHITECTURES CMAKE_RUNTIME_OUTPUT_DIRECTORY CMAKE_EXPORT_COMPILE_COMMANDS)
foreach(setting IN LISTS settings)
  set(earlier_${setting} "${${setting}}")
endforeach()

include(FetchContent)
FetchContent_Declare(Craton GIT_REPOSITORY "${CRATON_URL}" GIT_TAG "${CRATON_TAG}"
  OVERRIDE_FIND_PACKAGE)
FetchContent_MakeAvailable(Craton)

foreach(setting IN LISTS settings)
  if(NOT "${${setting}}" STREQUAL "${earlier_${setting}}")
    message(FATAL_ERROR "Craton changed ${setting} to ${${setting}}")
  endif()
endforeach()
foreach(unwanted craton-view craton-mpi cli_tests craton_manuals)
  if(TARGET ${unwanted})
    message(FATAL_ERROR "Craton added ${unwanted}")
  endif()
endforeach()

add_subdirectory("${craton_SOURCE_DIR}/docs/examples" examples)
file(GENERATE OUTPUT program.txt CONTENT "$<TARGET_FILE:Craton::program>")
