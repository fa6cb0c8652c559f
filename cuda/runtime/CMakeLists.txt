if(CRATON_HAS_CUDA)
  craton_library(craton_runtime
    SOURCES buffer.cpp check.cpp device.cpp gl_interop.cpp kernel_timer.cpp scratch.cpp stream.cpp
    PRIVATE ${CMAKE_DL_LIBS})
  target_include_directories(craton_runtime SYSTEM PRIVATE ${CUDAToolkit_INCLUDE_DIRS})
  # Static, so that programs start where there is no driver.
  craton_real_or_standin(cudart CUDA::cudart_static craton_standin)
  # A program with this property brings a runtime of its own, as those in tests/ptx do.
  set(needs_cudart "$<NOT:$<BOOL:$<TARGET_PROPERTY:CRATON_OWN_RUNTIME>>>")
  target_link_libraries(craton_runtime INTERFACE "$<LINK_ONLY:$<${needs_cudart}:${cudart}>>")
else()
  craton_library(craton_runtime SOURCES no_device.cpp)
endif()

# A header and not a flag, so that switching CUDA on or off rebuilds only the files that ask.
file(CONFIGURE OUTPUT generated/has_cuda.h CONTENT "#cmakedefine01 CRATON_HAS_CUDA\n")
target_include_directories(craton_runtime PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/generated")
