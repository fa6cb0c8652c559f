craton_library(craton_lod
  SOURCES chunk_cache.cpp pool_streamer.cpp selector.cpp streamer.cpp tiling.cpp
  WITH_CUDA device_courier.cpp
  PUBLIC craton_chunk_makers craton_compile glm::glm)
