craton_library(craton_lod
  SOURCES chunk_cache.cpp chunk_maker.cpp pool_streamer.cpp selector.cpp streamer.cpp tiling.cpp
  WITH_CUDA pool_uploader.cpp
  PUBLIC craton_terrain glm::glm)
