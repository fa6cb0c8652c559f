craton_library(craton_scatter_renderer
  SOURCES drawn_model.cpp scatter_renderer.cpp scatter_streamer.cpp
  PUBLIC craton_camera craton_scatter craton_terrain_renderer
  PRIVATE craton_formats "${CRATON_STB_LIBRARY}")
