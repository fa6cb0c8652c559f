craton_library(craton_light
  SOURCES air.cpp cascades.cpp lighting.cpp materials.cpp pattern.cpp
  PUBLIC craton_camera craton_terrain_renderer
  PRIVATE craton_base fmt::fmt "${CRATON_STB_LIBRARY}")
