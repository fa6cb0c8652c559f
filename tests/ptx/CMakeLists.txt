# A PTX interpreter in place of the CUDA runtime, which runs the very code that nvcc embedded in the
# kernels' library. It is never installed, and never counts as a GPU run.
if(NOT CRATON_HAS_CUDA)
  return()
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(unpackers REQUIRED IMPORTED_TARGET liblz4 libzstd)

set(interpreter arithmetic.cpp machine.cpp memory.cpp opcodes.cpp parse.cpp ranking.cpp)
list(TRANSFORM interpreter PREPEND interpreter/)
craton_library(ptx_interpreter SOURCES ${interpreter} PUBLIC nvcc_readers)
set_target_properties(ptx_interpreter PROPERTIES UNITY_BUILD OFF)
# Optimised in every build type, as it runs billions of instructions. PTX's integers wrap around.
target_compile_options(ptx_interpreter PRIVATE -O2 -ftree-vectorize -fwrapv)
if(avx2 IN_LIST CRATON_INSTRUCTION_SETS AND NOT CMAKE_CROSSCOMPILING)
  # Without these, each lane's fma is a call.
  include(CheckSourceRuns)
  check_source_runs(CXX
    "int main() { return !__builtin_cpu_supports(\"avx2\") || !__builtin_cpu_supports(\"fma\"); }"
    CRATON_HOST_HAS_AVX2)
  if(CRATON_HOST_HAS_AVX2)
    target_compile_options(ptx_interpreter PRIVATE ${CRATON_FLAGS_avx2})
  endif()
endif()

# Objects, since nothing before them on a link line calls the runtime.
add_library(ptx_runtime OBJECT fatbin.cpp kernels.cpp runtime.cpp)
target_link_libraries(ptx_runtime PUBLIC ptx_interpreter PkgConfig::unpackers)
target_include_directories(ptx_runtime SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})

craton_library(ptx_cases SOURCES cases.cpp quick_cases.cpp
  PUBLIC parity_cases GTest::gtest PRIVATE craton_commands craton_lod)
target_compile_options(ptx_cases PRIVATE -O0)

# Makes the interpreter the program's GPU.
function(craton_run_on_ptx program)
  target_link_libraries(${program} PRIVATE ptx_runtime)
  set_target_properties(${program} PROPERTIES
    CRATON_OWN_RUNTIME ON RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
endfunction()

craton_test(ptx_interpreter_tests LABEL ptx SOURCES interpreter_test.cpp LIBRARIES ptx_interpreter)
craton_test(ptx_tests LABEL ptx SOURCES kernels_test.cpp LIBRARIES ptx_cases)
craton_run_on_ptx(ptx_tests)

add_executable(count_ptx count_ptx.cpp)
target_link_libraries(count_ptx PRIVATE craton_commands fmt::fmt)
craton_run_on_ptx(count_ptx)

# The rest is built only for the target ptx_thorough.
foreach(name long control)
  add_executable(ptx_${name}_tests EXCLUDE_FROM_ALL ${name}_test.cpp)
  target_link_libraries(ptx_${name}_tests PRIVATE ptx_cases GTest::gtest_main)
  target_compile_options(ptx_${name}_tests PRIVATE -O0)
  craton_run_on_ptx(ptx_${name}_tests)
endforeach()

# The control's kernels. As objects, they take the place of the library's.
get_target_property(kernels craton_kernels SOURCES)
list(TRANSFORM CRATON_NVCC_FLAGS REPLACE "--fmad=false" "--fmad=true" OUTPUT_VARIABLE fused_flags)
add_library(fused_kernels OBJECT EXCLUDE_FROM_ALL ${kernels})
target_include_directories(fused_kernels PRIVATE $<TARGET_PROPERTY:craton_kernels,INCLUDE_DIRECTORIES>)
target_compile_options(fused_kernels PRIVATE ${fused_flags})
set_target_properties(fused_kernels PROPERTIES CUDA_ARCHITECTURES 75-virtual UNITY_BUILD OFF)
target_link_libraries(ptx_control_tests PRIVATE fused_kernels)

add_custom_target(ptx_thorough
  COMMAND "${CMAKE_COMMAND}" -E env CRATON_CACHE=off $<TARGET_FILE:ptx_control_tests>
  COMMAND "${CMAKE_COMMAND}" -E env CRATON_CACHE=off $<TARGET_FILE:ptx_long_tests>
  USES_TERMINAL)
add_dependencies(ptx_thorough ptx_control_tests ptx_long_tests)
