# libFuzzer programs for Craton's own parsers. run.sh seeds and runs them.
option(CRATON_FUZZ "Build the fuzzers, as the preset `fuzz` does" OFF)

set(fuzzed_libraries craton_formats craton_recipe craton_base)
if(NOT CRATON_FUZZ)
  # Never built: this shows the sources to the linter.
  add_library(fuzz_sources OBJECT EXCLUDE_FROM_ALL entry.cpp heightmap.cpp points.cpp recipe.cpp
    shapes.cpp)
  target_link_libraries(fuzz_sources PRIVATE ${fuzzed_libraries})
  target_compile_definitions(fuzz_sources PRIVATE CRATON_FUZZ_TARGET=recipe)
  return()
endif()

foreach(name heightmap points recipe shapes)
  add_executable(fuzz_${name} entry.cpp ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE ${fuzzed_libraries})
  target_compile_definitions(fuzz_${name} PRIVATE CRATON_FUZZ_TARGET=${name})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
endforeach()

# The libraries that hold these would bring the whole engine into the build.
set(borrowed cli/points/cells.cpp cli/points/point_reader.cpp cli/shell/values.cpp compile/direction.cpp)
list(TRANSFORM borrowed PREPEND "${PROJECT_SOURCE_DIR}/host/")
target_sources(fuzz_points PRIVATE ${borrowed})
