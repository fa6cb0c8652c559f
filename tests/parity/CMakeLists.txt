craton_library(parity_cases SOURCES cases.cpp random_recipe.cpp
  PUBLIC craton_diagnostics craton_presets PRIVATE GTest::gtest)
target_compile_options(parity_cases PRIVATE -O0)
target_compile_definitions(parity_cases PUBLIC PARITY_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

if(CRATON_HAS_CUDA)
  set(standin STANDIN)
endif()
craton_test(parity_tests LABEL parity ${standin} LIBRARIES parity_cases
  SOURCES backends_test.cpp golden_test.cpp other_builds_test.cpp)
craton_test(cuda_backend_tests LABEL standin STANDIN LIBRARIES parity_cases craton_commands craton_jobs craton_lod
  SOURCES cuda_backend_test.cpp cuda_failure_test.cpp cuda_jobs_test.cpp report_test.cpp)
craton_test(gpu_tests LABEL gpu LIBRARIES parity_cases SOURCES gpu_test.cpp)

if(TinyGLTF_FOUND)
  craton_test(golden_tests LABEL parity SOURCES golden_commands_test.cpp LIBRARIES ${tinygltf})
  add_dependencies(golden_tests craton)
  target_compile_definitions(golden_tests PRIVATE
    CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>" GOLDEN_FILE="${CMAKE_CURRENT_SOURCE_DIR}/golden.txt")
else()
  craton_skip_without_tinygltf(GoldenCommands parity)
endif()

craton_test(program_parity_tests LABEL parity SOURCES program_test.cpp)
add_dependencies(program_parity_tests craton)
if(CRATON_HAS_CUDA)
  # The whole program, with its kernels on the stand-in.
  add_executable(craton-standin "${PROJECT_SOURCE_DIR}/host/cli/main.cpp")
  target_link_libraries(craton-standin PRIVATE craton_commands)
  set_target_properties(craton-standin PROPERTIES
    CRATON_STANDIN ON RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
  add_dependencies(program_parity_tests craton-standin)
  set(standin_program "$<TARGET_FILE:craton-standin>")
endif()
target_compile_definitions(program_parity_tests PRIVATE
  CRATON_PROGRAM_DIR="$<TARGET_FILE_DIR:craton>" CRATON_STANDIN_PROGRAM="${standin_program}")

# Builds stage_runner.cpp with another compiler or other flags, and defines RUNNER_<name> as the
# command that runs it, or as "" if a tool is missing or the build is sanitized.
function(craton_stage_runner name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "COMPILER;EMULATOR;SET;LANES" "FLAGS")
  if(NOT arg_COMPILER OR arg_EMULATOR MATCHES "NOTFOUND$" OR NOT avx2 IN_LIST CRATON_INSTRUCTION_SETS
      OR CRATON_SANITIZED)
    target_compile_definitions(parity_tests PRIVATE RUNNER_${name}="")
    return()
  endif()
  set(runner "${CMAKE_CURRENT_BINARY_DIR}/runner_${name}")
  set(sources device/batch.cpp device/cpu/terrain.cpp device/cpu/volume.cpp device/cpu_device.cpp
    device/cpu/area.cpp device/node_plan.cpp device/shared_work.cpp volume/voxel_run.cpp)
  list(TRANSFORM sources PREPEND "${PROJECT_SOURCE_DIR}/host/")
  list(PREPEND sources "${CMAKE_CURRENT_SOURCE_DIR}/stage_runner.cpp")
  list(JOIN sources "\"\n#include \"" includes)
  file(CONFIGURE OUTPUT "${runner}.cpp" CONTENT "#include \"${includes}\"\n")
  add_custom_command(OUTPUT "${runner}"
    COMMAND "${arg_COMPILER}" -std=c++20 -ffp-contract=off -fno-math-errno -Wno-psabi ${arg_FLAGS}
            -DCRATON_INSTRUCTION_SET=${arg_SET} -DCRATON_LANES=${arg_LANES} "-I${PROJECT_SOURCE_DIR}"
            "-I${PROJECT_SOURCE_DIR}/host/include" "${runner}.cpp" -o "${runner}" -MD -MF "${runner}.d"
    DEPENDS ${sources} DEPFILE "${runner}.d" VERBATIM)
  target_sources(parity_tests PRIVATE "${runner}")
  target_compile_definitions(parity_tests PRIVATE "RUNNER_${name}=\"${arg_EMULATOR} '${runner}'\"")
endfunction()

find_program(CRATON_AARCH64_CXX aarch64-linux-gnu-g++)
find_program(CRATON_QEMU_AARCH64 qemu-aarch64)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  find_program(CRATON_OTHER_CXX NAMES clang++-19 clang++)
else()
  find_program(CRATON_OTHER_CXX g++)
endif()
craton_stage_runner(NEON COMPILER "${CRATON_AARCH64_CXX}" EMULATOR "${CRATON_QEMU_AARCH64}"
  SET neon LANES 4 FLAGS -O2 -static)
craton_stage_runner(OTHER COMPILER "${CRATON_OTHER_CXX}" SET avx2 LANES 8
  FLAGS -O2 ${CRATON_FLAGS_avx2})
# g++ splits many operations on vectors wider than a register into single lanes; clang does not.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  set(clang "${CRATON_OTHER_CXX}")
else()
  set(clang "${CMAKE_CXX_COMPILER}")
endif()
craton_stage_runner(WIDE COMPILER "${clang}" SET avx512 LANES 16 FLAGS -O1 ${CRATON_FLAGS_avx2})

# Never built from here: this shows the runner to the linter.
add_library(stage_runner OBJECT EXCLUDE_FROM_ALL stage_runner.cpp)
target_link_libraries(stage_runner PRIVATE craton_options)
target_compile_definitions(stage_runner PRIVATE CRATON_INSTRUCTION_SET=scalar)
