# nvcc compiles each of these, and tests/standin compiles it again for the host.
set(kernels
  area.cu
  compaction.cu
  drainage.cu
  lod_chunks.cu
  plain.cu
  probe.cu
  scatter.cu
  terrain.cu
  volume.cu
)

# Link this to call kernels or the runtime. Each program gets the real ones or the stand-in.
add_library(craton_cuda INTERFACE)
if(CRATON_HAS_CUDA)
  list(TRANSFORM kernels PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/")
  craton_library(craton_kernels SOURCES ${kernels} PUBLIC craton_runtime)
  craton_real_or_standin(chosen craton_kernels craton_standin_kernels)
  target_link_libraries(craton_cuda INTERFACE "$<LINK_ONLY:${chosen}>")
endif()
target_link_libraries(craton_cuda INTERFACE craton_runtime)
