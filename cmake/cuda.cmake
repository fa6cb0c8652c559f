# Finds the CUDA toolkit and sets CRATON_HAS_CUDA. Without one the build is CPU-only.

set(CRATON_CUDA AUTO CACHE STRING "Build the CUDA backend: AUTO (if there is a toolkit), ON or OFF")
set_property(CACHE CRATON_CUDA PROPERTY STRINGS AUTO ON OFF)

include("${CMAKE_CURRENT_LIST_DIR}/find_nvcc.cmake")

# The GPUs in this machine that nvcc knows, or else Turing, whose PTX every later GPU can run.
# The kernels need Volta (7.0). With an older GPU the build still works, and runs on the CPU.
function(craton_default_architectures nvcc result)
  execute_process(COMMAND nvidia-smi --query-gpu=compute_cap --format=csv,noheader
    OUTPUT_VARIABLE present ERROR_QUIET TIMEOUT 20)
  execute_process(COMMAND "${nvcc}" --list-gpu-code OUTPUT_VARIABLE known ERROR_QUIET)
  string(REGEX MATCHALL "[0-9]+\\.[0-9]" present "${present}")
  string(REPLACE "." "" present "${present}")
  set(architectures "")
  foreach(architecture IN LISTS present)
    if(known MATCHES "sm_${architecture}\n" AND architecture GREATER_EQUAL 70)
      list(APPEND architectures ${architecture})
    endif()
  endforeach()
  if(NOT architectures)
    set(architectures 75)
  endif()
  list(REMOVE_DUPLICATES architectures)
  set(${result} ${architectures} PARENT_SCOPE)
endfunction()

set(CRATON_HAS_CUDA OFF)
if(CRATON_CUDA)
  craton_forget_lost_nvcc()
  craton_find_nvcc()
else()
  set(why_no_cuda "CRATON_CUDA is OFF")
endif()
string(REGEX REPLACE "\n.*" "" first_line "${why_no_cuda}")
set(CRATON_WHY_NO_CUDA "${first_line}" CACHE INTERNAL "Read by ./run")
set(CRATON_NEWEST_GCC "${newest_gcc}" CACHE INTERNAL "Read by ./run")

if(why_no_cuda)
  if(CRATON_CUDA AND NOT CRATON_CUDA MATCHES "^(AUTO|auto)$")
    message(FATAL_ERROR "CRATON_CUDA is ${CRATON_CUDA}, but ${why_no_cuda}")
  endif()
  message(STATUS "Craton: building for the CPU only, as ${why_no_cuda}")
  return()
endif()

set(CRATON_HAS_CUDA ON)
if(NOT CMAKE_CUDA_COMPILER)
  set(CMAKE_CUDA_COMPILER "${nvcc}" CACHE FILEPATH "CUDA compiler")
  set(CRATON_NVCC "${nvcc}" CACHE INTERNAL "The CUDA compiler, if Craton chose it")
endif()
if(older_gxx)
  set(CMAKE_CUDA_HOST_COMPILER "${older_gxx}" CACHE FILEPATH "The compiler that nvcc calls")
  message(STATUS "Craton: nvcc calls ${older_gxx}, as it refuses the default compiler")
endif()
if(NOT DEFINED CMAKE_CUDA_ARCHITECTURES AND NOT DEFINED ENV{CUDAARCHS})
  craton_default_architectures("${nvcc}" architectures)
  if(PROJECT_IS_TOP_LEVEL)
    set(CMAKE_CUDA_ARCHITECTURES ${architectures} CACHE STRING "CUDA architectures")
  else()
    set(CMAKE_CUDA_ARCHITECTURES ${architectures})
  endif()
endif()
# The runtime is linked by name, so that tests can put their stand-in in its place.
set(CMAKE_CUDA_RUNTIME_LIBRARY None)
enable_language(CUDA)
# For a project that asks for 3.25, CMake 3.25.1 fails on a toolkit with no nvToolsExt, such as 13.
set(minimum_cmake ${CMAKE_MINIMUM_REQUIRED_VERSION})
set(CMAKE_MINIMUM_REQUIRED_VERSION 3.24)
find_package(CUDAToolkit REQUIRED GLOBAL)
set(CMAKE_MINIMUM_REQUIRED_VERSION ${minimum_cmake})
message(STATUS "Craton: building with CUDA ${CUDAToolkit_VERSION} for ${CMAKE_CUDA_ARCHITECTURES}")

# Before 3.25.2, CMake does not know how to ask nvcc for C++20.
if(NOT CMAKE_CUDA20_STANDARD_COMPILE_OPTION)
  set(CMAKE_CUDA20_STANDARD_COMPILE_OPTION -std=c++20)
  set(CMAKE_CUDA20_EXTENSION_COMPILE_OPTION -std=c++20)
endif()
set(CMAKE_CUDA_STANDARD 20)

set(CRATON_NVCC_FLAGS
  --fmad=false -Xcompiler=-ffp-contract=off # The same bits as on the CPU.
  # Calling a host function from a kernel is only a warning, and leaves the kernel empty.
  -Werror=all-warnings
  -diag-suppress=20012) # glm annotates defaulted constructors.
target_compile_options(craton_options INTERFACE "$<$<COMPILE_LANGUAGE:CUDA>:${CRATON_NVCC_FLAGS}>")

# Makes `result` a link item: `real`, except in programs with the property CRATON_STANDIN.
function(craton_real_or_standin result real standin)
  set(${result} "$<IF:$<BOOL:$<TARGET_PROPERTY:CRATON_STANDIN>>,${standin},${real}>" PARENT_SCOPE)
endfunction()
