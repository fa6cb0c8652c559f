# A stand-in for the CUDA runtime, against which the host compiler builds the unchanged .cu files.
# It is never installed, and never counts as a GPU run.
if(NOT CRATON_HAS_CUDA)
  return()
endif()

find_package(Threads REQUIRED)
craton_library(craton_standin
  SOURCES block.cpp device.cpp fiber.cpp graphics.cpp launch.cpp memory.cpp streams.cpp
  PRIVATE Threads::Threads)
target_include_directories(craton_standin SYSTEM PUBLIC ${CUDAToolkit_INCLUDE_DIRS})
# Fortified longjmp refuses to change stacks.
target_compile_options(craton_standin PRIVATE -U_FORTIFY_SOURCE)

# craton_standin_kernels(NAME file.cu...) is a library of kernels compiled for the host.
function(craton_standin_kernels name)
  craton_library(${name} SOURCES ${ARGN} PUBLIC craton_runtime craton_standin)
  set_source_files_properties(${ARGN} PROPERTIES LANGUAGE CXX)
  target_compile_definitions(${name} PRIVATE THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
  target_compile_options(${name} PRIVATE -O1 -fno-strict-aliasing -Wno-unknown-pragmas
    "SHELL:-include ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/device_code.h")
  target_include_directories(${name} PRIVATE "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/shadow")
  foreach(folder IN LISTS CUDAToolkit_INCLUDE_DIRS)
    if(EXISTS "${folder}/cccl") # Where CUDA 13 keeps Thrust.
      target_include_directories(${name} SYSTEM PRIVATE "${folder}/cccl")
    endif()
  endforeach()
endfunction()

get_target_property(kernels craton_kernels SOURCES)
craton_standin_kernels(craton_standin_kernels ${kernels})
