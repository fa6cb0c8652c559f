craton_library(craton_terrain_renderer
  SOURCES chunk_drawer.cpp chunk_pool.cpp terrain_renderer.cpp
  PUBLIC craton_gl craton_lod
  PRIVATE fmt::fmt)
