craton_library(craton_lod
  SOURCES chunk_cache.cpp selector.cpp streamer.cpp tiling.cpp
  PUBLIC craton_chunk_makers craton_compile glm::glm)
