# What a build can switch on or off, and the defaults of a top-level build.

option(CRATON_VIEWER "Build craton-view" ${PROJECT_IS_TOP_LEVEL})
option(CRATON_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(CRATON_INSTALL "Give Craton's files to cmake --install" ${PROJECT_IS_TOP_LEVEL})
option(CRATON_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(CRATON_WARNINGS_AS_ERRORS "Fail the build on a warning" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
else()
  # Undo, for this folder only, the parent's choices that would change the bits or hide the API.
  add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:-fno-fast-math;-fvisibility=default>")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
# -O3 builds half as fast again and runs no faster: the hot loops are vectorised by hand.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
