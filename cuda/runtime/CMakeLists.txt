if(NOT CRATON_HAS_CUDA)
  craton_library(craton_runtime SOURCES no_device.cpp)
  target_compile_definitions(craton_runtime PUBLIC CRATON_HAS_CUDA=0)
  return()
endif()

# Static, so that programs start where there is no driver.
craton_real_or_standin(cudart CUDA::cudart_static craton_standin)
craton_library(craton_runtime
  SOURCES buffer.cpp check.cpp device.cpp scratch.cpp stream.cpp
  PRIVATE ${CMAKE_DL_LIBS})
target_link_libraries(craton_runtime INTERFACE "$<LINK_ONLY:${cudart}>")
target_include_directories(craton_runtime SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
target_compile_definitions(craton_runtime PUBLIC CRATON_HAS_CUDA=1)
