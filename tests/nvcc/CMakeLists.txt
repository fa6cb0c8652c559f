# What can be read from nvcc's output with no GPU: tests on it, and the target kernel_report.
if(NOT CRATON_HAS_CUDA)
  return()
endif()

# Turing, Ada and Blackwell, where this nvcc knows them. The tests read only the first.
set(architectures 75 89)
if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12.8)
  list(APPEND architectures 120)
endif()
if(CMAKE_CUDA_HOST_COMPILER)
  set(host_compiler -ccbin "${CMAKE_CUDA_HOST_COMPILER}")
endif()

# conda keeps it on the PATH, and not in the toolkit's folder.
find_program(ptxas ptxas HINTS "${CUDAToolkit_BIN_DIR}" NO_CACHE NO_CMAKE_PATH
  NO_CMAKE_ENVIRONMENT_PATH REQUIRED)

get_target_property(kernels craton_kernels SOURCES)
foreach(kernel IN LISTS kernels)
  get_filename_component(name "${kernel}" NAME_WE)
  set(stem "${CMAKE_CURRENT_BINARY_DIR}/${name}")
  add_custom_command(OUTPUT "${stem}.ptx"
    COMMAND "${CMAKE_CUDA_COMPILER}" ${host_compiler} -std=c++20 -DNDEBUG ${CRATON_NVCC_FLAGS}
            "-I$<JOIN:$<TARGET_PROPERTY:craton_kernels,INCLUDE_DIRECTORIES>,;-I>"
            -arch=compute_75 -ptx "${kernel}" -o "${stem}.ptx" -MD -MF "${stem}.d"
    DEPENDS "${kernel}" DEPFILE "${stem}.d" COMMAND_EXPAND_LISTS VERBATIM)
  list(APPEND stems "${stem}")
  list(APPEND test_inputs "${stem}.ptx")
  foreach(architecture IN LISTS architectures)
    set(log "${stem}.sm_${architecture}.log")
    add_custom_command(OUTPUT "${log}" "${stem}.sm_${architecture}.cubin"
      COMMAND "${ptxas}" --verbose --fmad=false -arch=sm_${architecture}
              "${stem}.ptx" -o "${stem}.sm_${architecture}.cubin" 2> "${log}"
      DEPENDS "${stem}.ptx")
    list(APPEND report_inputs "${log}")
  endforeach()
endforeach()
foreach(name plain probe terrain)
  list(APPEND test_inputs "${CMAKE_CURRENT_BINARY_DIR}/${name}.sm_75.log")
endforeach()
add_custom_target(nvcc_output DEPENDS ${test_inputs})

craton_library(nvcc_readers SOURCES ptx.cpp sass.cpp)
target_compile_options(nvcc_readers PRIVATE -O0)

craton_test(nvcc_tests LABEL unit SOURCES nvcc_test.cpp LIBRARIES nvcc_readers)
add_dependencies(nvcc_tests nvcc_output)
list(JOIN stems "\",\"" quoted_stems)
file(CONFIGURE OUTPUT generated/kernel_files.inc CONTENT "\"${quoted_stems}\"\n")
target_include_directories(nvcc_readers PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/generated")

add_executable(report_kernels EXCLUDE_FROM_ALL report_kernels.cpp)
set_target_properties(report_kernels PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/tests/bin")
target_link_libraries(report_kernels PRIVATE nvcc_readers fmt::fmt)
add_custom_target(kernel_report COMMAND report_kernels ${architectures}
  DEPENDS ${report_inputs} USES_TERMINAL)
add_dependencies(kernel_report nvcc_output)
